#include "structure/answers.hpp"

#include <algorithm>

namespace subdef::structure {

using domain::Wide;
using Form = Formula::Value::Form;

Answers::Answers(const model::Model& model, const model::Run& run, bool may_repeat) : model_(model), run_(run) {
  const auto is_auxiliary = [](const model::Variable& variable) { return variable.auxiliary; };
  if (model.objective) {
    objective_.emplace(model.dag, model.objective->expr, run.options.eq_tolerance);
  } else if (run.wants_many() &&
             (may_repeat || std::any_of(model.variables.begin(), model.variables.end(), is_auxiliary))) {
    seen_.emplace();
  }
}

bool Answers::offer(std::vector<std::int64_t> point) {
  if (objective_) {
    const Formula::Value& value = objective_->evaluate([&](model::VarId v) {
      return domain::IntRange{point[v], point[v]};
    });
    if (value.form != Form::integer) {
      if (value.form != Form::undefined) doubt();
      return true;
    }
    const Wide cost = model_.objective->maximize ? -Wide{value.whole} : value.whole;
    if (best_ && cost >= *best_) return true;
    best_ = cost;
  } else if (seen_) {
    std::vector<std::int64_t> declared;
    for (std::size_t v = 0; v < point.size(); ++v) {
      if (!model_.variables[v].auxiliary) declared.push_back(point[v]);
    }
    if (!seen_->insert(std::move(declared)).second) return true;
  }
  ++count_;
  const std::uint64_t limit = run_.options.max_solutions;
  if (!run_.on_solution({Proof::exact, std::move(point), {}})) return false;
  return objective_ ? limit <= 1 || count_ < limit : run_.wants_many() && count_ != limit;
}

Range Answers::objective_range(bool proved) const {
  if (!best_) return {};
  const domain::WideSet costs(proved ? *best_ : -domain::kInfinity<Wide>, *best_);
  const domain::RealSet range = enclose(model_.objective->maximize ? negate(costs) : costs);
  return {range.min(), range.max()};
}

void Answers::show_progress(std::uint64_t nodes) const { run_.on_progress({nodes, count_, objective_range(false)}); }

model::Outcome Answers::finish(bool exhausted, model::Statistics statistics) const {
  model::Outcome outcome;
  outcome.statistics = std::move(statistics);
  outcome.complete = exhausted && !doubted_;
  if (doubted_) outcome.notes.emplace_back("some values were left out because doubles or 64 bits cannot judge them");
  if (count_ == 0) {
    outcome.status = outcome.complete ? Status::unsatisfiable : Status::unknown;
    return outcome;
  }
  outcome.status = objective_ && outcome.complete ? Status::optimal : Status::satisfied;
  if (!objective_) return outcome;
  outcome.objective = objective_range(outcome.complete);
  const auto best = static_cast<std::int64_t>(*best_);
  const std::int64_t least = outcome.complete ? best : domain::kMinInt;
  outcome.integer_objective =
      model_.objective->maximize ? domain::IntRange{-best, -least} : domain::IntRange{least, best};
  return outcome;
}

}  // namespace subdef::structure
