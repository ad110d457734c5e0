#include "engine/solve.hpp"

#include "api/answers.hpp"
#include "api/question.hpp"
#include "engine/narrow.hpp"

namespace subdef {

Result Model::solve(const Options& options) const {
  if (has_objective() && !options.all && options.max_solutions <= 1) return solve(options, {});
  std::vector<Solution> solutions;
  Result result = solve(options, [&](const Solution& solution) {
    solutions.push_back(solution);
    return true;
  });
  result.solutions = std::move(solutions);
  return result;
}

Result Model::solve(const Options& options, const std::function<bool(const Solution&)>& on_solution) const {
  detail::Question question(options);
  std::vector<Solution> last;
  question.run().on_solution = [&](const model::Solution& found) {
    const interval::RoundNearest for_the_user;
    last.resize(1);
    last[0] = detail::present(*state_, found);
    return !on_solution || on_solution(last[0]);
  };
  Result result = detail::present(*state_, engine::solve(state_->model, question.run()));
  result.solutions = std::move(last);
  question.finish(result.statistics, result.notes, result.complete);
  return result;
}

Narrowing Model::narrow(const Options& options) const {
  detail::Question question(options);
  Narrowing narrowing = detail::present(*state_, engine::narrow(state_->model, question.run()));
  question.finish(narrowing.statistics, narrowing.notes, narrowing.status == Status::unsatisfiable);
  return narrowing;
}

}  // namespace subdef
