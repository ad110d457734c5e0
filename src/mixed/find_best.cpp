// The learning search fixes the discrete variables, and the numeric solver judges what is left. A real problem that
// outlasts its budget is put off until the end, when the incumbent is better and may spare the work. One that ends
// undecided is never counted as refuted: its bound stays in the answer.
#include <algorithm>

#include "kernel/planted_check.hpp"
#include "mixed/searches.hpp"
#include "search/discrete/minimize.hpp"

namespace subdef::mixed {
namespace {

using interval::Interval;
using interval::kInfinity;
using namespace kernel;

constexpr std::uint64_t kBoxesPerProblem = 100;
constexpr std::size_t kMostPutOff = 2000;

class BestSearch : private search::FinalCheck {
 public:
  explicit BestSearch(Workspace& workspace)
      : workspace_(workspace),
        solver_(workspace.solver),
        incumbent_(workspace.incumbent),
        objective_(workspace.theory.objective()),
        search_(solver_, workspace.theory.lowering().plan(), workspace.run, this) {
    workspace.attach(search_);
    search_.on_tick = [this] { report_progress(); };
  }

  model::Outcome run() {
    bool exhausted = false;
    if (objective_) {
      const search::Minimum minimum =
          search::minimize(search_, objective_->view, workspace_.run.options.seed, [this] { return !ended_; });
      exhausted = minimum.complete;
      kernel_bound_ = minimum.bound;
    } else {
      exhausted = search_.solve() == search::Answer::refuted;
    }
    finish_put_off();
    outcome_.complete = exhausted && !ended_ && !solver_.interrupted() && !undecided_;
    workspace_.conclude(outcome_, search_);
    if (outcome_.status == Status::unbounded) return std::move(outcome_);
    if (solutions_ == 0 && candidate_) workspace_.run.on_solution(*candidate_);
    if (solutions_ > 0) outcome_.status = Status::satisfied;
    if (solutions_ == 0 && outcome_.complete) outcome_.status = Status::unsatisfiable;
    if (objective_ && outcome_.status != Status::unsatisfiable) bound_optimum();
    if (undecided_ && outcome_.status != Status::optimal && (objective_ || solutions_ == 0)) {
      outcome_.notes.emplace_back("some boxes could be neither proved nor refuted at this precision");
    }
    return std::move(outcome_);
  }

 private:
  struct Problem {
    Residual residual;
    model::Solution discrete;
    std::int64_t cost;  ///< the kernel's lower bound on the objective
    double bound;       ///< the numeric solver's
  };

  bool has_real_objective() const { return objective_ && objective_->is_real; }
  bool maximizes() const { return workspace_.original.objective->maximize; }

  Verdict check(Solver& solver) override {
    if (workspace_.needs_splitting()) return check_box();
    Problem problem{residual_of(workspace_.theory, solver, true), workspace_.discrete_part(),
                    objective_ ? solver.lower(objective_->view) : 0, -kInfinity};
    if (!workspace_.is_piecewise && workspace_.refuter.refutes(problem.residual.model, 0)) {
      solver.reject(workspace_.refuter.reason(std::move(problem.residual), 0));
      return Verdict::reject;
    }
    const std::uint64_t before = solutions_;
    const model::Outcome outcome = solve(problem, put_off_.size() < kMostPutOff ? kBoxesPerProblem : ~std::uint64_t{0});
    if (solutions_ > before && announce()) return Verdict::accept;
    if (ended_ || workspace_.run.stop.requested()) return Verdict::give_up;

    Facts facts = problem.residual.facts;
    if (outcome.status == Status::unsatisfiable) {
      workspace_.refuter.give_up(outcome);
      facts = workspace_.refuter.reason(std::move(problem.residual), boxes_of(outcome) + 1);
    } else {
      // What is kept of the problem holds only from this cost on.
      if (objective_ && !has_real_objective()) facts.push_back(at_least(objective_->view, problem.cost));
      if (solver.planted()) solver.planted()->excuse(facts);
      problem.bound = workspace_.refuter.bound_of(outcome);
      if (boxes_of(outcome) >= kBoxesPerProblem && put_off_.size() < kMostPutOff && !outcome.complete) {
        put_off_.push_back(std::move(problem));
      } else {
        keep_bound(problem, outcome);
      }
    }
    solver.reject(facts);
    return Verdict::reject;
  }

  Verdict check_box() {
    const std::uint64_t before = solutions_;
    if (std::optional<model::Solution> point = workspace_.proved_point())
      take(*point, objective_ ? solver_.lower(objective_->view) : 0);
    if (solutions_ > before && announce()) return Verdict::accept;
    if (ended_) return Verdict::give_up;
    if (const std::optional<Fact> half = workspace_.split()) {
      solver_.decide(*half);
      return Verdict::go_on;
    }
    undecided_ = true;
    if (!candidate_) candidate_ = workspace_.kernel_box();
    // One candidate is all that a filter's equation can give, and looking for a proof elsewhere may never end.
    if (!objective_ && ++candidate_boxes_ >= kBoxesPerProblem) return Verdict::give_up;
    if (objective_) least_cost_ = std::min(least_cost_, solver_.lower(objective_->view));
    if (solver_.planted()) solver_.planted()->excuse(workspace_.box_facts());
    solver_.reject(workspace_.box_facts());
    return Verdict::reject;
  }

  model::Outcome solve(const Problem& problem, std::uint64_t boxes) {
    model::Outcome outcome =
        workspace_.refuter.solve(problem.residual.model, boxes, false, [&](const model::Solution& reals) {
          take(Workspace::joined(problem.discrete, problem.residual, reals), problem.cost, &problem.residual.model,
               &reals);
          return !ended_;
        });
    if (outcome.status == Status::unbounded) {
      outcome_.status = Status::unbounded;
      ended_ = true;
    }
    return outcome;
  }

  /// The objective's worst value over a box.
  static double cost_of(const model::Model& model, const model::Solution& box) {
    model::Evaluator evaluator(model);
    evaluator.load(box);
    const Range value = evaluator.range(model.objective->expr).value_or(Range{});
    return model.objective->maximize ? -value.lower : value.upper;
  }

  void take(model::Solution box, std::int64_t cost, const model::Model* residual = nullptr,
            const model::Solution* reals = nullptr) {
    if (box.proof == Proof::candidate) {
      if (!candidate_) candidate_ = std::move(box);
      return;
    }
    if (has_real_objective()) {
      const double value = residual != nullptr ? cost_of(*residual, *reals) : cost_of(workspace_.original, box);
      if (!(value < incumbent_.best) && solutions_ > 0) return;
      incumbent_.best = value;
    } else if (objective_) {
      if (cost >= best_cost_ && solutions_ > 0) return;
      best_cost_ = cost;
    }
    if (solver_.planted() && objective_) excuse_if_no_better(*solver_.planted());
    // Another alternative may have a solution in the same box.
    if (box.proof == Proof::unique) box.proof = Proof::exists;
    ++solutions_;
    report_progress();
    if (!workspace_.run.on_solution(box) || !objective_) ended_ = true;
  }

  /// The search will give up all that is not better than the incumbent by the gap.
  void excuse_if_no_better(PlantedCheck& planted) {
    const Options& options = workspace_.run.options;
    const double gap = std::max(options.abs_gap, options.rel_gap * std::fabs(incumbent_.best));
    const double given_up = std::isinf(incumbent_.best) ? -kInfinity : incumbent_.best - 2 * gap;
    planted.excuse(Facts{at_least(objective_->view, has_real_objective() ? cell_of(given_up) : best_cost_)});
  }

  /// `minimize` will rule out the objective's present lower bound and all above it, so that is raised to within the gap
  /// of the new solution. False if the search is held below there.
  bool announce() {
    if (!has_real_objective()) return true;
    const interval::RoundUp rounding;
    const std::int64_t cell = cell_of(incumbent_.ceiling(workspace_.run.options));
    if (cell > solver_.upper(objective_->view)) return false;
    if (cell > solver_.lower(objective_->view)) solver_.decide(at_least(objective_->view, cell));
    return true;
  }

  void keep_bound(const Problem& problem, const model::Outcome& outcome) {
    workspace_.refuter.give_up(outcome);
    if (outcome.status == Status::unsatisfiable || outcome.status == Status::optimal) return;
    if (outcome.status == Status::satisfied && !has_real_objective()) return;
    undecided_ = true;
    if (!has_real_objective()) least_cost_ = std::min(least_cost_, problem.cost);
  }

  void finish_put_off() {
    std::stable_sort(put_off_.begin(), put_off_.end(), [](const Problem& a, const Problem& b) {
      return std::pair(a.bound, a.cost) < std::pair(b.bound, b.cost);
    });
    // Each gets a growing budget in turn, so that an endless one does not keep the others' solutions back.
    for (std::uint64_t boxes = 10 * kBoxesPerProblem; !put_off_.empty(); boxes *= 8) {
      const bool is_last = put_off_.size() == 1;
      std::erase_if(put_off_, [&](Problem& problem) {
        if (objective_ && !has_real_objective() && problem.cost >= best_cost_) return true;
        ended_ = ended_ || workspace_.run.stop.requested();
        if (ended_) {
          incumbent_.least = std::min(incumbent_.least, problem.bound);
          if (!has_real_objective()) least_cost_ = std::min(least_cost_, problem.cost);
          return true;
        }
        const model::Outcome outcome = solve(problem, is_last ? ~std::uint64_t{0} : boxes);
        problem.bound = std::max(problem.bound, workspace_.refuter.bound_of(outcome));
        if (!outcome.complete &&
            (workspace_.run.stop.requested() || ended_ || (!is_last && boxes_of(outcome) >= boxes)))
          return false;
        keep_bound(problem, outcome);
        return true;
      });
    }
  }

  Range oriented(double least, double best) const {
    return maximizes() ? Range{0 - best, 0 - least} : Range{least, best};
  }

  void bound_optimum() {
    const interval::RoundUp rounding;
    const std::int64_t bound = solver_.overflowed() ? kMinInt : std::min(kernel_bound_, least_cost_);
    bool is_closed = false;
    if (has_real_objective()) {
      const Options& options = workspace_.run.options;
      const Interval value(std::min({start_of(bound), incumbent_.least, incumbent_.best, interval::kMaxDouble}),
                           incumbent_.best);
      is_closed = value.is_bounded() && value.width() <= std::max(options.abs_gap, options.rel_gap * value.mag());
      outcome_.objective = oriented(value.lower(), value.upper());
    } else {
      const std::int64_t least = std::min(bound, best_cost_);
      is_closed = least == best_cost_ && !solver_.overflowed();
      outcome_.integer_objective =
          maximizes() ? domain::IntRange{-best_cost_, -least} : domain::IntRange{least, best_cost_};
      outcome_.objective = oriented(objective_->end_at(least), -objective_->end_at(-best_cost_));
    }
    if (is_closed && solutions_ > 0) outcome_.status = Status::optimal;
    outcome_.complete = outcome_.status == Status::optimal;
  }

  void report_progress() const {
    Range range;
    if (objective_) {
      const interval::RoundUp rounding;
      const double best = has_real_objective() ? incumbent_.best : -objective_->end_at(-best_cost_);
      double least = std::min(
          {objective_->end_at(std::min(solver_.root_lower(objective_->view), least_cost_)), incumbent_.least, best});
      for (const Problem& problem : put_off_)
        least = std::min(least, has_real_objective() ? problem.bound : objective_->end_at(problem.cost));
      range = oriented(least, best);
    }
    workspace_.run.on_progress({solver_.counters().decisions, solutions_, range});
  }

  Workspace& workspace_;
  Solver& solver_;
  Incumbent& incumbent_;
  std::optional<Operand> objective_;
  search::Search search_;
  model::Outcome outcome_;

  std::vector<Problem> put_off_;
  std::optional<model::Solution> candidate_;
  std::uint64_t solutions_ = 0, candidate_boxes_ = 0;
  std::int64_t best_cost_ = kMaxInt;     ///< of an integer objective
  std::int64_t least_cost_ = kMaxInt;    ///< of what was left undecided
  std::int64_t kernel_bound_ = kMinInt;  ///< of what the kernel has not handed over
  bool undecided_ = false;
  bool ended_ = false;
};

}  // namespace

model::Outcome find_best(Workspace& workspace) { return BestSearch(workspace).run(); }

}  // namespace subdef::mixed
