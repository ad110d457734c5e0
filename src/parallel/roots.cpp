// Nearly all the work of a root search is refuting boxes, and workers do only that. What they cannot refute goes to one
// sequential search in the leader, which proves, merges and lists it. So borders between subproblems are no different
// from borders between boxes. The boxes of a paving are independent of each other, so workers prove those themselves.
#include <algorithm>

#include "parallel/coordinator.hpp"
#include "parallel/reals.hpp"
#include "search/real/bisection.hpp"
#include "search/real/branch_and_prune.hpp"

namespace subdef::parallel {
namespace {

using search::real::Box;

/// Boxes this small may lie in a cloud around a multiple root or on a curve, and only the leader knows how finely those
/// are worth splitting. It is relative to the root box, if that is narrower than 1.
constexpr double kSmall = 1e-3;
constexpr std::int64_t kMostDepth = 1 << 20;  // it only guides the effort
/// A finding is a box and one of these.
enum Survivor : std::int64_t { kOpen, kRegular, kInner, kHoldsSolution };

bool has_isolated_roots(search::real::Problem& problem) {
  return problem.contractor.newton().equations().size() >= problem.contractor.newton().unknowns();
}

class RootWorker final : private search::real::BisectionSearch {
 public:
  RootWorker(search::real::Problem& problem, Channel& channel)
      : BisectionSearch(problem),
        channel_(channel),
        is_isolated_(has_isolated_roots(problem)),
        is_paving_(!is_isolated_ && problem.run.wants_many()) {}

  void serve() {
    // Every worker contracts the root box, since the ranges of its subexpressions are the start for all other boxes.
    const bool alive = problem_.contractor.hc4().contract(start_);
    const Verdict at_root = alive ? problem_.contractor.contract(start_) : Verdict::refuted;
    if (at_root != Verdict::refuted) {
      double widest = 0;
      for (const search::real::Interval range : problem_.inputs_of(start_)) widest = std::max(widest, range.width());
      small_ = kSmall * std::min(widest, 1.0);
    }
    while (const std::optional<Order> order = channel_.next_order()) {
      report_ = {};
      report_.finished = {order->subproblem.id};
      const std::uint64_t begun = problem_.contractor.work();
      box_ = start_;
      if (!order->subproblem.words.empty()) {
        report_.rest.push_back(order->subproblem);
      } else if (is_paving_ && problem_.run.options.precision <= Options().precision && at_root != Verdict::refuted) {
        pass_on(box_, kOpen);  // such a paving stops at a few thousand boxes, which only one search can count
      } else {
        branch(at_root, 0);
      }
      while (!report_.rest.empty() && problem_.contractor.work() - begun <= order->work && problem_.visit()) step();
      subtree_costs_.abandon();
      report_.work = problem_.contractor.work() - begun;
      channel_.send(std::move(report_));
    }
  }

 private:
  void step() {
    const Words words = std::move(report_.rest.back().words);
    report_.rest.pop_back();
    ++report_.nodes;
    box_ = start_;
    box_ = unpack(problem_, words, std::move(box_));
    const std::int64_t depth = std::clamp<std::int64_t>(words.back(), 0, kMostDepth);
    branch(contract(depth), depth);
  }

  bool try_to_close(bool regular) override {
    if (regular && isolator_.settle(box_, true) != search::real::Isolator::Finding::unsettled) {
      pass_on(box_, kRegular);
      return true;
    }
    if (is_paving_) return list_if_inner();
    if (!problem_.run.wants_many() && is_time_to_guess()) {
      if (const std::optional<Box> found = prover_.near(prover_.sample(box_), start_))
        pass_on(*found, is_isolated_ ? kOpen : kHoldsSolution);
    }
    return false;
  }

  std::optional<search::real::Split> choose_split() override {
    const std::optional<search::real::Split> split = brancher_.choose(box_, problem_.run.options.precision);
    const bool is_for_the_leader =
        !split || problem_.is_far_out(box_) ||
        (!is_paving_ && box_[split->input].width() <= small_ && !brancher_.choose(box_, small_));
    return is_for_the_leader ? std::nullopt : split;
  }

  void leave() override {
    const Box box = problem_.inputs_of(box_);
    const bool is_proved = is_paving_ && !problem_.is_far_out(box) && prover_.near(prover_.middle(box), box);
    pass_on(box, is_proved ? kHoldsSolution : kOpen);
  }
  void list(const Box& box, Proof proof) override { pass_on(box, proof == Proof::inner ? kInner : kHoldsSolution); }
  void push(const Box& box, std::size_t depth) override {
    report_.rest.push_back({pack(problem_, box, {static_cast<std::int64_t>(depth)})});
  }
  void pass_on(const Box& box, Survivor kind) { report_.findings.push_back(pack(problem_, box, {kind})); }

  Channel& channel_;
  const bool is_isolated_, is_paving_;
  double small_ = 0;
  Report report_;
};

model::Outcome search_survivors(search::real::Problem& problem, Coordinator& coordinator, const std::uint64_t& listed) {
  std::vector<Words> survivors;
  std::size_t followed = 0;
  model::Outcome outcome = search::real::find_solutions_among(problem, [&](search::real::SurvivingBox& survivor) {
    while (followed == survivors.size()) {
      std::optional<Report> report = coordinator.next();
      if (!report) return false;
      problem.run.on_progress({coordinator.nodes(), listed, {}});
      survivors = std::move(report->findings);
      followed = 0;
    }
    survivor = {unpack(problem, survivors[followed])};
    const std::int64_t kind = survivors[followed++].back();
    survivor.regular = kind == kRegular;
    if (kind > kRegular) survivor.proof = kind == kInner ? Proof::inner : Proof::exists;
    return true;
  });
  if (!coordinator.is_exhausted() || followed < survivors.size()) {
    outcome.complete = false;
    if (outcome.status == Status::unsatisfiable) outcome.status = Status::unknown;
  }
  return outcome;
}

}  // namespace

model::Outcome share_roots(search::real::Problem& problem) {
  const Work work = [&](Channel& channel) {
    const interval::RoundUp rounding;
    const model::Run run{problem.run.options, channel.stop()};
    search::real::Problem own(problem.model, run, problem.limits);
    RootWorker(own, channel).serve();
  };
  std::uint64_t listed = 0;
  model::Run counting = problem.run;
  counting.on_solution = [&](const model::Solution& solution) {
    ++listed;
    return problem.run.on_solution(solution);
  };
  const Job::Goal goal = counting.wants_many() ? Job::Goal::list : Job::Goal::find;
  return share({problem.model, work, goal}, counting, [&](Coordinator& coordinator) {
    search::real::Problem own(problem.model, counting, problem.limits);
    return search_survivors(own, coordinator, listed);
  });
}

}  // namespace subdef::parallel
