#include "lp/branch_and_cut.hpp"

#include <climits>

#include "lp/integer/divisibility.hpp"
#include "support/random_integer_programs.hpp"

namespace subdef::lp {
namespace {

/// Checks each solution from the definitions, and returns the last one's cost.
Fraction solved_cost(const IntegerProgram& problem, model::Statistics& statistics) {
  const ExactProgram& program = problem.program;
  Fraction found = Fraction::infinity();
  IntegerQuestion question{program, problem.is_integer};
  question.on_solution = [&](const std::vector<Ball>& values) {
    ExactProgram fixed = program;
    for (int column = 0; column < program.columns(); ++column) {
      const Fraction& value = fixed.lower[column] = fixed.upper[column] = values[column].centre;
      EXPECT_TRUE(value >= program.lower[column] && value <= program.upper[column]);
      EXPECT_TRUE(value.is_integer() || !problem.is_integer[column]);
    }
    const Fraction cost = cost_of(program, values).centre;
    EXPECT_TRUE(may_be_feasible(fixed) && cost < found);
    found = cost;
    return true;
  };
  const IntegerAnswer answer = branch_and_cut(question).value();
  EXPECT_TRUE(answer.is_complete && answer.bound <= found);
  for (const auto& [name, value] : answer.statistics) statistics[name] += value;
  return answer.is_unbounded ? -Fraction::infinity() : found;
}

/// Costs that differ by less than their last places count as equal.
bool is_same_cost(const Fraction& found, const Fraction& optimum) {
  return found == optimum || (found.is_finite() && found > optimum && (found - optimum).to_double() < 1e-13);
}

TEST(BranchAndCut, AgreesWithEnumeration) {
  model::Statistics statistics;
  int feasible = 0;
  for (unsigned seed = first_seed(); seed < first_seed() + 300; ++seed) {
    SCOPED_TRACE(seed);
    const IntegerProgram problem = RandomIntegerProgram(seed, 7, static_cast<int>(seed % 5), 5).problem;
    const Fraction optimum = enumerated_optimum(problem);
    ASSERT_TRUE(is_same_cost(solved_cost(problem, statistics), optimum));
    feasible += optimum.is_finite();
  }
  EXPECT_GT(feasible, 250);
  EXPECT_LT(feasible, 300);
}

TEST(BranchAndCut, NeverMissesThePlantedPointOfLargerPrograms) {
  model::Statistics statistics;
  for (unsigned seed = first_seed(); seed < first_seed() + 150; ++seed) {
    SCOPED_TRACE(seed);
    RandomIntegerProgram random(seed, 40, static_cast<int>(seed % 3) * 8, 25);
    if (!random.is_planted) continue;
    const IntegerProgram& problem = random.problem;
    Fraction planted_cost;
    for (int column = 0; column < problem.program.columns(); ++column)
      planted_cost += problem.program.cost[column] * random.planted[column];
    EXPECT_TRUE(solved_cost(problem, statistics) <= planted_cost + Fraction(1) / 1'000'000'000);
  }
  EXPECT_GT(statistics["cuts"], 100);
}

/// Two knapsack rows whose profits follow their weights, which takes a tree of some size.
TEST(BranchAndCut, AgreesWithDynamicProgramming) {
  constexpr int kItems = 40, kCapacity = 110;
  model::Statistics statistics;
  for (unsigned seed = first_seed(); seed < first_seed() + 25; ++seed) {
    RandomPrograms random(seed);
    IntegerProgram problem;
    std::vector<Entry<Fraction>> rows[2];
    int best[kCapacity + 1][kCapacity + 1] = {};
    for (int item = 0; item < kItems; ++item) {
      const int a = random.between(1, 40), b = random.between(1, 40), profit = 10 * (a + b) + random.between(0, 30);
      problem.program.add_column(0, 1, -profit);
      problem.is_integer.push_back(true);
      rows[0].push_back({item, a}), rows[1].push_back({item, b});
      for (int i = kCapacity; i >= a; --i) {
        for (int j = kCapacity; j >= b; --j) best[i][j] = std::max(best[i][j], best[i - a][j - b] + profit);
      }
    }
    for (const auto& row : rows) problem.program.add_row(row, -Fraction::infinity(), kCapacity);
    EXPECT_TRUE(solved_cost(problem, statistics) == -best[kCapacity][kCapacity]) << seed;
  }
  for (const char* name : {"restarts", "rounding_solutions", "diving_solutions", "rens_solutions", "rins_solutions",
                           "strong_branching_work", "clause_deductions"})
    EXPECT_GT(statistics[name], 0) << name;
}

/// Jobs on one machine, ordered by big-M rows over reals without an upper bound: most nodes end in a conflict.
TEST(BranchAndCut, AgreesWithEveryOrderOfJobs) {
  constexpr int kJobs = 6, kLong = 200;
  model::Statistics statistics;
  for (unsigned seed = first_seed(); seed < first_seed() + 12; ++seed) {
    RandomPrograms random(seed);
    IntegerProgram problem;
    ExactProgram& program = problem.program;
    std::vector<int> order, release, length, weight;
    for (int job = 0; job < kJobs; ++job) {
      order.push_back(program.add_column(release.emplace_back(random.between(0, 20)), Fraction::infinity(),
                                         weight.emplace_back(random.between(1, 9))));
      length.push_back(random.between(1, 12));
    }
    for (int pair = 0; pair < kJobs * (kJobs - 1) / 2; ++pair) program.add_column(0, 1);
    problem.is_integer.assign(program.columns(), true);
    std::fill_n(problem.is_integer.begin(), kJobs, false);
    for (int a = 0, is_first = kJobs; a < kJobs; ++a) {
      for (int b = 0; b < a; ++b, ++is_first) {
        program.add_row(std::vector<Entry<Fraction>>{{a, 1}, {b, -1}, {is_first, kLong}}, length[b], kLong - length[a]);
      }
    }
    int best = INT_MAX;
    do {
      int time = 0, cost = 0;
      for (const int job : order) time = std::max(time, release[job]), cost += weight[job] * time, time += length[job];
      best = std::min(best, cost);
    } while (std::next_permutation(order.begin(), order.end()));
    EXPECT_TRUE(solved_cost(problem, statistics) == best) << seed;
  }
  EXPECT_GT(statistics["clause_deductions"], 0);
}

IntegerProgram coins(const std::vector<int>& values, std::int64_t amount, const Fraction& fewest, int cost) {
  IntegerProgram problem;
  std::vector<Entry<Fraction>> entries;
  for (const int value : values)
    entries.push_back({problem.program.add_column(fewest, Fraction::infinity(), cost), value});
  problem.program.add_row(entries, Fraction::of_integer(amount), Fraction::of_integer(amount));
  problem.is_integer.assign(values.size(), true);
  return problem;
}

/// The amount is the largest that the coins cannot pay: Cornuejols, Urbaniak, Weismantel and Wolsey, "Decomposition of
/// integer programs and of generating sets".
TEST(BranchAndCut, DecidesHardEquationsOverALattice) {
  const std::vector<int> values{12223, 12224, 36674, 61119, 85569};
  model::Statistics statistics;
  EXPECT_TRUE(solved_cost(coins(values, 89'643'481, 0, 0), statistics) == Fraction::infinity());
  EXPECT_TRUE(solved_cost(coins(values, 89'643'482, 0, 0), statistics) == 0);
  EXPECT_TRUE(solved_cost(coins({100'003, 200'009, 300'011}, 9'234'567'891, 0, 1), statistics) == 36'643);
  EXPECT_TRUE(solved_cost(coins({600'001, 1'000'003, 1'500'007}, 1, -Fraction::infinity(), 0), statistics) == 0);
  EXPECT_GT(statistics["lattice_reformulations"], 0);
}

TEST(BranchAndCut, DecidesAnUnboundedRelaxation) {
  model::Statistics statistics;
  EXPECT_TRUE(solved_cost(coins({3, -2}, 1, 0, -1), statistics) == -Fraction::infinity());
  IntegerProgram odd = coins({4, -2, 1}, 1, 0, -1);
  odd.program.upper[2] = Fraction(1) / 2;
  odd.is_integer[2] = false;
  EXPECT_TRUE(solved_cost(odd, statistics) == Fraction::infinity());
}

TEST(Divisibility, NeverRefutesAPlantedPointAndSeesParity) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    RandomPrograms random(seed);
    ExactProgram program;
    std::vector<int> point;
    for (int column = 0; column < 5; ++column) {
      program.add_column(-Fraction::infinity(), Fraction::infinity());
      point.push_back(random.between(-9, 9));
    }
    std::vector<Entry<Fraction>> entries;
    int side = 0;
    for (int row = random.between(1, 4); row > 0; --row) {
      entries.clear();
      side = 0;
      for (int column = 0; column < 5; ++column) {
        const int entry = random.between(-6, 6);
        if (entry != 0) entries.push_back({column, entry});
        side += entry * point[column];
      }
      program.add_row(entries, side, side);
    }
    EXPECT_FALSE(is_refuted_by_divisibility(program, std::vector<char>(5, true), nullptr)) << seed;
    if (entries.empty()) continue;
    entries[0].value = entries[0].value * 3;
    program.add_row(entries, side + 1, side + 1);
    EXPECT_TRUE(is_refuted_by_divisibility(program, std::vector<char>(5, true), nullptr)) << seed;
  }
}

}  // namespace
}  // namespace subdef::lp
