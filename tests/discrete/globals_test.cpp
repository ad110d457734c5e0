#include "discrete/globals/globals.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "discrete/globals/counting/filters.hpp"
#include "discrete/harness.hpp"
#include "model/dag.hpp"

namespace subdef::testing {
namespace {

using kernel::View;

bool distinct(Values xs) {
  std::sort(xs.begin(), xs.end());
  return std::adjacent_find(xs.begin(), xs.end()) == xs.end();
}

/// Variables that share nothing, for checks of strength.
Views unrelated(Trial& t, std::size_t count, std::int64_t lower, std::int64_t upper) {
  Views xs(count);
  for (View& x : xs) x = t.variable(domain::IntSet::of_values(t.numbers(t.number(1, 5), lower, upper)));
  return xs;
}

TEST(AllDifferent, AgreesWithEnumeration) {
  for_each_trial(120, [](Trial& t) {
    const std::int64_t count = t.number(0, 8);
    Views xs;
    for (std::int64_t i = 0; i < count; ++i) {
      const std::int64_t middle = t.number(0, count - 1);
      xs.push_back(t.chance(30) ? t.view(0, count) : t.view(middle - 1, middle + 2));
    }
    discrete::post_all_different(t.solver, xs);
    t.check([&](const Point& p) { return distinct(p(xs)); });
  });
}

TEST(AllDifferent, HallIntervalsAloneAgreeWithEnumeration) {
  for_each_trial(100, [](Trial& t) {
    Views xs(t.number(2, 6));
    for (View& x : xs) {
      const std::int64_t lower = t.number(-2, 2);
      x = t.view(lower, lower + t.number(1, 4));
    }
    discrete::post_hall_intervals(t.solver, xs, false);
    t.check([&](const Point& p) { return distinct(p(xs)); });
  });
}

TEST(AllDifferent, KeepsOnlySupportedValues) {
  for_each_trial(100, [](Trial& t) {
    const Views xs = unrelated(t, 5, 1, 6);
    discrete::post_all_different(t.solver, xs);
    t.check_domain_consistency([&](const Point& p) { return distinct(p(xs)); });
  });
}

TEST(AllDifferent, HugeDomainsNeedNoLiteralForEachValue) {
  constexpr std::int64_t kFar = 5'000'000'000;
  kernel::Solver solver;
  const auto ends = domain::IntSet::of_values({0, kFar});
  const Views xs{solver.add_integer(ends), solver.add_integer(ends), solver.add_integer(0, kFar)};
  discrete::post_all_different(solver, xs);
  solver.require(at_most(xs[0], 0));
  ASSERT_TRUE(solver.propagate());
  EXPECT_EQ(solver.domain(xs[2]), domain::IntSet(1, kFar - 1));
  EXPECT_LT(solver.boolean_count(), 20U);
}

bool is_row(const Values& xs, const Values& cells) {
  for (auto row = cells.begin(); row != cells.end(); row += std::ssize(xs)) {
    if (std::equal(xs.begin(), xs.end(), row)) return true;
  }
  return false;
}

TEST(Table, SmallOnesAgreeWithEnumeration) {
  for_each_trial(120, [](Trial& t) {
    const Views xs = t.views(t.number(1, 4), -1, 2);
    const Values cells = t.numbers(xs.size() * t.number(0, 40), -1, 3);
    discrete::post_table(t.solver, xs, cells);
    t.check([&](const Point& p) { return is_row(p(xs), cells); });
  });
}

TEST(Table, LargeOnesAgreeWithEnumeration) {
  for_each_trial(8, [](Trial& t) {
    Views xs{t.variable({0, 6}), t.variable({0, 6}), t.variable({0, 6}), t.variable({0, 6})};
    if (t.chance(30)) xs.push_back(t.view(0, 1));
    const Values cells = t.numbers(xs.size() * (xs.size() == 4 ? 260 : 1200), 0, 6);
    discrete::post_table(t.solver, xs, cells);
    t.check([&](const Point& p) { return is_row(p(xs), cells); });
  });
}

TEST(Table, KeepsOnlySupportedValues) {
  for_each_trial(60, [](Trial& t) {
    const Views xs = unrelated(t, t.number(2, 4), 0, 4);
    const Values cells = t.numbers(xs.size() * 30, 0, 4);
    discrete::post_table(t.solver, xs, cells);
    t.check_domain_consistency([&](const Point& p) { return is_row(p(xs), cells); });
  });
}

model::Automaton random_automaton(Trial& t) {
  const std::int64_t states = t.number(1, 5), symbols = t.number(2, 4);
  return {states,
          symbols,
          t.number(0, 1),
          t.numbers(states * symbols, 0, states),
          t.number(1, states),
          domain::IntSet::of_values(t.numbers(t.number(1, 3), 1, states))};
}

bool accepts(const model::Automaton& automaton, const Values& word) {
  std::int64_t state = automaton.start;
  for (const std::int64_t letter : word) {
    const std::int64_t symbol = letter - automaton.first_symbol;
    if (state == 0 || symbol < 0 || symbol >= automaton.symbols) return false;
    state = automaton.next[(state - 1) * automaton.symbols + symbol];
  }
  return automaton.accepting.contains(state);
}

TEST(Regular, AgreesWithEnumeration) {
  for_each_trial(120, [](Trial& t) {
    const Views xs = t.views(t.number(0, 6), 0, 3);
    const model::Automaton automaton = random_automaton(t);
    discrete::post_regular(t.solver, xs, automaton);
    t.check([&](const Point& p) { return accepts(automaton, p(xs)); });
  });
}

TEST(Regular, KeepsOnlySupportedValues) {
  for_each_trial(100, [](Trial& t) {
    const Views xs = unrelated(t, 4, 0, 3);
    const model::Automaton automaton = random_automaton(t);
    discrete::post_regular(t.solver, xs, automaton);
    t.check_domain_consistency([&](const Point& p) { return accepts(automaton, p(xs)); });
  });
}

TEST(Regular, AHugeDiagramStillLeadsToAnAcceptedWordWithoutAConflict) {
  Trial t(1);
  const model::Automaton automaton{300, 10, 1, t.numbers(3000, 0, 300), 1, {7, 7}};
  Views xs(200);
  for (View& x : xs) x = t.solver.add_integer(0, 11);
  discrete::post_regular(t.solver, xs, automaton);
  EXPECT_LT(t.solver.boolean_count(), 100'000U);
  Values word;
  for (const View x : xs) {
    ASSERT_TRUE(t.solver.propagate());
    if (!t.solver.is_fixed(x)) t.solver.decide(at_least(x, t.solver.upper(x)));
    word.push_back(t.solver.lower(x));
  }
  EXPECT_TRUE(accepts(automaton, word));
}

TEST(Cardinality, AgreesWithEnumeration) {
  for_each_trial(150, [](Trial& t) {
    const Views xs = t.views(t.number(0, 5), 1, 3);
    const Values values = t.chance(60) ? Values{1, 2, 3} : t.numbers(t.number(0, 3), 0, 3);
    Views highs = t.views(values.size(), 0, 3), lows = highs;
    for (View& low : lows) {
      if (t.chance(60)) low = t.view(-1, 1);
    }
    discrete::post_cardinality(t.solver, t.arithmetic, xs, values, lows, highs);
    t.check([&](const Point& p) {
      const Values taken = p(xs);
      for (std::size_t i = 0; i < values.size(); ++i) {
        const auto count = std::count(taken.begin(), taken.end(), values[i]);
        if (count < p(lows[i]) || count > p(highs[i])) return false;
      }
      return true;
    });
  });
}

TEST(Cardinality, SeesThatTwoValuesAreUsedUp) {
  kernel::Solver solver;
  discrete::Arithmetic arithmetic(solver);
  const auto ends = domain::IntSet::of_values({1, 3});
  const Views xs{solver.add_integer(ends), solver.add_integer(ends), solver.add_integer(ends),
                 solver.add_integer(1, 4)};
  const View zero = solver.constant(0), one = solver.constant(1), two = solver.constant(2);
  discrete::post_cardinality(solver, arithmetic, xs, Values{1, 2, 3, 4}, Views(4, zero), Views{two, two, one, two});
  ASSERT_TRUE(solver.propagate());
  EXPECT_EQ(solver.domain(xs[3]).values(), (Values{2, 4}));
}

bool is_tour(const Values& next, std::int64_t first, bool may_skip) {
  std::int64_t visited = 0, start = 0;
  for (std::int64_t i = 0; i < std::ssize(next); ++i) {
    if (next[i] < first || next[i] >= first + std::ssize(next)) return false;
    if (next[i] == first + i) continue;
    ++visited;
    start = i;
  }
  if (!distinct(next) || (!may_skip && visited < std::ssize(next))) return false;
  if (visited == 0) return true;
  for (std::int64_t at = next[start] - first; at != start; at = next[at] - first) --visited;
  return visited == 1;
}

TEST(Circuit, AgreesWithEnumeration) {
  for_each_trial(160, [](Trial& t) {
    const bool may_skip = t.chance(50);
    const std::int64_t first = t.number(-1, 1), count = t.number(0, 7);
    Views next = t.views(count <= 4 ? count : 0, first - 1, first + count);
    for (std::int64_t i = 0; std::ssize(next) < count; ++i) {
      Values options = t.numbers(2, first, first + count - 1);
      options.push_back(first + (i + 1) % count);
      if (may_skip && i < 4) options.push_back(first + i);
      next.push_back(t.variable(domain::IntSet::of_values(options)));
    }
    (may_skip ? discrete::post_subcircuit : discrete::post_circuit)(t.solver, next, first);
    t.check([&](const Point& p) { return is_tour(p(next), first, may_skip); });
  });
}

TEST(Circuit, RefutesAGraphInTwoPartsWithoutSearch) {
  kernel::Solver solver;
  Views next;
  for (int i = 0; i < 8; ++i) next.push_back(i < 4 ? solver.add_integer(0, 3) : solver.add_integer(4, 7));
  discrete::post_circuit(solver, next, 0);
  EXPECT_FALSE(solver.propagate());
}

TEST(Inverse, AgreesWithEnumeration) {
  for_each_trial(120, [](Trial& t) {
    const std::int64_t count = t.number(0, 3), f_first = t.number(0, 1), g_first = t.number(0, 1);
    const Views f = t.views(count, g_first - (count < 3 ? 1 : 0), g_first + count - 1);
    const Views g = t.chance(20) ? f : t.views(count + (t.chance(5) ? 1 : 0), f_first, f_first + count);
    discrete::post_inverse(t.solver, f, g, f_first, g_first);
    t.check([&](const Point& p) {
      for (std::int64_t i = 0; i < count; ++i) {
        const std::int64_t j = p(f[i]) - g_first;
        if (j < 0 || j >= std::ssize(g) || p(g[j]) != f_first + i) return false;
      }
      return f.size() == g.size();
    });
  });
}

TEST(Lex, AgreesWithEnumeration) {
  for_each_trial(150, [](Trial& t) {
    const bool strict = t.chance(50);
    const std::int64_t top = t.number(1, 2), count = t.number(0, 3);
    const Views xs = t.views(count, 0, top), ys = t.views(t.chance(70) ? count : t.number(0, 3), 0, top);
    discrete::post_lex_less(t.solver, t.arithmetic, xs, ys, strict);
    t.check([&](const Point& p) { return strict ? p(xs) < p(ys) : p(xs) <= p(ys); });
  });
}

}  // namespace
}  // namespace subdef::testing
