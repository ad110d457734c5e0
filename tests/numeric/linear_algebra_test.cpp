// Each solver's answer is checked against the optimality conditions, which need no second solver.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "numeric/algebra/dense_simplex.hpp"
#include "numeric/algebra/sparse_lu.hpp"
#include "numeric/local/least_distance.hpp"

namespace subdef::numeric {
namespace {

using Vector = std::vector<double>;

/// Small whole numbers, a third of them zero, so that ties and degenerate vertices are common.
Vector random_vector(std::mt19937& random, std::size_t size) {
  Vector values(size);
  for (double& value : values) value = random() % 3 == 0 ? 0 : static_cast<int>(random() % 9) - 4;
  return values;
}

double dot(const Vector& a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

std::vector<SparseLu::Entry> sparse(const Vector& row) {
  std::vector<SparseLu::Entry> entries;
  for (std::uint32_t j = 0; j < row.size(); ++j) {
    if (row[j] != 0) entries.push_back({j, row[j]});
  }
  return entries;
}

struct Program {
  std::vector<Vector> rows;
  Vector lower, upper, least, most;

  double dual_bound(Vector costs, std::span<const double> multipliers) const {
    double bound = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (multipliers[i] <= 0 && upper[i] == HUGE_VAL) continue;
      bound += multipliers[i] * (multipliers[i] > 0 ? lower[i] : upper[i]);
      for (std::size_t j = 0; j < costs.size(); ++j) costs[j] -= multipliers[i] * rows[i][j];
    }
    for (std::size_t j = 0; j < costs.size(); ++j) bound += std::min(costs[j] * least[j], costs[j] * most[j]);
    return bound;
  }
};

TEST(Simplex, EveryWarmStartEndsWithACertificate) {
  std::mt19937 random(7);
  int optimal = 0, infeasible = 0;
  for (int trial = 0; trial < 400; ++trial) {
    const std::size_t size = 1 + random() % 12;
    Program program = {{}, {}, {}, Vector(size, -1), Vector(size, 1)};
    Simplex simplex;
    simplex.reset(size);
    for (int change = 0; change < 12; ++change) {
      const double side = static_cast<int>(random() % 7) - 4;
      program.rows.push_back(random_vector(random, size));
      program.lower.push_back(side);
      program.upper.push_back(random() % 4 == 0 ? side : HUGE_VAL);
      simplex.add_row(program.rows.back(), side, program.upper.back());
      const std::size_t column = random() % size;
      program.most[column] = std::max(program.least[column], program.most[column] - 0.5);
      simplex.set_bounds(column, program.least[column], program.most[column]);
      const Vector costs = random_vector(random, size);
      simplex.set_costs(costs);

      const Simplex::Result result = simplex.solve(1000);
      if (result == Simplex::Result::infeasible) {
        EXPECT_GT(program.dual_bound(Vector(size), simplex.multipliers()), 0) << trial;
        ++infeasible;
        break;
      }
      ASSERT_EQ(result, Simplex::Result::optimal) << trial;
      ++optimal;
      Vector x;
      for (std::size_t j = 0; j < size; ++j) {
        x.push_back(simplex.value(j));
        EXPECT_NEAR(x[j], std::clamp(x[j], program.least[j], program.most[j]), 1e-8) << trial;
      }
      for (std::size_t i = 0; i < program.rows.size(); ++i) {
        const double value = dot(program.rows[i], x);
        EXPECT_NEAR(value, std::clamp(value, program.lower[i], program.upper[i]), 1e-8) << trial;
      }
      EXPECT_NEAR(simplex.objective(), dot(costs, x), 1e-8) << trial;
      EXPECT_NEAR(program.dual_bound(costs, simplex.multipliers()), dot(costs, x), 1e-7) << trial;
    }
  }
  EXPECT_GT(optimal, 1000);
  EXPECT_GT(infeasible, 100);
}

TEST(SparseLu, SolvesWithTheRegularPartOfAnyMatrix) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 300; ++trial) {
    const std::size_t columns = 1 + random() % (trial % 50 == 0 ? 100 : 8);
    SparseLu lu;
    lu.reset(Vector(columns, 1));
    std::vector<Vector> kept;
    for (std::size_t rows = 1 + random() % (columns + 2); rows > 0; --rows) {
      const Vector row = random_vector(random, columns);
      if (lu.add_row(sparse(row))) kept.push_back(row);
      if (columns <= 8) {
        EXPECT_FALSE(lu.add_row(sparse(row))) << trial;
      }
    }
    lu.finish();
    const Vector wanted = random_vector(random, kept.size());
    Vector x = wanted, y = wanted;
    lu.solve(x);
    lu.solve_transposed(y);
    for (std::size_t i = 0; i < kept.size(); ++i) {
      double by_row = 0, by_column = 0;
      for (std::size_t k = 0; k < kept.size(); ++k) {
        by_row += kept[i][lu.column(k)] * x[k];
        by_column += kept[k][lu.column(i)] * y[k];
      }
      EXPECT_NEAR(by_row, wanted[i], 1e-8) << trial;
      EXPECT_NEAR(by_column, wanted[i], 1e-8) << trial;
    }
  }
}

TEST(LeastDistance, MeetsTheOptimalityConditions) {
  std::mt19937 random(5);
  for (int trial = 0; trial < 500; ++trial) {
    const std::size_t size = 1 + random() % 10;
    const Vector feasible = random_vector(random, size);
    Program program;
    LeastDistance solver;
    solver.reset(size);
    for (std::size_t rows = random() % 16; rows > 0; --rows) {
      const Vector& row = program.rows.emplace_back(random_vector(random, size));
      program.lower.push_back(dot(row, feasible) - random() % 3);
      program.upper.push_back(dot(row, feasible) + random() % 3);
      solver.add_row(sparse(row), program.lower.back(), program.upper.back());
    }
    ASSERT_TRUE(solver.solve()) << trial;

    const std::span<const double> x = solver.solution();
    Vector residual(x.begin(), x.end());
    for (std::size_t i = 0; i < program.rows.size(); ++i) {
      const double value = dot(program.rows[i], x), multiplier = solver.multiplier(i);
      const double lower = multiplier < -1e-9 ? program.upper[i] : program.lower[i];
      const double upper = multiplier > 1e-9 ? program.lower[i] : program.upper[i];
      EXPECT_NEAR(value, std::clamp(value, lower, upper), 1e-7) << trial;
      for (std::size_t j = 0; j < size; ++j) residual[j] -= multiplier * program.rows[i][j];
    }
    for (const double part : residual) EXPECT_NEAR(part, 0, 1e-6) << trial;
  }
}

}  // namespace
}  // namespace subdef::numeric
