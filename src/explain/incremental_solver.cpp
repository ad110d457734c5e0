#include "explain/incremental_solver.hpp"

#include <algorithm>
#include <stdexcept>

#include "lowering/lowering.hpp"
#include "model/evaluate.hpp"
#include "model/relay.hpp"
#include "relaxation/relaxation.hpp"
#include "search/discrete/cdcl.hpp"
#include "search/discrete/solve.hpp"

namespace subdef::explain {
namespace {

using domain::kMinInt;
using kernel::Wide;
using model::ExprId;
using search::Answer;

/// For a demand to improve by more than 1. More succeed more often, and waste more where the demand is too high.
constexpr std::uint64_t kConflictsPerLeap = 100;

}  // namespace

class IncrementalSolver::State {
 public:
  State(model::Model& model, std::span<const ExprId> lasting, const model::Run& run)
      : model_(model), lasting_(lasting.begin(), lasting.end()), solver_(&stop_), lowering_(model, solver_) {
    const model::Relay relay(run.stop, stop_);
    struct Lend {
      std::vector<model::Constraint>& constraints;
      std::vector<model::Constraint> own;
      ~Lend() { constraints = std::move(own); }
    } const lend{model.constraints, std::exchange(model.constraints, {})};
    for (const ExprId condition : lasting) model.require(condition);
    if (!lowering_.load(stop_)) return;
    if (model.objective) {
      const kernel::View value = lowering_.defined_view(model.objective->expr);
      objective_ = model.objective->maximize ? -value : value;
    }
    search_.emplace(solver_, lowering_.plan(), plain_run(run, stop_));
    search_->relaxation = &relaxation_.emplace(
        solver_, plain_run(run, stop_), objective_ ? std::optional(relaxation::Operand{*objective_}) : std::nullopt);
    if (objective_) search_->brancher().set_objective(*objective_);
  }

  bool is_spent() const { return !search_ || stop_.requested() || solver_.interrupted() || solver_.overflowed(); }

  void rely_on_relaxation() {
    if (relaxation_) relaxation_->lift_limit();
  }

  void require(ExprId condition) {
    if (!search_) return;
    solver_.backtrack(0);
    lasting_.push_back(condition);
    const kernel::Outline::Recording for_relaxation(solver_.outline(), true);
    lowering_.require(condition);
  }

  Conflict solve(std::span<const ExprId> assumptions, const model::Run& run, std::uint64_t budget) {
    Conflict result;
    if (!search_) return result;
    const model::Relay relay(run.stop, stop_);
    const Answer answer = search_->solve(facts(assumptions), budget);
    if (answer == Answer::found) {
      result.status = Status::satisfied;
      result.solution = solution(assumptions);
    } else if (answer == Answer::refuted && !solver_.overflowed()) {
      result.status = Status::unsatisfiable;
      result.members = search_->core();
    }
    return result;
  }

  /// Each better solution is demanded by one more assumption. While they come easily, the demanded gain doubles.
  model::Outcome optimise(std::span<const ExprId> assumptions, const model::Run& run) {
    model::Outcome outcome;
    if (!search_) return outcome;
    const model::Relay relay(run.stop, stop_);
    const std::uint64_t conflicts_before = search_->conflicts();
    kernel::Facts assumed = facts(assumptions);
    std::optional<std::int64_t> best;
    Answer answer = search_->solve(assumed);
    for (Wide gain = 1; answer == Answer::found || (gain > 1 && answer != Answer::stopped);) {
      if (answer == Answer::found) {
        outcome.status = Status::satisfied;
        gain = best ? 2 * gain : 1;
        if (objective_) best = solver_.lower(*objective_);
        search_->brancher().remember();
        if (!run.on_solution(solution(assumptions)) || !objective_ || best == kMinInt) break;
      } else {
        gain = std::max<Wide>(gain / 4, 1);
      }
      gain = std::min(gain, Wide{*best} - kMinInt);
      assumed.resize(assumptions.size());
      assumed.push_back(at_most(*objective_, static_cast<std::int64_t>(*best - gain)));
      answer = search_->solve(assumed, gain > 1 ? kConflictsPerLeap : kNoBudget);
    }
    outcome.complete = answer == Answer::refuted && !solver_.overflowed();
    if (outcome.complete) outcome.status = best ? Status::optimal : Status::unsatisfiable;
    if (best) {
      const std::int64_t bound = outcome.complete       ? *best
                                 : solver_.overflowed() ? kMinInt
                                                        : solver_.root_lower(*objective_);
      outcome.integer_objective =
          model_.objective->maximize ? domain::IntRange{-*best, -bound} : domain::IntRange{bound, *best};
      outcome.objective = search::enclose_integers(*outcome.integer_objective);
    }
    outcome.statistics["conflicts"] = static_cast<double>(search_->conflicts() - conflicts_before);
    return outcome;
  }

 private:
  kernel::Facts facts(std::span<const ExprId> assumptions) {
    solver_.backtrack(0);
    const kernel::Outline::Recording for_relaxation(solver_.outline(), true);
    kernel::Facts assumed;
    for (const ExprId assumption : assumptions) assumed.push_back(lowering_.guarantee(assumption));
    return assumed;
  }

  model::Solution solution(std::span<const ExprId> assumptions) const {
    model::Solution found;
    for (model::VarId v = 0; v < model_.variables.size(); ++v) found.integers.push_back(lowering_.value(v));
    model::Evaluator evaluator(model_);
    evaluator.load(found);
    const auto fails = [&](ExprId condition) { return evaluator.truth(condition) == model::Truth::no; };
    if (std::any_of(lasting_.begin(), lasting_.end(), fails) ||
        std::any_of(assumptions.begin(), assumptions.end(), fails)) {
      throw std::logic_error("a solution failed verification and was withheld; please report this model");
    }
    return found;
  }

  const model::Model& model_;
  std::vector<ExprId> lasting_;
  model::Stop stop_;
  kernel::Solver solver_;
  lowering::Lowering lowering_;
  std::optional<kernel::View> objective_;
  std::optional<relaxation::Relaxation> relaxation_;
  std::optional<search::Search> search_;
};

IncrementalSolver::IncrementalSolver(model::Model& model, std::span<const ExprId> lasting, const model::Run& run)
    : state_(std::make_unique<State>(model, lasting, run)) {}
IncrementalSolver::~IncrementalSolver() = default;

void IncrementalSolver::require(ExprId condition) { state_->require(condition); }
void IncrementalSolver::rely_on_relaxation() { state_->rely_on_relaxation(); }

bool IncrementalSolver::is_spent() const { return state_->is_spent(); }

Conflict IncrementalSolver::solve(std::span<const ExprId> assumptions, const model::Run& run, std::uint64_t budget) {
  return state_->solve(assumptions, run, budget);
}

model::Outcome IncrementalSolver::optimise(std::span<const ExprId> assumptions, const model::Run& run) {
  return state_->optimise(assumptions, run);
}

}  // namespace subdef::explain
