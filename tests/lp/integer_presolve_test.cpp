#include "lp/integer_presolve.hpp"

#include "lp/integer/completion.hpp"
#include "lp/integer_presolve/reduction.hpp"
#include "lp/lattice.hpp"
#include "support/random_integer_programs.hpp"

namespace subdef::lp {
namespace {

/// Checks both promises of a Reformulation: it keeps the optimum, and each of its solutions leads back.
void expect_equivalent(const IntegerProgram& original, std::optional<Reformulation> made, unsigned seed) {
  Fraction best = Fraction::infinity();
  if (made) {
    IntegerProgram& problem = made->problem;
    // A real that has become an integer may be too wide to enumerate.
    for (int column = 0; column < problem.program.columns(); ++column) {
      if (problem.is_integer[column] && problem.program.upper[column] - problem.program.lower[column] > 60) return;
    }
    for_each_assignment(problem.program, problem.is_integer, [&](const ExactProgram& fixed) {
      const Fraction cost = exact_optimum(fixed) + problem.offset;
      if (cost == Fraction::infinity()) return;
      best = std::min(best, cost);
      const ExactAnswer back =
          complete_exactly(original.program, original.is_integer, made->way_back.undo(fixed.lower), nullptr);
      ASSERT_EQ(back.status, Status::optimal) << seed;
      ASSERT_TRUE(cost_of(original.program, back.values).centre <= cost) << seed;
    });
  }
  EXPECT_TRUE(best == enumerated_optimum(original)) << seed;
}

TEST(IntegerPresolve, KeepsTheOptimumAndLeadsEverySolutionBack) {
  model::Statistics statistics;
  for (unsigned seed = first_seed(); seed < first_seed() + 400; ++seed) {
    const IntegerProgram problem =
        RandomIntegerProgram(seed, 7, static_cast<int>(seed % 3), 3 + static_cast<int>(seed % 5)).problem;
    expect_equivalent(problem, presolve_integer(problem, true, nullptr, statistics), seed);
  }
  // Few random equations lie within another row and survive the quicker rules.
  for (unsigned seed = 0; seed < 20; ++seed) {
    RandomIntegerProgram random(seed, 7, 0, 1);
    std::vector<Entry<Fraction>> entries;
    Fraction sum;
    for (int column = 0; column < 7; ++column) {
      sum += entries.emplace_back(Entry<Fraction>{column, 1 + column % 3}).value * random.planted[column];
      if (column == 3 || column == 6) random.problem.program.add_row(entries, sum - column / 6, sum);
    }
    expect_equivalent(random.problem, presolve_integer(random.problem, true, nullptr, statistics), seed);
  }
  if (first_seed() > 0) return;
  statistics.erase("presolve_work");
  EXPECT_EQ(statistics.size(), static_cast<std::size_t>(Reduced::count)) << testing::PrintToString(statistics);
}

TEST(Lattice, KeepsTheOptimumAndLeadsEverySolutionBack) {
  int reduced = 0;
  for (unsigned seed = first_seed(); seed < first_seed() + 100; ++seed) {
    RandomIntegerProgram random(seed, 6, static_cast<int>(seed % 2), 2);
    RandomPrograms numbers(seed);
    for (int row = numbers.between(1, 2); row > 0; --row) {
      std::vector<Entry<Fraction>> entries;
      Fraction side = numbers.between(0, 9) == 0;
      for (int column = row; column < 6; ++column) {
        entries.push_back({column, Fraction(numbers.between(1, seed % 3 == 0 ? 1'000'000'000 : 6)) / 7});
        side += entries.back().value * random.planted[column];
      }
      random.problem.program.add_row(entries, side - Fraction(numbers.between(0, 3) / 3) / 2, side);
    }
    std::optional<Reformulation> made = reformulate_over_lattice(random.problem, nullptr);
    reduced += made && made->problem.program.columns() < random.problem.program.columns();
    expect_equivalent(random.problem, std::move(made), seed);
  }
  EXPECT_GT(reduced, 40);
}

}  // namespace
}  // namespace subdef::lp
