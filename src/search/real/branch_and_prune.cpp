#include "search/real/branch_and_prune.hpp"

#include <algorithm>
#include <deque>

#include "search/real/bisection.hpp"
#include "search/real/clusters.hpp"
#include "search/real/precise_search.hpp"

namespace subdef::search::real {
namespace {

/// Boxes beyond 1e8 in an unbounded variable that may be split. More decide more, but that search may never end.
constexpr std::uint64_t kMostFarOutBoxes = 100'000;
/// The search gives up at so many undecided clusters, which point to a curve of solutions. More would trace more of it.
constexpr std::size_t kMostClusters = 20'000;
/// A paving goes breadth first, so that it is evenly fine whenever it ends, until this many boxes wait. More gives a
/// finer picture, with more memory and output.
constexpr std::size_t kWidestFrontier = 10'000;
/// A paving with no more candidates than this may be a few isolated points, so they are held back to be merged. More
/// would delay the output of a true paving.
constexpr std::size_t kMostHeldBack = 256;
/// Proving that a constructed solution is alone in its box more than doubles the work, which is quadratic in this.
constexpr std::size_t kMostInputsForUniqueness = 2000;
/// More clusters than this lie along a curve, which more digits would not resolve.
constexpr std::size_t kMostPreciseClusters = 64;

class RootSearch final : private BisectionSearch {
 public:
  explicit RootSearch(Problem& problem)
      : BisectionSearch(problem), tape_(problem.tape), options_(problem.run.options), clusters_(problem) {
    const numeric::Newton& newton = problem.contractor.newton();
    isolated_ = newton.equations().size() >= newton.unknowns();
    paving_ = problem.run.wants_many() && !isolated_;
    wanted_ = options_.max_solutions > 0 ? options_.max_solutions : options_.all ? ~std::uint64_t{0} : 1;
  }

  model::Outcome run() {
    // Most satisfiable models yield to a guess, which is far cheaper than contracting a large box.
    const bool alive = problem_.contractor.hc4().contract(start_);
    box_ = start_;
    if (alive && (problem_.run.wants_many() || problem_.limits.nodes == 0 || !look_for_one())) push(start_, 1);
    search();
    return finish();
  }

  std::optional<model::Outcome> start_at(const std::vector<double>& point) {
    const std::optional<Box> found = tape_.contradictory ? std::nullopt : prover_.near(point, start_);
    if (!found) return std::nullopt;
    problem_.inputs() > kMostInputsForUniqueness ? list(*found, Proof::exists) : list_only_solution(*found);
    return finish();
  }

  model::Outcome follow(const std::function<bool(SurvivingBox&)>& next) {
    problem_.nodes = 1;  // none of these boxes is the root
    for (SurvivingBox survivor; waiting_ == 0 && going_ && clusters_.size() < kMostClusters && next(survivor);) {
      if (survivor.proof) {
        list(survivor.box, *survivor.proof);
        continue;
      }
      if (survivor.regular && settle(survivor.box, true)) continue;
      push(survivor.box, 1);
      search();
    }
    return finish();
  }

 private:
  void search() {
    while (waiting_ > 0 && going_ && clusters_.size() < kMostClusters && problem_.visit()) {
      if (paving_ && waiting_ >= kWidestFrontier && (proved_ > 0 || known_feasible_) &&
          options_.precision <= Options().precision) {
        coarse_ = true;
      }
      pop(paving_ && waiting_ < kWidestFrontier && options_.all);
      const Verdict verdict = contract(depth_);
      if (problem_.nodes == 1 && verdict != Verdict::refuted) start_ = box_;
      branch(verdict, depth_);
      if (problem_.nodes % kProgressEvery == 0) problem_.run.on_progress({problem_.nodes, listed_, {}});
    }
  }

  void push(const Box& box, std::size_t depth) override {
    frontier_.insert(frontier_.end(), box.begin(), box.begin() + problem_.inputs());
    ++waiting_;
    depths_.push_back(depth);
  }

  void pop(bool oldest) {
    box_ = start_;
    const auto first = oldest ? frontier_.begin() : frontier_.end() - problem_.inputs();
    std::copy_n(first, problem_.inputs(), box_.begin());
    frontier_.erase(first, first + problem_.inputs());
    --waiting_;
    depth_ = oldest ? depths_.front() : depths_.back();
    oldest ? depths_.pop_front() : depths_.pop_back();
  }

  void list(const Box& box, Proof proof) override {
    if (!going_) {
      omitted_ = true;
      return;
    }
    ++listed_;
    proved_ += proof != Proof::candidate;
    going_ = problem_.run.on_solution(problem_.solution(box, proof)) && listed_ < wanted_;
  }

  bool try_to_close(bool regular) override {
    return (regular && settle(box_, true)) || (problem_.run.wants_many() ? list_if_inner() : look_for_one());
  }

  std::optional<Split> choose_split() override {
    const bool given_up = coarse_ || (problem_.is_far_out(box_) && ++far_out_boxes_ > kMostFarOutBoxes);
    const double precision = paving_ ? options_.precision : clusters_.precision_near(box_);
    const std::optional<Split> split = brancher_.choose(box_, given_up ? kInfinity : precision);
    if (split && paving_ && proved_ == 0 && !known_feasible_ && is_time_to_guess()) {
      known_feasible_ = prover_.near(prover_.middle(box_), box_).has_value();
    }
    return split;
  }

  bool settle(const Box& box, bool regular) {
    const Isolator::Finding finding = isolator_.settle(box, regular);
    if (finding == Isolator::Finding::root) list(isolator_.root(), Proof::unique);
    if (finding == Isolator::Finding::candidate) clusters_.add(isolator_.root());
    return finding != Isolator::Finding::unsettled;
  }

  void list_only_solution(const Box& found) {
    if (!isolated_ || is_point(found, problem_.inputs()) || !settle(found, false) || going_) list(found, Proof::exists);
  }

  bool look_for_one() {
    if (!is_time_to_guess()) return false;
    const std::optional<Box> found =
        guesses_++ % 2 == 0 ? prover_.near(prover_.middle(box_), box_) : prover_.near(prover_.sample(box_), start_);
    if (found) list_only_solution(*found);
    return found.has_value();
  }

  void leave() override {
    if (isolated_ && settle(box_, false)) return;
    ++leaves_;
    if (!problem_.run.wants_many() && (leaves_ & (leaves_ - 1)) == 0) {
      if (const std::optional<Box> found = prover_.inside(problem_.inputs_of(box_))) {
        return list(*found, Proof::exists);
      }
    }
    if (!paving_) return clusters_.add(box_);
    held_.push_back(problem_.inputs_of(box_));
    if (leaves_ <= kMostHeldBack && options_.all) return;
    for (const Box& box : held_) list(box, prover_.near(prover_.middle(box), box) ? Proof::exists : Proof::candidate);
    held_.clear();
  }

  /// The part is of one of the clusters, and holds no root that was listed before.
  bool decide_precisely(const Box& part, const std::vector<Box>& clusters) {
    if (!going_ || clusters.size() > kMostPreciseClusters) return false;
    if (!precise_) precise_.emplace(problem_);
    const std::optional<std::vector<Box>> roots = precise_->roots_in(part);
    const auto is_in_another = [&](const Box& root) {
      return std::ranges::count_if(clusters, [&](const Box& box) { return overlap(box, root, root.size()); }) > 1;
    };
    if (!roots || std::ranges::any_of(*roots, is_in_another)) return false;
    for (const Box& root : *roots) list(root, Proof::unique);
    return true;
  }

  void list_clusters() {
    const bool merge = !paving_ || proved_ == 0;
    for (const Box& box : held_) {
      const auto is_tiny = [](Interval range) { return range.width() < 1e-6 * (1 + range.mig()); };
      if (merge && std::all_of(box.begin(), box.end(), is_tiny)) {
        clusters_.add(box);
      } else {
        list(box, prover_.inside(box) ? Proof::exists : Proof::candidate);
      }
    }
    std::vector<Box> unproved;
    const std::vector<Box> clusters = clusters_.take();
    for (const Box& cluster : clusters) {
      std::vector<Box> parts = {cluster};
      for (const Box& root : isolator_.roots_touching(cluster)) {
        std::vector<Box> rest;
        for (const Box& part : parts) {
          for (Box& piece : box_difference(part, root)) rest.push_back(std::move(piece));
        }
        parts = std::move(rest);
      }
      for (Box& part : parts) {
        if (decide_precisely(part, clusters)) continue;
        const auto found = going_ && !problem_.run.stop.requested() ? prover_.inside(part) : std::nullopt;
        if (found) list(problem_.run.wants_many() ? part : *found, Proof::exists);
        if (!found) unproved.push_back(std::move(part));
      }
    }
    for (const Box& box : unproved) list(box, Proof::candidate);
  }

  model::Outcome finish() {
    const bool crowded = clusters_.size() >= kMostClusters;
    list_clusters();
    model::Outcome outcome;
    outcome.complete = waiting_ == 0 && !omitted_ && (problem_.run.wants_many() || listed_ == 0);
    outcome.status = proved_ > 0                        ? Status::satisfied
                     : outcome.complete && listed_ == 0 ? Status::unsatisfiable
                                                        : Status::unknown;
    outcome.statistics = problem_.statistics();
    if (proved_ == 0 && listed_ > 0) {
      outcome.notes.emplace_back(
          "No candidate could be proved or refuted. That happens at a multiple root, on a domain's edge, or with "
          "dependent equations.");
    }
    if (far_out_boxes_ > kMostFarOutBoxes) {
      outcome.notes.emplace_back("Values beyond 1e8 were not all decided. Bounds on the variables would settle them.");
    }
    if (coarse_)
      outcome.notes.emplace_back(
          "The paving stopped short of the default precision to stay small. A coarser precision is always reached.");
    if (crowded) {
      outcome.notes.emplace_back("The search gave up among too many undecided boxes. The equations may be dependent.");
    }
    return outcome;
  }

  const numeric::Tape& tape_;
  const Options& options_;
  Clusters clusters_;
  std::optional<PreciseSearch> precise_;
  std::deque<Interval> frontier_;  ///< the inputs' ranges of each waiting box
  std::deque<std::size_t> depths_;
  std::size_t waiting_ = 0, depth_ = 0;
  std::vector<Box> held_;
  bool isolated_ = false;  ///< there are enough equations for isolated roots
  bool paving_ = false, coarse_ = false, known_feasible_ = false;
  bool going_ = true, omitted_ = false;
  std::uint64_t wanted_ = 0, listed_ = 0, proved_ = 0, leaves_ = 0, guesses_ = 0, far_out_boxes_ = 0;
};

}  // namespace

model::Outcome find_solutions(Problem& problem) { return RootSearch(problem).run(); }

std::optional<model::Outcome> find_solution_near(Problem& problem, const std::vector<double>& point) {
  return RootSearch(problem).start_at(point);
}

model::Outcome find_solutions_among(Problem& problem, const std::function<bool(SurvivingBox&)>& next) {
  return RootSearch(problem).follow(next);
}

}  // namespace subdef::search::real
