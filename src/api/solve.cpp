#include "preferences/solve.hpp"

#include <algorithm>

#include "api/answers.hpp"
#include "api/presenter.hpp"
#include "api/question.hpp"
#include "engine/narrow.hpp"
#include "presolve/real/redundancy_note.hpp"
#include "search/real/near_miss.hpp"

namespace subdef {
namespace {

/// An index that is out of range makes a constraint false, and "unsatisfiable" alone would hide such a slip.
void note_false_constraint(const model::Model& model, std::vector<std::string>& notes) {
  for (const model::Constraint& constraint : model.constraints) {
    if (constraint.condition != model::Dag::kFalse) continue;
    const Diagnostic place = model.sources.diagnose(constraint.origin.position, {});
    if (place.line == 0) continue;
    const auto is_here = [&](const Diagnostic& each) { return each.line == place.line && each.file == place.file; };
    if (std::ranges::any_of(model.warnings, is_here)) return;
    const std::string scope = model.describe_scope(constraint.origin.scope);
    notes.push_back(place.file + ":" + std::to_string(place.line) + (scope.empty() ? "" : " (" + scope + ")") +
                    (constraint.is_domain ? " leaves a variable no value"
                                          : " is false whatever the variables are, or has an index out of range"));
    return;
  }
}

}  // namespace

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
  detail::Question question(options, *state_);
  detail::Presenter presenter(*state_, question.run());
  std::vector<Solution> last;
  question.run().on_solution = [&](const model::Solution& found) {
    const interval::RoundNearest for_the_user;
    last.resize(1);
    last[0] = presenter(found);
    return !on_solution || on_solution(last[0]);
  };
  Result result = detail::present(*state_, preferences::solve(state_->model, question.run()));
  result.solutions = std::move(last);
  note_false_constraint(state_->model, result.notes);
  if (result.status == Status::unsatisfiable) search::note_near_miss(state_->model, question.run(), result.notes);
  if (!result.solutions.empty() && options.eq_tolerance == 0 && !question.run().stop.requested())
    presolve::note_linear_combinations(state_->model, result.notes);
  question.finish(result.statistics, result.notes, result.complete);
  return result;
}

Narrowing Model::narrow(const Options& options) const {
  detail::Question question(options);
  Narrowing narrowing = detail::present(*state_, engine::narrow(state_->model, question.run()));
  note_false_constraint(state_->model, narrowing.notes);
  question.finish(narrowing.statistics, narrowing.notes, narrowing.status == Status::unsatisfiable);
  return narrowing;
}

}  // namespace subdef
