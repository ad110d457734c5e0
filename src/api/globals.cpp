#include "subdef/globals.hpp"

#include <algorithm>
#include <map>

#include "api/builder.hpp"

namespace subdef {
namespace {

using detail::Builder;
using model::ExprId;
using model::Op;
using model::Type;
using List = std::vector<Expr>;

void check_lengths(Op op, std::initializer_list<const List*> lists) {
  for (const List* list : lists) {
    if (list->size() != (*lists.begin())->size())
      throw InputError("the arrays of '" + std::string(name_of(op)) + "' differ in length");
  }
}

/// A constraint whose arguments are lists.
Expr over_lists(Op op, std::initializer_list<const List*> lists, Type at_most, std::int64_t payload = 0) {
  Builder builder(lists);
  std::vector<ExprId> arguments;
  for (const List* list : lists) arguments.push_back(builder.list(*list, at_most, op));
  return builder.make(op, arguments, payload);
}

/// The states become 1, 2, ..., as they are met.
model::Automaton automaton_of(const std::vector<Transition>& transitions, std::int64_t start,
                              const std::vector<std::int64_t>& accepting) {
  constexpr __int128 kMostCells = 20'000'000;
  std::map<std::int64_t, std::int64_t> states{{start, 1}};
  std::int64_t first = transitions.empty() ? 0 : transitions[0].symbol, last = first;
  for (const Transition& step : transitions) {
    for (const std::int64_t state : {step.from, step.to}) states.emplace(state, std::ssize(states) + 1);
    first = std::min(first, step.symbol);
    last = std::max(last, step.symbol);
  }
  if ((__int128{last} - first + 1) * std::ssize(states) > kMostCells || first < domain::kMinInt ||
      last == domain::kMaxInt)
    throw InputError("the automaton has too many states, or its symbols lie too far apart");
  model::Automaton automaton{std::ssize(states), last - first + 1, first, {}, 1, {}};
  automaton.next.resize(automaton.states * automaton.symbols);
  for (const Transition& step : transitions) {
    std::int64_t& next = automaton.next[(states[step.from] - 1) * automaton.symbols + (step.symbol - first)];
    if (next != 0 && next != states[step.to]) throw InputError("two transitions leave one state on the same symbol");
    next = states[step.to];
  }
  std::vector<std::int64_t> finals;
  for (const std::int64_t state : accepting) {
    if (states.contains(state)) finals.push_back(states[state]);
  }
  automaton.accepting = domain::IntSet::of_values(finals);
  return automaton;
}

}  // namespace

Expr all_different(const List& items) { return over_lists(Op::all_different, {&items}, Type::real); }

Expr cumulative(const List& starts, const List& durations, const List& demands, const Expr& capacity) {
  constexpr Op op = Op::cumulative;
  check_lengths(op, {&starts, &durations, &demands});
  const List limit{capacity};
  Builder builder({&starts, &durations, &demands, &limit});
  return builder.make(op, {builder.list(starts, Type::real, op), builder.list(durations, Type::real, op),
                           builder.list(demands, Type::real, op), builder.ids(limit, Type::real, op)[0]});
}

Expr disjunctive(const List& starts, const List& durations) {
  check_lengths(Op::disjunctive, {&starts, &durations});
  return over_lists(Op::disjunctive, {&starts, &durations}, Type::real);
}

Expr circuit(const List& next) { return over_lists(Op::circuit, {&next}, Type::integer); }
Expr subcircuit(const List& next) { return over_lists(Op::subcircuit, {&next}, Type::integer); }
Expr lex_less(const List& xs, const List& ys) { return over_lists(Op::lex_less, {&xs, &ys}, Type::integer, 1); }

Expr inverse(const List& f, const List& g) {
  Builder builder({&f, &g});
  const ExprId zero = builder.dag().integer(0);
  return builder.make(Op::inverse, {builder.list(f, Type::integer, Op::inverse),
                                    builder.list(g, Type::integer, Op::inverse), zero, zero});
}

Expr no_overlap_2d(const List& xs, const List& ys, const List& widths, const List& heights) {
  check_lengths(Op::no_overlap, {&xs, &ys, &widths, &heights});
  return over_lists(Op::no_overlap, {&xs, &ys, &widths, &heights}, Type::integer, 1);
}

Expr cardinality(const List& xs, const List& values, const List& lows, const List& highs) {
  check_lengths(Op::cardinality, {&values, &lows, &highs});
  if (std::any_of(values.begin(), values.end(),
                  [](const Expr& value) { return detail::node_of(value).op != Op::integer; }))
    throw InputError("the values that 'cardinality' counts must be constant integers");
  return over_lists(Op::cardinality, {&xs, &values, &lows, &highs}, Type::integer);
}

Expr table(const List& xs, const std::vector<List>& rows) {
  Builder builder({&xs});
  model::Table cells{xs.size(), {}};
  for (const List& row : rows) {
    check_lengths(Op::table, {&xs, &row});
    for (const ExprId cell : builder.ids(row, Type::real, Op::table)) {
      if (!builder.dag().is_exact(cell)) throw InputError("a table's cells must be exact constants");
      cells.cells.push_back(cell);
    }
  }
  if (xs.empty() || rows.empty()) return !rows.empty();
  return builder.make(Op::table, {builder.list(xs, Type::real, Op::table)}, builder.dag().add_table(std::move(cells)));
}

Expr regular(const List& xs, const std::vector<Transition>& transitions, std::int64_t start,
             const std::vector<std::int64_t>& accepting) {
  Builder builder({&xs});
  for (const Transition& step : transitions) builder.note({step.from, step.symbol, step.to});
  for (const std::int64_t state : accepting) builder.note({state});
  builder.note({start, std::ssize(transitions)});
  return builder.make(Op::regular, {builder.list(xs, Type::integer, Op::regular)},
                      builder.dag().add_automaton(automaton_of(transitions, start, accepting)));
}

}  // namespace subdef
