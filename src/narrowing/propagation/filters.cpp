// An automaton, and the user's own filter.
#include "narrowing/propagation/relations.hpp"

namespace subdef::narrowing {

/// A symbol is supported if it lies on a path from the start to an accepting state. (G. Pesant, "A regular language
/// membership constraint for finite sequences of variables".)
void interpret_regular(Store& store, CellId id) {
  const model::Automaton& automaton = store.network().dag().automaton_of(store.network()[id].expr);
  const auto word = store.network().arguments(id);
  std::vector<std::vector<bool>> live(word.size() + 1, std::vector<bool>(automaton.states + 1));
  const auto for_each_move = [&](std::size_t position, auto visit) {
    for (std::int64_t symbol = 0; symbol < automaton.symbols; ++symbol) {
      const Wide value = Wide{automaton.first_symbol} + symbol;
      if (!store.get<Wide>(word[position]).contains(value)) continue;
      for (std::int64_t state = 1; state <= automaton.states; ++state) {
        const std::int64_t target = automaton.next[(state - 1) * automaton.symbols + symbol];
        if (live[position][state] && target != 0) visit(state, value, target);
      }
    }
  };

  live[0][automaton.start] = true;
  for (std::size_t i = 0; i < word.size(); ++i) {
    for_each_move(i, [&](std::int64_t, Wide, std::int64_t target) { live[i + 1][target] = true; });
  }
  for (std::int64_t state = 1; state <= automaton.states; ++state) {
    if (!automaton.accepting.contains(state)) live.back()[state] = false;
  }
  if (std::find(live.back().begin(), live.back().end(), true) == live.back().end()) return store.decide(id, false);
  const auto is_fixed = [&](CellId x) { return store.is_defined(x) && store.get<Wide>(x).is_point(); };
  if (std::all_of(word.begin(), word.end(), is_fixed)) return store.decide(id, true);
  if (!store.is(id, true)) return;

  define_arguments(store, id);
  for (std::size_t i = word.size(); i-- > 0;) {
    std::vector<bool> leads_on(automaton.states + 1);
    Union<Wide> symbols;
    for_each_move(i, [&](std::int64_t state, Wide value, std::int64_t target) {
      if (!live[i + 1][target]) return;
      leads_on[state] = true;
      symbols.add(Piece<Wide>{value, value});
    });
    live[i] = std::move(leads_on);
    store.narrow(word[i], symbols.take());
  }
}

void interpret_native(Store& store, CellId id) {
  const auto arguments = store.network().arguments(id);
  std::vector<Range> ranges;
  for (const CellId x : arguments) ranges.push_back(to_interval(store.get<double>(x).hull()).range());
  const bool fixed = std::all_of(ranges.begin(), ranges.end(), [](Range range) { return range.lower == range.upper; });
  if (!fixed && store.is(id, false)) return;
  bool possible = false;
  {
    const interval::RoundNearest for_the_user;
    possible = store.network().dag().native_of(store.network()[id].expr).filter(ranges);
  }
  if (!possible) return store.decide(id, false);
  if (fixed && arguments_are_defined(store, id)) return store.decide(id, true);
  if (!store.is(id, true)) return;
  define_arguments(store, id);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    store.narrow(arguments[i], RealSet(to_piece(interval::Interval(ranges[i]))));
  }
}

}  // namespace subdef::narrowing
