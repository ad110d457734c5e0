// Best-first search: the box with the least lower bound goes first, with dives until there is an incumbent. Each proved
// solution lowers the objective's cutoff, here the ceiling, to one gap below it. The ceiling contracts boxes like any
// other constraint.
#include "search/real/branch_and_bound.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <queue>

#include "search/real/brancher.hpp"
#include "search/real/feasibility.hpp"
#include "search/real/monotonicity.hpp"
#include "search/real/precise_search.hpp"
#include "search/real/tree_observer.hpp"
#include "search/real/unbounded.hpp"

namespace subdef::search::real {
namespace {

/// The search gives up at so many boxes that cannot be split, and stops splitting at so many beyond 1e8 in an unbounded
/// variable. More might still close the gap, but such a search seldom ends.
constexpr std::uint64_t kMostUndecided = 2'000, kMostFarOutCandidates = 20'000;
/// A larger model looks for a solution before its first contraction, which is slow. A smaller one guesses better after
/// it.
constexpr std::size_t kManyInputs = 50;
/// Refuting a box is taken to save this many others. A higher value runs the costly contractors more often.
constexpr double kBoxesPerSubtree = 6;
/// The work of the primal heuristics once there is an incumbent: this share of the contractors' work, plus a fixed
/// start. More finds the optimum sooner, and slows its proof.
constexpr double kGuessingShare = 0.15, kFreeGuessing = 20'000;
/// Once the queue holds this many ranges (128 MiB), each box is searched depth first to its end. That bounds the
/// memory, but raises the lower bound later.
constexpr std::size_t kMostRanges = std::size_t{1} << 23;

/// A box that cannot be split at the precision gets a precise look in so many parts. From this node on, so does one box
/// each time their number doubles, in case rounding errors are what keeps the search from ending.
constexpr int kMostPreciseParts = 100;
constexpr std::uint64_t kFirstProbe = 1024;

/// Waiting boxes, the least bound first and the newest among equals.
class BoxQueue {
 public:
  explicit BoxQueue(std::size_t inputs) : inputs_(inputs) {}

  bool empty() const { return heap_.empty() && stack_.empty(); }
  double least() const {
    double bound = heap_.empty() ? kInfinity : heap_.top().bound;
    for (const Entry& entry : stack_) bound = std::min(bound, entry.bound);
    return bound;
  }

  /// An urgent box comes out before all others.
  void push(const Box& box, double bound, bool urgent) {
    if (free_.empty()) {
      free_.push_back(ranges_.size());
      ranges_.resize(ranges_.size() + inputs_);
    }
    const Entry entry = {bound, ++pushed_, free_.back()};
    free_.pop_back();
    std::copy_n(box.begin(), inputs_, ranges_.begin() + entry.first);
    urgent || heap_.size() * (inputs_ + 2) > kMostRanges ? stack_.push_back(entry) : heap_.push(entry);
  }

  /// Overwrites the inputs' ranges, and returns the bound.
  double pop(Box& box) {
    const Entry entry = stack_.empty() ? heap_.top() : stack_.back();
    stack_.empty() ? heap_.pop() : stack_.pop_back();
    std::copy_n(ranges_.begin() + entry.first, inputs_, box.begin());
    free_.push_back(entry.first);
    return entry.bound;
  }

 private:
  struct Entry {
    double bound;
    std::uint64_t serial;
    std::size_t first;  ///< in ranges_

    bool operator<(const Entry& other) const {
      return bound != other.bound ? bound > other.bound : serial < other.serial;
    }
  };

  std::size_t inputs_;
  std::priority_queue<Entry> heap_;
  std::vector<Entry> stack_;
  std::deque<Interval> ranges_;
  std::vector<std::size_t> free_;
  std::uint64_t pushed_ = 0;
};

/// It minimises the tape's objective, which is the model's negated if that is to be maximised.
class OptimumSearch {
 public:
  explicit OptimumSearch(Problem& problem)
      : problem_(problem),
        tape_(problem.tape),
        options_(problem.run.options),
        sign_(problem.model.objective->maximize ? -1 : 1),
        brancher_(problem),
        prover_(problem),
        queue_(problem.inputs()),
        start_(tape_.initial_box()) {
    if (problem.limits.cutoff) lower_ceiling(sign_ * *problem.limits.cutoff);
    for (const numeric::Input& input : tape_.inputs) domains_.push_back(input.outer);
  }

  model::Outcome run() {
    start();
    while (can_go_on()) step();
    return finish();
  }

  void run_in_work_units(const std::function<bool(WorkUnit&)>& trade) {
    start();
    if (can_go_on()) step();
    problem_.nodes = 1;  // no later box is the root
    for (std::uint64_t begun = 0;;) {
      WorkUnit unit{{},         problem_.contractor.work() - begun, incumbent_, best_, ceiling_, {},
                    unbounded_, undecided_ >= kMostUndecided};
      if (candidate_) unit.undecided = {*candidate_, undecided_bound_};
      for (Box box(problem_.inputs()); !queue_.empty();) {
        if (const double bound = queue_.pop(box); bound <= ceiling_) unit.open.push_back({box, bound});
      }
      if (!trade(unit)) return;
      for (const WorkUnit::Open& open : unit.open) queue_.push(open.box, open.bound, false);
      bound_ = queue_.least();
      accept(unit.incumbent);
      for (begun = problem_.contractor.work(); problem_.contractor.work() - begun <= unit.work && can_go_on();) step();
    }
  }

 private:
  void start() {
    if (problem_.contractor.hc4().contract(start_)) {
      bound_ = start_[tape_.objective].lower();
      queue_.push(start_, bound_, false);
      if (!problem_.model.initial_values.empty() && problem_.limits.nodes > 0) descend_from(prover_.drawing(start_));
      // A large model should have a solution before its first contraction ends.
      if (problem_.inputs() > kManyInputs && problem_.limits.nodes > 0) {
        accept(prover_.near(prover_.middle(start_), domains_, needed_));
        if (going_) descend_from(prover_.middle(incumbent_ ? *incumbent_ : start_));
      }
    }
  }

  bool can_go_on() {
    return !queue_.empty() && queue_.least() <= ceiling_ && going_ && undecided_ < kMostUndecided && problem_.visit();
  }

  void step() {
    box_ = start_;
    examine(queue_.pop(box_));
    bound_ = std::max(bound_, std::min({queue_.least(), undecided_bound_, ceiling_}));
    if (problem_.nodes % kProgressEvery == 0) report_progress();
  }

  double gap_at(double value) const {
    return std::max(options_.abs_gap, options_.rel_gap * std::fabs(value) / (1 + options_.rel_gap));
  }

  PreciseSearch& precise() { return precise_ ? *precise_ : precise_.emplace(problem_); }

  void lower_ceiling(double value) {
    if (!std::isfinite(value)) {
      needed_ = ceiling_ = value;
      return;
    }
    const double gap = gap_at(value);
    needed_ = value - 0.001 * gap;
    ceiling_ = std::min(ceiling_, value - 0.999 * gap);
  }

  Range objective() const {
    const Interval known(std::min(bound_, best_), best_);
    const Range range = known.is_empty() ? Range{bound_, kInfinity} : known.range();
    return sign_ > 0 ? range : Range{0.0 - range.upper, 0.0 - range.lower};
  }

  void report_progress() const { problem_.run.on_progress({problem_.nodes, listed_, objective()}); }

  bool accept(const std::optional<Box>& found) {
    if (!found || !going_) return false;
    values_ = *found;
    tape_.evaluate(values_);
    const Interval enclosure = values_[tape_.objective];
    double value = enclosure.upper();
    if (enclosure.lower() < needed_ &&
        enclosure.width() > std::max(0.25 * gap_at(enclosure.mig()), 1e-14 * enclosure.mig())) {
      // If cancellation blurs the objective here, it blurs the bounds of the boxes around too.
      value = std::min(value, precise().objective_over(*found).upper());
      is_blurred_ = is_blurred_ || value < enclosure.upper() - 0.1 * gap_at(value);
    }
    if (!(value < needed_)) return false;
    lower_ceiling(best_ = value);
    problem_.contractor.set_reference(values_);
    ++listed_;
    going_ = problem_.run.on_solution(problem_.solution(*found, Proof::exists)) && listed_ != options_.max_solutions;
    report_progress();
    if (!first_solution_) first_solution_ = found;
    if (bound_ == -kInfinity && proves_unbounded(problem_, *first_solution_, *found)) {
      unbounded_ = true;
      going_ = false;
    }
    incumbent_ = *found;
    return true;
  }

  void descend_from(FeasibilityProver::Point guess) {
    prover_.descend(guess, domains_);
    accept(prover_.near(std::move(guess), domains_, needed_));
  }

  /// The primal heuristic: local search from the relaxation's optimum or from a point of the box. It gets a share of
  /// the work, a larger one while there is no incumbent.
  void look_for_solution(bool insist) {
    const double share = !incumbent_ ? 1 : kGuessingShare;
    if (!insist &&
        static_cast<double>(prover_.work()) > share * static_cast<double>(problem_.contractor.work()) + kFreeGuessing) {
      return;
    }
    FeasibilityProver::Point guess = problem_.nodes == 1 || insist ? prover_.middle(box_) : prover_.sample(box_);
    if (const numeric::Relaxation* relaxation = problem_.contractor.relaxed(); relaxation && ++guesses_ % 4 != 0) {
      for (Slot input = 0; input < guess.size(); ++input) {
        const Interval range = box_[input];
        guess[input] = std::clamp(relaxation->optimum()[input], range.lower(), range.upper());
      }
    }
    if (accept(prover_.near(guess, domains_, needed_))) {
      if (bound_ <= ceiling_ && going_) descend_from(prover_.middle(*incumbent_));
    } else if (descents_ * descents_ < 4 * ++failures_) {
      ++descents_;
      descend_from(descents_ % 3 == 2 ? prover_.sample(start_) : std::move(guess));
    }
  }

  double subtree_cost() const {
    return problem_.nodes == 1 ? kInfinity
                               : kBoxesPerSubtree * static_cast<double>(problem_.contractor.work()) /
                                     static_cast<double>(problem_.nodes);
  }

  /// Returns false if the box holds nothing below the ceiling.
  bool contract(double bound) {
    Interval& objective = box_[tape_.objective];
    objective = intersect(objective, Interval(bound, ceiling_));
    if (problem_.contractor.contract(box_, subtree_cost()) == numeric::AdaptiveContractor::Verdict::refuted)
      return false;
    if (problem_.nodes == 1) start_ = box_;
    return !move_to_best_faces(problem_, box_) || problem_.contractor.hc4().contract(box_);
  }

  void examine(double bound) {
    if (problem_.limits.observer) problem_.limits.observer->enter(box_);
    if (bound > ceiling_ || !contract(bound)) return;
    bound = box_[tape_.objective].lower();
    bound_ = std::max(bound_, std::min({queue_.least(), undecided_bound_, ceiling_, bound}));
    const double ceiling = ceiling_;
    const bool given_up = problem_.is_far_out(box_) && ++far_out_boxes_ > kMostFarOutCandidates;
    const std::optional<Split> split = brancher_.choose(box_, given_up ? kInfinity : options_.precision);
    look_for_solution(!split);
    const bool is_probe = problem_.nodes >= kFirstProbe && (problem_.nodes & (problem_.nodes - 1)) == 0;
    if (bound <= ceiling_ && (is_blurred_ || !split || is_probe))
      bound = std::max(bound, look_precisely(split ? 1 : kMostPreciseParts));
    if (bound > ceiling_ || bound == kInfinity) return;
    if (problem_.nodes < 4 && ceiling_ < ceiling) return queue_.push(box_, bound, true);
    if (problem_.limits.observer) problem_.limits.observer->branch(split);
    if (!split) return leave(bound);
    box_[split->input] = split->second;
    queue_.push(box_, bound, false);
    box_[split->input] = split->first;
    const bool dive = !incumbent_ && problem_.nodes % 64 < 32 && bound > -kInfinity;
    queue_.push(box_, bound, dive);
  }

  /// Returns another bound on the box, from up to so many of its parts.
  double look_precisely(int most_parts) {
    std::vector<Box> open = {problem_.inputs_of(box_)};
    double bound = kInfinity;
    for (int parts = 1; !open.empty(); ++parts) {
      Box part = std::move(open.back());
      open.pop_back();
      const PreciseSearch::Estimate estimate = precise().estimate(part);
      accept(estimate.solution);
      is_blurred_ = is_blurred_ || (estimate.is_blurred && estimate.least > ceiling_);
      const bool may_split = parts < most_parts && estimate.least > -kInfinity && estimate.least <= ceiling_;
      if (!may_split || !split_widest(std::move(part), open)) bound = std::min(bound, estimate.least);
    }
    return bound;
  }

  /// With no proved solution the user still gets the best point that nearly is one.
  void show_candidate(std::vector<std::string>& notes) {
    if (const std::optional<nlp::Witness>& near = prover_.best_unproved()) {
      problem_.run.on_solution(near->solution);
      notes.push_back(fmt::format(
          "The candidate misses the constraints by at most {:.0e}, and no solution near it could be proved.",
          1.5 * near->residual));
    } else if (candidate_) {
      problem_.run.on_solution(problem_.solution(*candidate_, Proof::candidate));
    }
  }

  /// The box will not be split, so its bound stays.
  void leave(double bound) {
    ++undecided_;
    if ((undecided_ & (undecided_ - 1)) == 0) accept(prover_.inside(problem_.inputs_of(box_)));
    if (bound > ceiling_ || bound > undecided_bound_) return;
    undecided_bound_ = bound;
    candidate_ = problem_.inputs_of(box_);
  }

  model::Outcome finish() {
    bound_ = std::max(bound_, std::min({queue_.least(), undecided_bound_, ceiling_}));
    model::Outcome outcome;
    const bool exhausted = queue_.empty() || queue_.least() > ceiling_;
    const bool closed = !incumbent_ ? exhausted && !candidate_ : bound_ >= ceiling_;
    outcome.complete = exhausted || closed || unbounded_;
    outcome.objective = objective();
    outcome.statistics = problem_.statistics();
    if (unbounded_) {
      outcome.status = Status::unbounded;
    } else if (!incumbent_) {
      outcome.status = closed ? Status::unsatisfiable : Status::unknown;
      if (!closed) show_candidate(outcome.notes);
    } else {
      outcome.status = closed ? Status::optimal : Status::satisfied;
    }
    if (closed || unbounded_ || !candidate_) return outcome;
    outcome.notes.emplace_back(why_gap_stays_open(bound_, incumbent_.has_value()));
    return outcome;
  }

  Problem& problem_;
  const numeric::Tape& tape_;
  const Options& options_;
  const double sign_;
  Brancher brancher_;
  FeasibilityProver prover_;
  std::optional<PreciseSearch> precise_;
  BoxQueue queue_;
  Box start_, domains_, box_, values_;
  std::optional<Box> first_solution_, incumbent_, candidate_;
  double best_ = kInfinity;     ///< the incumbent's objective is at most this
  double needed_ = kInfinity;   ///< a solution must be better than this to count
  double ceiling_ = kInfinity;  ///< anything worse is given up
  double bound_ = -kInfinity;   ///< no solution is better
  double undecided_bound_ = kInfinity;
  bool going_ = true, unbounded_ = false;
  bool is_blurred_ = false;  ///< rounding errors have been seen to matter, so every box gets a precise look
  std::uint64_t listed_ = 0, undecided_ = 0, far_out_boxes_ = 0, guesses_ = 0, failures_ = 0, descents_ = 0;
};

}  // namespace

model::Outcome find_optimum(Problem& problem) { return OptimumSearch(problem).run(); }

void optimise_in_work_units(Problem& problem, const std::function<bool(WorkUnit&)>& trade) {
  OptimumSearch(problem).run_in_work_units(trade);
}

const char* why_gap_stays_open(double bound, bool has_solution) {
  return bound == -kInfinity ? "No bound on the objective was found, and it may have none."
         : !has_solution     ? "No point could be proved to satisfy the constraints. A tolerance on equations may help."
                             : "The gap stays open in boxes that cannot be split at this precision.";
}

}  // namespace subdef::search::real
