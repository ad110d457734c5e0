// Random models with auxiliaries and objectives, and a check of any solver against enumeration.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "support/small_models.hpp"

namespace subdef::testing {

/// Some variables are auxiliary; with `optimise`, there is an objective of several terms.
inline model::Model random_problem(int seed, int variables, int constraints, bool optimise) {
  SmallModels random(seed);
  model::Model model = random.make(variables, constraints, 1 + seed % 2);
  for (model::Variable& variable : model.variables) variable.auxiliary = seed % 3 == 0 && random.between(0, 2) == 0;
  if (!optimise) return model;
  model::Dag& dag = model.dag;
  std::vector<model::ExprId> terms{dag.make(model::Op::quotient, {model.expr(0), model.expr(1)}), dag.integer(7)};
  for (int v = 0; v < variables; ++v) terms.push_back(dag.mul(dag.integer(random.between(-3, 3)), model.expr(v)));
  model.objective = {dag.make(model::Op::add, terms), random.between(0, 1) == 0};
  return model;
}

inline std::set<Point> declared_parts(const model::Model& model, std::vector<Point> points) {
  for (Point& point : points) {
    for (std::size_t v = 0; v < point.size(); ++v) point[v] *= !model.variables[v].auxiliary;
  }
  return {points.begin(), points.end()};
}

inline std::int64_t objective_at(const model::Model& model, const Point& point) {
  model::Evaluator evaluator(model);
  evaluator.load({Proof::exact, point, {}});
  return evaluator.integer(model.objective->expr).value();
}

struct Found {
  model::Outcome outcome;
  std::vector<Point> points;
};

/// `solve` takes a model and a run, and gives an outcome.
template <class Solve>
Found run_search(const model::Model& model, const Options& options, Solve solve) {
  Found found;
  const model::Stop never;
  model::Run run{options, never};
  run.on_solution = [&](const model::Solution& solution) { return found.points.push_back(solution.integers), true; };
  found.outcome = solve(model, run);
  return found;
}

inline Options search_options(const std::string& name, bool all) {
  Options options;
  options.search = name;
  options.all = all;
  return options;
}

/// That a complete search gave every solution, one, or the best, as asked.
inline void expect_right(const model::Model& model, const std::vector<Point>& solutions, bool all, const Found& found) {
  for (const Point& point : found.points) ASSERT_TRUE(std::binary_search(solutions.begin(), solutions.end(), point));
  const Status wanted = solutions.empty() ? Status::unsatisfiable
                        : model.objective ? Status::optimal
                                          : Status::satisfied;
  ASSERT_EQ(found.outcome.status, wanted);
  if (solutions.empty()) return;
  if (model.objective) {
    std::set<std::int64_t> values;
    for (const Point& point : solutions) values.insert(objective_at(model, point));
    const std::int64_t best = model.objective->maximize ? *values.rbegin() : *values.begin();
    ASSERT_EQ(objective_at(model, found.points.back()), best);
    ASSERT_EQ(found.outcome.integer_objective, (domain::IntRange{best, best}));
  } else if (all) {
    ASSERT_TRUE(found.outcome.complete);
    ASSERT_EQ(found.points.size(), declared_parts(model, solutions).size());
    ASSERT_EQ(declared_parts(model, found.points), declared_parts(model, solutions));
  } else {
    ASSERT_EQ(found.points.size(), 1U);
  }
}

inline model::Model queens(int n) {
  model::Model model;
  for (int i = 0; i < n; ++i) model.add_integer({1, n});
  for (const int slope : {0, 1, -1}) {
    std::vector<model::ExprId> lines;
    for (int i = 0; i < n; ++i)
      lines.push_back(model.dag.add(model.expr(i), model.dag.integer(std::int64_t{slope} * i)));
    model.require(model.dag.make(model::Op::all_different, {model.dag.list(lines)}));
  }
  return model;
}

/// Colourings of a ring, of which there are (colours - 1)^n + (-1)^n (colours - 1).
inline model::Model ring(int n, int colours) {
  model::Model model;
  for (int i = 0; i < n; ++i) model.add_integer({1, colours});
  for (int i = 0; i < n; ++i) model.require(model.dag.ne(model.expr(i), model.expr((i + 1) % n)));
  return model;
}

}  // namespace subdef::testing
