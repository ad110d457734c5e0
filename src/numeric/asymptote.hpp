#pragma once
// Intervals cannot tell which of two huge terms wins: x^3 - x on [1e200, inf] is anything. Written as polynomials in
// one large parameter t, with interval coefficients, the leading term decides.

#include <span>
#include <vector>

#include "numeric/tape.hpp"

namespace subdef::numeric {

/// For each t, some polynomial with coefficients in these, from the constant upward.
using Polynomial = std::vector<Interval>;

Interval range_of(const Polynomial& polynomial, Interval t);

/// Extends the inputs' polynomials to every slot. Returns whether all steps are defined for all such t.
bool evaluate_along(const Tape& tape, Interval t, std::vector<Polynomial>& slots);

/// Whether the rows fail far out along some input whose range is unbounded and excludes zero.
bool refutes_far_out(const Tape& tape, const Box& box);

}  // namespace subdef::numeric
