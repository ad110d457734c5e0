// The global constraints, with the meanings that model/op.hpp gives them. All are posted at the root. Their views may
// be constant or repeated, and have bounds within +-2^60.
#pragma once

#include <span>

#include "discrete/arithmetic/arithmetic.hpp"
#include "kernel/solver.hpp"

namespace subdef::model {
struct Automaton;
}

namespace subdef::discrete {

using Views = std::span<const kernel::View>;

void post_all_different(kernel::Solver& solver, Views xs);
/// `cells` holds the rows one after another.
void post_table(kernel::Solver& solver, Views xs, std::span<const std::int64_t> cells);
void post_regular(kernel::Solver& solver, Views xs, const model::Automaton& automaton);
void post_circuit(kernel::Solver& solver, Views next, std::int64_t first);
void post_subcircuit(kernel::Solver& solver, Views next, std::int64_t first);
void post_inverse(kernel::Solver& solver, Views f, Views g, std::int64_t f_first, std::int64_t g_first);

// These post some of their work through `arithmetic`, which must belong to the same solver.

void post_cardinality(kernel::Solver& solver, Arithmetic& arithmetic, Views xs, std::span<const std::int64_t> values,
                      Views lows, Views highs);
void post_cumulative(kernel::Solver& solver, Arithmetic& arithmetic, Views starts, Views durations, Views demands,
                     kernel::View capacity);
void post_disjunctive(kernel::Solver& solver, Arithmetic& arithmetic, Views starts, Views durations, bool strict);
void post_lex_less(kernel::Solver& solver, Arithmetic& arithmetic, Views xs, Views ys, bool strict);
void post_no_overlap(kernel::Solver& solver, Arithmetic& arithmetic, Views xs, Views ys, Views widths, Views heights,
                     bool strict);

}  // namespace subdef::discrete
