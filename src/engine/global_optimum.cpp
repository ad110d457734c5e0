#include "engine/global_optimum.hpp"

#include <algorithm>

#include "model/evaluate.hpp"
#include "nonlinear/solve.hpp"
#include "presolve/normal_form.hpp"
#include "search/real/solve.hpp"

namespace subdef::engine {
namespace {

constexpr std::uint64_t kNoLimit = UINT64_MAX;
/// Up to so many variables the box solver goes first. Up to the second number it is as likely to win as to lose, and up
/// to the third it still gets a turn before branch and cut has given up.
constexpr std::size_t kSmallModel = 25, kTinyModel = 10, kMediumModel = 200;
/// The first turns take some 30 ms each. A turn starts afresh, so each is many times as long as the one before.
constexpr std::uint64_t kFirstNodes = 1000, kFirstWork = 10'000'000, kGrowth = 20;
/// With fewer nodes the box solver also spends less on proofs of dependence.
constexpr std::uint64_t kNodesForAllProofs = 15'000;
/// Boxes of a tiny model with more expression nodes are slow enough for a test of convexity to pay.
constexpr std::size_t kFewNodes = 200;
/// So many choices of the integers can be tried one by one.
constexpr double kFewChoices = 1000;

/// Several methods in turn on one model. They share the best solution, and their bounds combine.
class Turns {
 public:
  Turns(const model::Model& model, const model::Run& run)
      : model_(model), run_(run), shared_(run), evaluator_(model, run.options.eq_tolerance) {
    shared_.options.max_solutions = 0;
    shared_.on_solution = [this](const model::Solution& solution) { return take(solution); };
    shared_.on_progress = [this](const Progress& progress) {
      nodes_ = progress.nodes;
      reported_ = combined(progress.objective);
      run_.on_progress({nodes_, solutions_, reported_});
    };
  }

  // Each returns whether the question is settled, or no longer asked. A method that has given up is not run again.

  bool by_branch_and_cut(std::uint64_t most_work) {
    if (has_left_branch_and_cut) return false;
    const std::optional<model::Solution> known = best_;
    std::optional<model::Outcome> outcome = nonlinear::solve(model_, shared_, {known ? &*known : nullptr, most_work});
    has_left_branch_and_cut = !outcome || outcome->statistics["work"] < static_cast<double>(most_work);
    return outcome && add(*outcome);
  }

  bool by_boxes(std::uint64_t nodes) {
    if (has_left_boxes) return false;
    const std::optional<double> cutoff = best_ ? std::optional(in_model_sense(cost_)) : std::nullopt;
    model::Outcome outcome = search::solve_reals(model_, shared_, {cutoff, nodes});
    has_left_boxes = nodes == kNoLimit || (outcome.complete && nodes >= kNodesForAllProofs);
    return add(outcome);
  }

  bool by(const model::Solve& solver) { return add(solver(model_, shared_)); }

  bool has_left_branch_and_cut = false, has_left_boxes = false;

  model::Outcome outcome() {
    if (!best_ && candidate_ && total_.status == Status::unknown) run_.on_solution(*candidate_);
    return std::move(total_);
  }

 private:
  double in_model_sense(double cost) const { return model_.objective->maximize ? 0.0 - cost : cost; }

  bool take(const model::Solution& solution) {
    if (solution.proof == Proof::candidate) return candidate_ = solution, true;
    evaluator_.load(solution);
    const Range range = evaluator_.range(model_.objective->expr).value_or(Range{});
    const double cost = model_.objective->maximize ? -range.lower : range.upper;
    if (best_ && cost >= cost_) return true;
    best_ = solution;
    cost_ = cost;
    is_wanted_ = run_.on_solution(solution) && ++solutions_ != run_.options.max_solutions;
    run_.on_progress({nodes_, solutions_, combined(reported_)});
    return is_wanted_;
  }

  /// A method that was given a cutoff speaks only of better solutions, and one that was not may have missed the best.
  Range combined(Range found) const {
    const bool maximize = model_.objective->maximize;
    const Range before = total_.objective.value_or(Range{});
    const double best =
        std::min({cost_, maximize ? -found.lower : found.upper, maximize ? -before.lower : before.upper});
    const double bound =
        std::min(best, std::max(maximize ? -found.upper : found.lower, maximize ? -before.upper : before.lower));
    return maximize ? Range{0.0 - best, 0.0 - bound} : Range{bound, best};
  }

  bool add(const model::Outcome& outcome) {
    for (const auto& [name, value] : outcome.statistics) total_.statistics[name] += value;
    const bool is_refuted = outcome.status == Status::unsatisfiable;
    total_.status = !best_       ? outcome.status
                    : is_refuted ? Status::optimal
                                 : std::max(outcome.status, Status::satisfied);
    total_.complete = outcome.complete;
    const bool is_settled = total_.status > Status::satisfied;
    if (is_settled || !outcome.notes.empty()) total_.notes = outcome.notes;
    total_.objective = is_refuted && !best_ ? outcome.objective : combined(outcome.objective.value_or(Range{}));
    if (outcome.integer_objective) total_.integer_objective = outcome.integer_objective;
    return is_settled || !is_wanted_ || run_.stop.requested();
  }

  const model::Model& model_;
  const model::Run& run_;
  model::Run shared_;
  model::Evaluator evaluator_;
  model::Outcome total_;
  std::optional<model::Solution> best_, candidate_;
  double cost_ = std::numeric_limits<double>::infinity();  ///< the best solution's, negated if it is maximised
  std::uint64_t solutions_ = 0, nodes_ = 0;
  Range reported_;  ///< the objective in the last report of progress
  bool is_wanted_ = true;
};

bool suits_branch_and_cut(const model::Model& model, const Options& options) {
  return options.search == "auto" && options.learning && model.search.empty() && nonlinear::is_nonlinear_program(model);
}

bool has_few_choices(const model::Model& model) {
  double choices = 1;
  for (const model::Variable& variable : model.variables) {
    if (variable.type != model::Type::real)
      choices *= static_cast<double>(variable.values.max()) - static_cast<double>(variable.values.min()) + 1;
  }
  return choices <= kFewChoices;
}

std::uint64_t grown(std::uint64_t effort, std::uint64_t factor) {
  return effort > kNoLimit / factor ? kNoLimit : effort * factor;
}

void optimise_reals(Turns& turns, std::size_t variables, unsigned threads, const model::Solve& general) {
  const std::size_t size = std::max(variables, kTinyModel);
  std::uint64_t nodes = kFirstNodes * kTinyModel * kTinyModel / (size * size);
  std::uint64_t work = variables > kMediumModel ? kNoLimit : kFirstWork;
  if (variables <= kSmallModel && turns.by_boxes(nodes)) return;
  if (variables <= kSmallModel) nodes *= variables <= kTinyModel ? kGrowth : 1;
  for (int turn = 0; !turns.by_branch_and_cut(turns.has_left_boxes ? kNoLimit : work); ++turn) {
    // Only the box solver can use several threads.
    if (threads != 1 && (turns.has_left_branch_and_cut || (variables <= kTinyModel && turn > 0)))
      return void(turns.by(general));
    if (turns.has_left_branch_and_cut) return void(turns.by_boxes(kNoLimit));
    const bool has_just_tried = turn == 0 && variables > kTinyModel && variables <= kSmallModel;
    if (!has_just_tried && turns.by_boxes(nodes)) return;
    work = grown(work, turn == 0 && variables > kSmallModel ? kGrowth * kGrowth : kGrowth);
    nodes = grown(nodes, kGrowth);
  }
}

/// A short search with a constant objective. Gives nothing unless that finds a solution or proves that there is none.
std::optional<model::Outcome> find_any_solution(model::Model normal, const model::Run& run) {
  normal.objective = {normal.dag.real(0)};
  model::Run first{run.options, run.stop};
  first.on_solution = [&](const model::Solution& solution) {
    if (solution.proof != Proof::candidate) run.on_solution(solution);
    return false;
  };
  std::optional<model::Outcome> outcome = nonlinear::solve(normal, first, {.most_work = kGrowth * kFirstWork});
  if (!outcome || outcome->status == Status::unknown) return std::nullopt;
  outcome->complete = outcome->status == Status::unsatisfiable;
  if (!outcome->complete) outcome->status = Status::satisfied;
  outcome->objective.reset();
  outcome->integer_objective.reset();
  return outcome;
}

}  // namespace

bool starts_with_branch_and_cut(const model::Model& model, const Options& options) {
  return model.objective && model.variables.size() > kSmallModel && suits_branch_and_cut(model, options);
}

std::optional<model::Outcome> find_global_optimum(const model::Model& normal, const model::Run& run,
                                                  const model::Solve& general) {
  const std::size_t variables = normal.variables.size();
  if (!normal.objective && (variables <= kSmallModel || run.wants_many() || presolve::is_numeric(normal)))
    return std::nullopt;
  if (!suits_branch_and_cut(normal, run.options)) return std::nullopt;
  if (!normal.objective) return find_any_solution(normal, run);
  Turns turns(normal, run);
  if (presolve::is_numeric(normal)) {
    const bool is_heavy = variables <= kSmallModel && (variables > kTinyModel || normal.dag.size() > kFewNodes);
    if (!is_heavy || !nonlinear::is_convex(normal, run) || !turns.by_branch_and_cut(kFirstWork))
      optimise_reals(turns, variables, run.options.threads, general);
  } else if (!turns.by_branch_and_cut(variables <= kTinyModel && has_few_choices(normal) ? kGrowth * kFirstWork
                                                                                         : kNoLimit)) {
    turns.by(general);
  }
  return turns.outcome();
}

}  // namespace subdef::engine
