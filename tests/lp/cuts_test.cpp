#include "lp/cuts.hpp"

#include "lp/cuts/separators.hpp"
#include "support/random_integer_programs.hpp"

namespace subdef::lp {
namespace {

/// Whether no solution with these integers passes the cut.
bool keeps_cut(ExactProgram& fixed, const Cut& cut) {
  Fraction most;
  std::fill(fixed.cost.begin(), fixed.cost.end(), 0);
  for (const auto& [column, value] : cut.entries) {
    fixed.cost[column] = Fraction::of_double(-value);
    most -= fixed.cost[column] * (value > 0 ? fixed.upper : fixed.lower)[column];
  }
  return most <= Fraction::of_double(cut.side) || -exact_optimum(fixed) <= Fraction::of_double(cut.side);
}

/// Of a few rounds.
std::vector<SharedCut> cuts_of(const IntegerProgram& problem, model::Statistics& statistics) {
  const Program program = relax(problem.program, problem.is_integer).value().program;
  std::vector<SharedCut> all;
  if (!std::equal(program.lower.begin(), program.lower.end(), program.upper.begin(), std::less_equal())) return all;
  Simplex simplex(program);
  Cuts cuts(program, problem.is_integer, nullptr);
  for (int round = 0; round < 4 && simplex.reoptimise() == Status::optimal; ++round) {
    for (const SharedCut& cut : cuts.separate(simplex, program.lower, program.upper, CutEffort::full)) {
      simplex.add_row(cut->entries, -kInfinity, cut->side);
      all.push_back(cut);
    }
  }
  cuts.add_statistics(statistics);
  return all;
}

void expect_every_separator(model::Statistics& statistics, double least) {
  if (first_seed() > 0) return;
  for (const Separator& separator : kSeparators)
    EXPECT_GE(statistics[std::string(separator.name) + "_cuts"], least) << separator.name;
}

TEST(Cuts, LoseNoEnumeratedSolution) {
  model::Statistics statistics;
  for (unsigned seed = first_seed(); seed < first_seed() + 400; ++seed) {
    IntegerProgram problem = RandomIntegerProgram(seed, 6, static_cast<int>(seed % 5), 4).problem;
    const std::vector<SharedCut> cuts = cuts_of(problem, statistics);
    if (cuts.empty()) continue;
    for_each_assignment(problem.program, problem.is_integer, [&](ExactProgram& fixed) {
      for (const SharedCut& cut : cuts) ASSERT_TRUE(keeps_cut(fixed, *cut)) << seed;
    });
  }
  expect_every_separator(statistics, 1);
}

TEST(Cuts, KeepThePlantedPointOfLargerPrograms) {
  model::Statistics statistics;
  for (unsigned seed = first_seed(); seed < first_seed() + 300; ++seed) {
    const RandomIntegerProgram random(seed, 30, static_cast<int>(seed % 3) * 8, 18);
    if (!random.is_planted) continue;
    for (const SharedCut& cut : cuts_of(random.problem, statistics)) {
      Fraction sum;
      for (const auto& [column, value] : cut->entries) sum += Fraction::of_double(value) * random.planted[column];
      ASSERT_TRUE(sum <= Fraction::of_double(cut->side)) << seed;
    }
  }
  expect_every_separator(statistics, 10);
}

TEST(Cuts, ComeBackFromThePool) {
  Program program;
  for (int column = 0; column < 3; ++column) program.add_column(0, 1, -1);
  for (int row = 0; row < 3; ++row)
    program.add_row(std::vector<Entry<double>>{{row, 1}, {(row + 1) % 3, 1}}, -kInfinity, 1);
  Simplex simplex(program);
  ASSERT_EQ(simplex.solve(), Status::optimal);
  Cuts cuts(program, {true, true, true}, nullptr);
  EXPECT_TRUE(cuts.separate(simplex, program.lower, program.upper, CutEffort::pool).empty());
  const std::vector<SharedCut> found = cuts.separate(simplex, program.lower, program.upper, CutEffort::full);
  ASSERT_EQ(found.size(), 1U);
  EXPECT_EQ(found[0]->entries.size(), 3U);
  EXPECT_EQ(cuts.separate(simplex, program.lower, program.upper, CutEffort::pool), found);
}

}  // namespace
}  // namespace subdef::lp
