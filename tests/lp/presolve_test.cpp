#include "lp/presolve.hpp"

#include "lp/weak_bound.hpp"
#include "support/random_programs.hpp"

namespace subdef::lp {
namespace {

/// Sparse, with small entries and a repeated row, so that every rule finds work.
ExactProgram reducible_program(unsigned seed) {
  RandomPrograms random(seed);
  ExactProgram program = random.program(
      {random.between(1, 10), random.between(1, 9), random.between(15, 50), seed % 4 == 0 ? 9 : 0, true});
  std::vector<Entry<Fraction>> copy(program.matrix[0].begin(), program.matrix[0].end());
  for (Entry<Fraction>& entry : copy) entry.value = entry.value * -3;
  const int first = program.columns();
  program.add_row(copy, program.upper[first] * -3 + random.between(-1, 1), program.lower[first] * -3 + 1);
  return program;
}

TEST(Presolve, KeepsTheStatusAndGivesBackAnOptimalBasis) {
  int optimal = 0, lines_before = 0, lines_after = 0;
  for (unsigned seed = 0; seed < 2000; ++seed) {
    const ExactProgram program = reducible_program(seed);
    const Presolved presolved(program, nullptr);
    const ExactAnswer reduced = solve_exactly(presolved.program(), {}, nullptr);
    ASSERT_EQ(reduced.status, solve_exactly(program, {}, nullptr).status) << seed;
    lines_before += program.variables();
    lines_after += presolved.program().variables();
    if (reduced.status != Status::optimal || seed % 4 == 0) continue;
    std::vector<double> costs;
    for (const Ball& cost : reduced.reduced_costs) costs.push_back(cost.centre.to_double());
    const SparseMatrix<Fraction> columns = columns_by_variable(program);
    const Vertex vertex(program, columns, presolved.restore(reduced.basis, costs), kUsualPrecision, nullptr);
    ASSERT_EQ(vertex.is_feasible(vertex.values()), Verdict::yes) << seed;
    ASSERT_EQ(vertex.is_optimal(vertex.reduced_costs(program.cost)), Verdict::yes) << seed;
    ++optimal;
  }
  EXPECT_GT(optimal, 500);
  EXPECT_LT(3 * lines_after, lines_before);
}

TEST(Presolve, EveryAnswerHasACertificateForTheOriginal) {
  for (unsigned seed = 0; seed < 500; ++seed) {
    const ExactProgram program = reducible_program(seed);
    ASSERT_TRUE(CertificateCheck(program).accepts(presolve_and_solve(program, nullptr))) << seed;
  }
}

TEST(Presolve, AStoppedSolveStillGivesABound) {
  int finite = 0;
  model::Stop stop;
  stop.request();
  for (unsigned seed = 0; seed < 200; ++seed) {
    const ExactProgram program = RandomPrograms(seed).program({6, 5, 60, static_cast<int>(seed % 10), true});
    const ExactAnswer answer = presolve_and_solve(program, nullptr), stopped = presolve_and_solve(program, &stop);
    if (answer.status != Status::optimal || stopped.status != Status::stopped) continue;
    const double bound = weak_bound(program, stopped.multipliers);
    EXPECT_TRUE(Fraction::of_double(bound) <= cost_of(program, answer.values).centre) << seed;
    finite += std::isfinite(bound);
  }
  EXPECT_GT(finite, 30);
}

}  // namespace
}  // namespace subdef::lp
