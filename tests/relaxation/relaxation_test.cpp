// With the relaxation at every node, a search must list just the points that enumeration finds. An invalid row, cut or
// reason would lose one.
#include "relaxation/relaxation.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "discrete/globals/globals.hpp"
#include "discrete/harness.hpp"
#include "relaxation/discrete_rows.hpp"
#include "relaxation/integer_program.hpp"

namespace subdef::testing {
namespace {

using discrete::Sum;
using kernel::Lit;
using kernel::View;

class RelaxedSearch {
 public:
  RelaxedSearch(kernel::Solver& solver, std::optional<View> objective)
      : solver_(solver),
        relaxation_(solver, {{}, stop_}, objective ? std::optional(relaxation::Operand{*objective}) : std::nullopt) {
    relaxation_.lift_limit();
  }

  bool propagate() {
    while (solver_.propagate()) {
      if (!relaxation_.tighten()) return true;
    }
    return false;
  }

  std::set<Values> list(const Views& shown, bool is_guided) {
    std::set<Values> found;
    do {
      while (propagate()) {
        std::optional<kernel::Fact> fact = is_guided ? relaxation_.decision(!found.empty(), {}) : std::nullopt;
        if (!fact) fact = first_open();
        if (fact) {
          solver_.decide(*fact);
          continue;
        }
        Values values;
        kernel::Facts facts;
        for (const View x : shown) {
          values.push_back(solver_.lower(x));
          facts.insert(facts.end(), {at_least(x, values.back()), at_most(x, values.back())});
        }
        found.insert(values);
        solver_.reject(facts);
        break;
      }
    } while (!solver_.infeasible() && solver_.learn());
    return found;
  }

  double statistic(const char* name) const {
    model::Statistics statistics;
    relaxation_.add_statistics(statistics);
    return statistics[name];
  }

 private:
  std::optional<kernel::Fact> first_open() const {
    for (std::uint32_t variable = 0; variable < solver_.integer_count(); ++variable) {
      const View x{2 * variable, 0};
      if (!solver_.is_fixed(x)) return at_most(x, std::midpoint(solver_.lower(x), solver_.upper(x)));
    }
    for (std::uint32_t variable = 0; variable < solver_.boolean_count(); ++variable) {
      if (!solver_.is_fixed(Lit::of(variable))) return Lit::of(variable);
    }
    return std::nullopt;
  }

  kernel::Solver& solver_;
  model::Stop stop_;
  relaxation::Relaxation relaxation_;
};

/// A model's cost at a point, if that is a solution.
using CostOf = std::function<std::optional<std::int64_t>(const Values&)>;

struct Totals {
  double conflicts = 0, cuts = 0, bounds = 0, tight_bounds = 0;
};

double bound_of_integer_program(const kernel::Solver& solver, View objective) {
  const interval::RoundUp rounding;
  relaxation::Formulation formulation(solver);
  formulation.objective = formulation.of(objective);
  add_discrete_rows(formulation);
  add_encoding_rows(formulation);
  formulation.finish(objective);
  const model::Stop stop;
  double bound = -interval::kInfinity;
  relaxation::search_integer_program(
      formulation, {stop, UINT64_MAX, [](double) { return 0.5; }, [](const kernel::Facts&, double) { return true; },
                    [&](double proved) { bound = std::max(bound, proved); }});
  return bound;
}

/// Only the solutions near the optimum are asked for, so that the relaxation has something to prune. Each variable
/// ranges over 0 to `size` - 1.
void expect_same_solutions(Trial& trial, const Views& xs, std::int64_t size, Sum cost, const CostOf& cost_of,
                           Totals& totals) {
  std::vector<std::pair<std::int64_t, Values>> solutions;
  for (Values point(xs.size()); point.back() < size;) {
    if (const std::optional<std::int64_t> value = cost_of(point)) solutions.emplace_back(*value, point);
    std::size_t place = 0;
    for (; ++point[place] == size && place + 1 < point.size(); ++place) point[place] = 0;
  }
  std::sort(solutions.begin(), solutions.end());
  const std::int64_t most = solutions.empty() ? 1000 : solutions[trial.number(0, 7) % std::ssize(solutions)].first;
  std::set<Values> expected;
  for (const auto& [value, point] : solutions) {
    if (value <= most) expected.insert(point);
  }
  const View objective = trial.solver.add_integer(-1000, most);
  cost.integers.push_back({-1, objective});
  trial.arithmetic.post_zero(std::move(cost));
  if (trial.chance(20) && trial.solver.propagate() && !solutions.empty()) {
    const double bound = bound_of_integer_program(trial.solver, objective);
    EXPECT_LE(bound, solutions[0].first);
    totals.tight_bounds += bound > static_cast<double>(solutions[0].first - 1) ? 1 : 0;
    ++totals.bounds;
  }
  RelaxedSearch search(trial.solver, objective);
  EXPECT_EQ(search.list(xs, trial.chance(50)), expected);
  totals.conflicts += search.statistic("lp_conflicts");
  totals.cuts += search.statistic("cuts");
}

Views add_variables(Trial& trial, std::size_t count, std::int64_t size) {
  Views xs(count);
  for (View& x : xs) x = trial.solver.add_integer(0, size - 1);
  return xs;
}

/// The variable `items[index]`.
View add_element(Trial& trial, View index, const Views& items) {
  trial.solver.encode_values(index);
  std::vector<Lit> picks;
  Values constants;
  for (const View item : items) {
    picks.push_back(trial.solver.equals(index, std::ssize(picks)));
    if (trial.solver.is_fixed(item)) constants.push_back(trial.solver.lower(item));
  }
  const View result = trial.solver.add_integer(-100, 100);
  constants.size() == items.size() ? discrete::post_lookup(trial.solver, result, picks, constants)
                                   : discrete::post_element(trial.solver, result, picks, items);
  return result;
}

View add_lookup(Trial& trial, View index, const Values& items) {
  Views constants;
  for (const std::int64_t item : items) constants.push_back(trial.solver.constant(item));
  return add_element(trial, index, constants);
}

/// A literal of one variable, with its meaning.
struct ValueTest {
  ValueTest(Trial& trial, const Views& xs, std::int64_t size)
      : place(trial.number(0, std::ssize(xs) - 1)),
        value(trial.number(0, size - 1)),
        is_equality(trial.chance(60)),
        is_negated(trial.chance(50)) {
    literal = is_equality ? trial.solver.equals(xs[place], value) : trial.solver.literal(at_least(xs[place], value));
    if (is_negated) literal = ~literal;
  }
  bool holds(const Values& at) const { return (is_equality ? at[place] == value : at[place] >= value) != is_negated; }

  std::int64_t place, value;
  bool is_equality, is_negated;
  Lit literal;
};

TEST(Relaxation, KeepsTheSolutionsOfSumsConditionsAndClauses) {
  Totals totals;
  for_each_trial(200, [&](Trial& trial) {
    const Views xs = add_variables(trial, 5, 4);
    std::vector<ValueTest> tests;
    for (int i = 0; i < 24; ++i) tests.emplace_back(trial, xs, 4);
    // The last sum is the cost, and each odd one before it has a condition.
    std::vector<Values> rows;
    Sum sum;
    for (std::size_t i = 0; i < 5; ++i) {
      const Values& row = rows.emplace_back(trial.numbers(8, -6, 6));
      sum = {{}, {{row[5], tests[2 * i].literal}, {row[6], tests[2 * i + 1].literal}}, row[7] - 3};
      for (std::size_t j = 0; j < xs.size(); ++j) sum.integers.push_back({row[j], xs[j]});
      if (i < 4) trial.arithmetic.post_at_most_zero(sum, i % 2 == 0 ? kernel::kTrue : tests[10 + i].literal);
    }
    for (std::size_t i = 15; i < 19; ++i) trial.solver.add_clause({tests[14].literal, tests[i].literal});
    trial.solver.add_clause({tests[20].literal, tests[21].literal, tests[22].literal});
    const auto cost_of = [&](const Values& at) -> std::optional<std::int64_t> {
      const auto value = [&](std::size_t i) {
        return std::inner_product(at.begin(), at.end(), rows[i].begin(), rows[i][7] - 3) +
               rows[i][5] * tests[2 * i].holds(at) + rows[i][6] * tests[2 * i + 1].holds(at);
      };
      for (std::size_t i = 0; i < 4; ++i) {
        if (value(i) > 0 && (i % 2 == 0 || tests[10 + i].holds(at))) return std::nullopt;
        if (!tests[14].holds(at) && !tests[15 + i].holds(at)) return std::nullopt;
      }
      if (!tests[20].holds(at) && !tests[21].holds(at) && !tests[22].holds(at)) return std::nullopt;
      return value(4);
    };
    expect_same_solutions(trial, xs, 4, sum, cost_of, totals);
  });
  EXPECT_GT(totals.tight_bounds, 0.9 * totals.bounds);  // only gaps in domains are not in the rows
  EXPECT_GT(totals.conflicts, 5);
  EXPECT_GT(totals.cuts, 20);
}

TEST(Relaxation, KeepsTheSolutionsOfFunctionsAndTables) {
  Totals totals;
  for_each_trial(150, [&](Trial& trial) {
    const Views xs = add_variables(trial, 5, 4);
    const Values weights = trial.numbers(9, -5, 5), items = trial.numbers(4, -9, 9), cells = trial.numbers(75, 0, 3);
    const View greatest = trial.solver.add_integer(-9, 9), product = trial.solver.add_integer(-20, 20);
    const bool has_three = trial.chance(50);
    const Views compared{xs[0], *trial.solver.shifted(-xs[1], 2), xs[2]};
    trial.arithmetic.post_maximum(greatest, std::span(compared).first(has_three ? 3 : 2));
    discrete::post_product(trial.solver, product, *trial.solver.shifted(xs[1], -1), xs[3]);
    Views terms = xs;
    terms.insert(terms.end(), {greatest, product, add_lookup(trial, xs[2], items),
                               add_element(trial, xs[4], {xs[0], -xs[1], xs[2], trial.solver.constant(1)})});
    discrete::post_table(trial.solver, Views{xs[0], xs[3], xs[4]}, cells);
    Sum cost;
    for (std::size_t i = 0; i < terms.size(); ++i) cost.integers.push_back({weights[i], terms[i]});
    const auto cost_of = [&](Values at) -> std::optional<std::int64_t> {
      bool is_row = false;
      for (std::size_t i = 0; i < cells.size(); i += 3)
        is_row = is_row || (cells[i] == at[0] && cells[i + 1] == at[3] && cells[i + 2] == at[4]);
      at.insert(at.end(), {std::max({at[0], 2 - at[1], at[has_three ? 2 : 0]}), (at[1] - 1) * at[3], items[at[2]],
                           Values{at[0], -at[1], at[2], 1}[at[4]]});
      return is_row ? std::optional(std::inner_product(at.begin(), at.end(), weights.begin(), std::int64_t{0}))
                    : std::nullopt;
    };
    expect_same_solutions(trial, xs, 4, cost, cost_of, totals);
  });
  EXPECT_GT(totals.conflicts, 20);
}

TEST(Relaxation, KeepsTheSolutionsOfARowWhoseTermsShareAFactor) {
  Totals totals;
  for_each_trial(100, [&](Trial& trial) {
    const Views xs = add_variables(trial, 4, 5);
    const Values row = trial.numbers(4, -5, 5), weights = trial.numbers(4, -5, 5), shifts = trial.numbers(4, -3, 1);
    const Values signs{trial.chance(50) ? 1 : -1, 1, -1};
    const View factor = *trial.solver.shifted(xs[3], shifts[3]);
    Sum sum{{}, {}, row[3]}, cost{{{weights[3], xs[3]}}, {}, 0};
    for (std::size_t i = 0; i < 3; ++i) {
      const View product = trial.solver.add_integer(-40, 40);
      discrete::post_product(trial.solver, product, *trial.solver.shifted(signs[i] > 0 ? xs[i] : -xs[i], shifts[i]),
                             factor);
      sum.integers.push_back({row[i], xs[i]});
      cost.integers.push_back({weights[i], product});
    }
    trial.arithmetic.post_at_most_zero(sum);
    const auto cost_of = [&](const Values& at) -> std::optional<std::int64_t> {
      std::int64_t total = weights[3] * at[3];
      for (std::size_t i = 0; i < 3; ++i) total += weights[i] * (signs[i] * at[i] + shifts[i]) * (at[3] + shifts[3]);
      return std::inner_product(at.begin(), at.begin() + 3, row.begin(), row[3]) <= 0 ? std::optional(total)
                                                                                      : std::nullopt;
    };
    expect_same_solutions(trial, xs, 5, cost, cost_of, totals);
  });
  EXPECT_GT(totals.cuts + totals.conflicts, 5);
}

/// Nodes 0 and 1 are depots, which are always visited. Others may be left out at a price.
TEST(Relaxation, KeepsTheRoutesThatFitTheirVehicles) {
  constexpr std::int64_t kNodes = 6, kDepots = 2;
  Totals totals;
  for_each_trial(40, [&](Trial& trial) {
    const Views next = add_variables(trial, kNodes, kNodes);
    const Values demands = trial.numbers(kNodes, 1, 4);
    const std::int64_t capacity = trial.number(5, 9);
    const bool may_skip = trial.chance(40);
    (may_skip ? discrete::post_subcircuit : discrete::post_circuit)(trial.solver, next, 0);
    Views loads(kDepots, trial.solver.constant(0));
    for (std::int64_t i = kDepots; i < kNodes; ++i) loads.push_back(trial.solver.add_integer(demands[i], capacity));
    std::vector<Values> distances;
    Sum cost;
    for (std::int64_t i = 0; i < kNodes; ++i) {
      Values& row = distances.emplace_back(trial.numbers(kNodes, 1, 9));
      for (std::int64_t j = 0; j < kNodes; ++j) row[j] += i == j || (i < kDepots) != (j < kDepots) ? 10 : 0;
      cost.integers.push_back({1, add_lookup(trial, next[i], row)});
      const Lit stays = trial.solver.equals(next[i], i), goes_on = trial.solver.add_boolean();
      if (i < kDepots) trial.solver.require(~stays);
      trial.solver.add_clause({goes_on, stays, trial.solver.literal(at_most(next[i], kDepots - 1))});
      trial.arithmetic.post_at_most_zero(
          {{{1, loads[i]}, {1, add_lookup(trial, next[i], demands)}, {-1, add_element(trial, next[i], loads)}}, {}, 0},
          goes_on);
    }
    const auto cost_of = [&](const Values& at) -> std::optional<std::int64_t> {
      std::int64_t total = 0, load = 0, visits = 0, node = 0;
      do {
        node = at[node];
        load = node < kDepots ? 0 : load + demands[node];
        if (++visits > kNodes || load > capacity) return std::nullopt;
      } while (node != 0);
      for (std::int64_t i = 0; i < kNodes; ++i) {
        if (at[i] == i && (i < kDepots || !may_skip)) return std::nullopt;
        visits += at[i] == i ? 1 : 0;
        total += distances[i][at[i]];
      }
      return visits == kNodes ? std::optional(total) : std::nullopt;
    };
    expect_same_solutions(trial, next, kNodes, cost, cost_of, totals);
  });
  EXPECT_GT(totals.cuts, 20);
}

TEST(Relaxation, KeepsTheSchedulesOfAResource) {
  constexpr std::int64_t kHorizon = 7;
  Totals totals;
  for_each_trial(60, [&](Trial& trial) {
    const Views starts = add_variables(trial, 4, kHorizon);
    const Values lengths = trial.numbers(4, 1, 3), needs = trial.numbers(4, 1, 2), weights = trial.numbers(4, 1, 9);
    const Values releases = trial.numbers(4, 0, 1);
    const std::int64_t capacity = trial.number(2, 3);
    Views durations, demands;
    Sum cost;
    for (std::size_t i = 0; i < starts.size(); ++i) {
      trial.solver.require(at_least(starts[i], releases[i]));
      durations.push_back(trial.solver.constant(lengths[i]));
      demands.push_back(trial.solver.constant(needs[i]));
      cost.integers.push_back({weights[i], starts[i]});
    }
    discrete::post_cumulative(trial.solver, trial.arithmetic, starts, durations, demands,
                              trial.solver.constant(capacity));
    const auto cost_of = [&](const Values& at) -> std::optional<std::int64_t> {
      Values used(kHorizon + 3);
      for (std::size_t i = 0; i < at.size(); ++i) {
        for (std::int64_t time = at[i]; time < at[i] + lengths[i]; ++time) {
          if (at[i] < releases[i] || (used[time] += needs[i]) > capacity) return std::nullopt;
        }
      }
      return std::inner_product(at.begin(), at.end(), weights.begin(), std::int64_t{0});
    };
    expect_same_solutions(trial, starts, kHorizon, cost, cost_of, totals);
  });
  EXPECT_GT(totals.cuts, 20);
}

// Covering the edges of a cycle of 9 takes 4.5 nodes in the relaxation, where bounds alone see 0.
TEST(Relaxation, BoundsACoveringProblemAtTheRoot) {
  kernel::Solver solver;
  const View cost = solver.add_integer(0, 9);
  Sum total{{{-1, cost}}, {}, 0};
  for (int i = 0; i < 9; ++i) total.booleans.push_back({1, solver.add_boolean()});
  for (int i = 0; i < 9; ++i) solver.add_clause({total.booleans[i].literal, total.booleans[(i + 1) % 9].literal});
  discrete::Arithmetic(solver).post_zero(total);
  ASSERT_TRUE(RelaxedSearch(solver, cost).propagate());
  EXPECT_EQ(solver.lower(cost), 5);
}

TEST(Relaxation, RefutesThePigeonholesWithoutADecision) {
  kernel::Solver solver;
  discrete::Arithmetic arithmetic(solver);
  std::vector<Sum> holes(12, Sum{{}, {}, -1});
  for (int pigeon = 0; pigeon <= 12; ++pigeon) {
    std::vector<Lit> places;
    for (Sum& hole : holes) hole.booleans.push_back({1, places.emplace_back(solver.add_boolean())});
    solver.add_clause(places);
  }
  for (const Sum& hole : holes) arithmetic.post_at_most_zero(hole);
  EXPECT_FALSE(RelaxedSearch(solver, std::nullopt).propagate());
  EXPECT_EQ(solver.counters().decisions, 0);
}

}  // namespace
}  // namespace subdef::testing
