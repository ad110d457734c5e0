#include "model/global_definitions.hpp"

#include <algorithm>

namespace subdef::model {
namespace {

using Values = std::vector<std::int64_t>;
using Wide = __int128;

bool all_different(Values xs) {
  std::sort(xs.begin(), xs.end());
  return std::adjacent_find(xs.begin(), xs.end()) == xs.end();
}

bool none_negative(const Values& xs) {
  return std::all_of(xs.begin(), xs.end(), [](std::int64_t x) { return x >= 0; });
}

bool is_index(std::int64_t value, std::int64_t first, std::size_t size) {
  return value >= first && Wide{value} - first < static_cast<Wide>(size);
}

bool accepts(const Automaton& automaton, const Values& word) {
  std::int64_t state = automaton.start;
  for (const std::int64_t symbol : word) {
    if (state == 0 || !is_index(symbol, automaton.first_symbol, automaton.symbols)) return false;
    state = automaton.next[(state - 1) * automaton.symbols + (symbol - automaton.first_symbol)];
  }
  return state != 0 && automaton.accepting.contains(state);
}

bool cumulative(const Values& starts, const Values& durations, const Values& demands, std::int64_t capacity) {
  if (starts.empty()) return true;
  if (capacity < 0 || !none_negative(durations) || !none_negative(demands)) return false;
  std::vector<std::pair<Wide, std::int64_t>> changes;
  for (std::size_t i = 0; i < starts.size(); ++i) {
    changes.emplace_back(starts[i], demands[i]);
    changes.emplace_back(Wide{starts[i]} + durations[i], -demands[i]);
  }
  std::sort(changes.begin(), changes.end());
  Wide load = 0;
  return std::all_of(changes.begin(), changes.end(),
                     [&](const auto& change) { return (load += change.second) <= capacity; });
}

bool apart(const Values& origins, const Values& sizes, std::size_t i, std::size_t j, bool strict) {
  return Wide{origins[i]} + sizes[i] <= origins[j] || Wide{origins[j]} + sizes[j] <= origins[i] ||
         (!strict && (sizes[i] == 0 || sizes[j] == 0));
}

template <class Test>
bool every_pair(std::size_t size, Test test) {
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (!test(i, j)) return false;
    }
  }
  return true;
}

bool cardinality(Values xs, const Values& values, const Values& lows, const Values& highs) {
  std::sort(xs.begin(), xs.end());
  for (std::size_t v = 0; v < values.size(); ++v) {
    const auto [from, to] = std::equal_range(xs.begin(), xs.end(), values[v]);
    if (to - from < lows[v] || to - from > highs[v]) return false;
  }
  return true;
}

bool one_cycle(const Values& next, std::int64_t first, bool allow_loops) {
  std::size_t in_cycle = 0;
  std::int64_t start = first;
  for (std::int64_t i = 0; i < std::ssize(next); ++i) {
    if (!is_index(next[i], first, next.size()) || (next[i] == first + i && !allow_loops)) return false;
    if (next[i] == first + i) continue;
    ++in_cycle;
    start = first + i;
  }
  if (!all_different(next)) return false;
  if (in_cycle == 0) return true;
  std::size_t length = 1;
  for (std::int64_t at = next[start - first]; at != start; at = next[at - first]) ++length;
  return length == in_cycle;
}

bool undoes(const Values& f, const Values& g, std::int64_t first_of_f, std::int64_t first_of_g) {
  for (std::int64_t i = 0; i < std::ssize(f); ++i) {
    if (!is_index(f[i], first_of_g, g.size()) || g[f[i] - first_of_g] != first_of_f + i) return false;
  }
  return true;
}

}  // namespace

bool global_holds(const Dag& dag, ExprId global, const std::vector<Values>& x) {
  const std::int64_t payload = dag[global].payload;
  const bool strict = payload != 0;
  switch (dag[global].op) {
    case Op::all_different:
      return all_different(x[0]);
    case Op::regular:
      return accepts(dag.automaton_of(global), x[0]);
    case Op::cumulative:
      return cumulative(x[0], x[1], x[2], x[3][0]);
    case Op::disjunctive:
      return none_negative(x[1]) &&
             every_pair(x[0].size(), [&](std::size_t i, std::size_t j) { return apart(x[0], x[1], i, j, strict); });
    case Op::no_overlap:
      return every_pair(x[0].size(), [&](std::size_t i, std::size_t j) {
        return apart(x[0], x[2], i, j, strict) || apart(x[1], x[3], i, j, strict);
      });
    case Op::cardinality:
      return cardinality(x[0], x[1], x[2], x[3]);
    case Op::circuit:
      return one_cycle(x[0], payload, false);
    case Op::subcircuit:
      return one_cycle(x[0], payload, true);
    case Op::inverse:
      return undoes(x[0], x[1], x[2][0], x[3][0]) && undoes(x[1], x[0], x[3][0], x[2][0]);
    case Op::lex_less:
      return strict ? x[0] < x[1] : x[0] <= x[1];
    default:
      return false;
  }
}

}  // namespace subdef::model
