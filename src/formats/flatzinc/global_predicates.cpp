// The global constraints that the solver library in share/minizinc leaves to the solver.
#include <fmt/core.h>

#include "formats/flatzinc/predicates.hpp"

namespace subdef::formats::flatzinc {
namespace {

using model::Op;

ExprId table(Call& c) {
  const std::size_t columns = c.items(0).size();
  const auto cells = c.items(1);
  if (columns == 0) c.fail(0, "must not be empty");
  if (cells.size() % columns != 0) c.fail(1, fmt::format("must hold whole rows of {} values", columns));
  return c.dag.make(Op::table, {c.list(0)}, c.dag.add_table({columns, {cells.begin(), cells.end()}}));
}

/// (xs, states, symbols, first symbol, transitions, start, accepting)
ExprId regular(Call& c) {
  model::Automaton automaton{c.integer(1), c.integer(2), c.integer(3), {}, c.integer(5), c.set(6).possible()};
  const auto transitions = c.items(4);
  if (automaton.states < 1) c.fail(1, "must be positive");
  if (automaton.symbols < 1) c.fail(2, "must be positive");
  if (automaton.first_symbol > domain::kMaxInt - automaton.symbols) c.fail(3, "is too large");
  if (static_cast<__int128>(automaton.states) * automaton.symbols != std::ssize(transitions)) {
    c.fail(4, "must have an entry for each state and symbol");
  }
  for (const ExprId cell : transitions) {
    const std::int64_t state = *c.dag.as_integer(cell);
    if (state < 0 || state > automaton.states) c.fail(4, fmt::format("leads to {}, which is not a state", state));
    automaton.next.push_back(state);
  }
  if (automaton.start < 1 || automaton.start > automaton.states) c.fail(5, "is not a state");
  automaton.accepting = intersect(automaton.accepting, {1, automaton.states});
  return c.dag.make(Op::regular, {c.list(0)}, c.dag.add_automaton(std::move(automaton)));
}

ExprId cumulative(Call& c) {
  c.require_same_length(0, 2);
  return c.dag.make(Op::cumulative, {c.list(0), c.list(1), c.list(2), c[3]});
}

template <bool strict>
ExprId disjunctive(Call& c) {
  c.require_same_length(0, 1);
  return c.dag.make(Op::disjunctive, {c.list(0), c.list(1)}, strict);
}

template <bool strict>
ExprId no_overlap(Call& c) {
  c.require_same_length(0, 3);
  return c.dag.make(Op::no_overlap, {c.list(0), c.list(1), c.list(2), c.list(3)}, strict);
}

/// The least counts are argument 2, and the greatest are argument `highs`.
template <std::size_t highs>
ExprId cardinality(Call& c) {
  c.require_same_length(1, highs);
  return c.dag.make(Op::cardinality, {c.list(0), c.list(1), c.list(2), c.list(highs)});
}

/// The number of an array's first item, such that the last one has a number too.
std::int64_t first_index(const Call& c, std::size_t array, std::size_t index) {
  if (c.integer(index) > domain::kMaxInt - std::ssize(c.items(array))) c.fail(index, "is too large");
  return c.integer(index);
}

template <Op op>
ExprId tour(Call& c) {
  return c.dag.make(op, {c.list(0)}, first_index(c, 0, 1));
}

ExprId inverse(Call& c) {
  return c.dag.make(Op::inverse,
                    {c.list(0), c.list(1), c.dag.integer(first_index(c, 0, 2)), c.dag.integer(first_index(c, 1, 3))});
}

template <bool strict>
ExprId lex_less(Call& c) {
  return c.dag.make(Op::lex_less, {c.list(0), c.list(1)}, strict);
}

constexpr Predicate kGlobals[] = {
    {"fzn_all_different_int", "[i", [](Call& c) { return c.dag.make(Op::all_different, {c.list(0)}); }},
    {"fzn_cumulative", "[i[i[ii", cumulative},
    {"fzn_diffn", "[i[i[i[i", no_overlap<true>},
    {"fzn_diffn_nonstrict", "[i[i[i[i", no_overlap<false>},
    {"fzn_disjunctive", "[i[i", disjunctive<false>},
    {"fzn_disjunctive_strict", "[i[i", disjunctive<true>},
    {"fzn_global_cardinality_low_up", "[i[I[i[i", cardinality<3>},
    {"fzn_lex_less_bool", "[b[b", lex_less<true>},
    {"fzn_lex_less_int", "[i[i", lex_less<true>},
    {"fzn_lex_lesseq_bool", "[b[b", lex_less<false>},
    {"fzn_lex_lesseq_int", "[i[i", lex_less<false>},
    {"subdef_cardinality", "[i[I[i", cardinality<2>},
    {"subdef_circuit", "[iI", tour<Op::circuit>},
    {"subdef_inverse", "[i[iII", inverse},
    {"subdef_regular", "[iIII[IIS", regular},
    {"subdef_subcircuit", "[iI", tour<Op::subcircuit>},
    {"subdef_table_bool", "[b[B", table},
    {"subdef_table_int", "[i[I", table},
};

}  // namespace

std::span<const Predicate> global_predicates() { return kGlobals; }

}  // namespace subdef::formats::flatzinc
