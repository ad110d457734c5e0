#include <gtest/gtest.h>

#include "search/real/solve.hpp"

namespace subdef::search {
namespace {

TEST(Stopping, ASumOfBlocksOutlivesAStopWhileABlockIsCompiled) {
  model::Model model;
  model::Dag& dag = model.dag;
  std::vector<model::ExprId> xs;
  for (int block = 0; block < 3; ++block) {
    xs.push_back(model.expr(model.add_real(Range{1, 2})));
    std::vector<model::ExprId> terms;
    for (int k = 1; k <= 3000; ++k) terms.push_back(dag.make(model::Op::sqrt, {dag.add(xs.back(), dag.integer(k))}));
    model.require(dag.le(dag.integer(1), dag.make(model::Op::add, terms)));
  }
  model.objective = {dag.make(model::Op::add, xs)};
  for (int reports = 0; reports < 3; ++reports) {
    model::Stop stop;
    if (reports == 0) stop.request();
    model::Run run{{}, stop};
    run.on_progress = [&, left = reports](const Progress&) mutable { --left > 0 ? void() : stop.request(); };
    const model::Outcome outcome = solve_reals(model, run);
    EXPECT_NE(outcome.status, Status::unsatisfiable);
    EXPECT_TRUE(outcome.objective->lower <= 3 && outcome.objective->upper >= 3);
  }
}

}  // namespace
}  // namespace subdef::search
