// Branch and bound over boxes, the least bound first. The leader announces each better solution, and a
// worker proves it again before it lowers its own ceiling.
#include "search/real/branch_and_bound.hpp"

#include <algorithm>
#include <utility>

#include "parallel/coordinator.hpp"
#include "parallel/reals.hpp"

namespace subdef::parallel {
namespace {

using search::real::kInfinity;
using search::real::WorkUnit;

/// A finding ends with a value and one of these. The first two start with a box.
enum Finding : std::int64_t { kSolution, kUndecided, kCeiling, kUnbounded };

std::int64_t word_of(double value) { return std::bit_cast<std::int64_t>(value); }

class OptimumWorker {
 public:
  OptimumWorker(search::real::Problem& problem, Channel& channel) : problem_(problem), channel_(channel) {}

  bool exchange(WorkUnit& unit) {
    // Every worker has examined the root box, and only the one that is ordered to reports what is left of it.
    if (!id_) root_ = std::move(unit.open);
    channel_.send(report_of(unit));
    std::optional<Order> order = channel_.next_order();
    if (!order) return false;
    id_ = order->subproblem.id;
    unit.work = order->work;
    unit.open = root_;
    if (!order->subproblem.words.empty())
      unit.open = {{unpack(problem_, order->subproblem.words), order->subproblem.bound}};
    unit.incumbent.reset();
    if (const std::optional<Words> news = channel_.announcement(); news && !news->empty())
      unit.incumbent = unpack(problem_, *news);
    return true;
  }

 private:
  Report report_of(const WorkUnit& unit) {
    Report report;
    report.work = unit.work;
    report.nodes = problem_.nodes - std::exchange(nodes_, problem_.nodes);
    if (id_) {
      report.finished = {*id_};
      for (std::size_t i = unit.open.size(); i-- > 0;) {
        report.rest.push_back({pack(problem_, unit.open[i].box, {0}), unit.open[i].bound});
      }
    }
    if (unit.incumbent && unit.best < std::exchange(best_, unit.best)) {
      report.findings.push_back(pack(problem_, *unit.incumbent, {word_of(unit.best), kSolution}));
      report.findings.push_back({word_of(unit.ceiling), kCeiling});
    }
    if (unit.undecided && undecided_ != unit.undecided->bound) {
      undecided_ = unit.undecided->bound;
      report.findings.push_back(pack(problem_, unit.undecided->box, {word_of(*undecided_), kUndecided}));
    }
    if (unit.unbounded) report.findings.push_back({0, kUnbounded});
    if (unit.gave_up) report.text = "The search gave up among too many undecided boxes.";
    return report;
  }

  search::real::Problem& problem_;
  Channel& channel_;
  std::vector<WorkUnit::Open> root_;
  std::optional<std::int64_t> id_;
  std::uint64_t nodes_ = 0;
  double best_ = kInfinity;
  std::optional<double> undecided_;
};

class OptimumLeader {
 public:
  OptimumLeader(const search::real::Problem& problem, Coordinator& coordinator)
      : problem_(problem), coordinator_(coordinator) {}

  model::Outcome lead() {
    while (going_ && !unbounded_ && !is_exhausted()) {
      const std::optional<Report> report = coordinator_.next();
      if (!report) break;
      for (const Words& finding : report->findings) take(finding);
      problem_.run.on_progress({coordinator_.nodes(), listed_, objective()});
    }
    const bool closed = listed_ == 0 ? is_exhausted() && !candidate_ : bound() >= ceiling_ && !omitted_;
    model::Outcome outcome;
    outcome.complete = (is_exhausted() && !omitted_) || closed || unbounded_;
    outcome.objective = objective();
    if (unbounded_) {
      outcome.status = Status::unbounded;
    } else if (listed_ > 0) {
      outcome.status = closed ? Status::optimal : Status::satisfied;
    } else if (closed) {
      outcome.status = Status::unsatisfiable;
    } else if (candidate_) {
      problem_.run.on_solution(problem_.solution(*candidate_, Proof::candidate));
    }
    if (!closed && !unbounded_ && candidate_)
      outcome.notes.emplace_back(search::real::why_gap_stays_open(bound(), listed_ > 0));
    return outcome;
  }

 private:
  bool is_exhausted() const { return coordinator_.is_exhausted() || coordinator_.least_bound() > ceiling_; }
  double bound() const {
    return unbounded_ ? -kInfinity : std::min({coordinator_.least_bound(), undecided_, ceiling_, best_});
  }
  Range objective() const {
    return problem_.model.objective->maximize ? Range{0.0 - best_, 0.0 - bound()} : Range{bound(), best_};
  }

  void take(const Words& finding) {
    expect_sound(finding.size() >= 2);
    const auto value = std::bit_cast<double>(finding[finding.size() - 2]);
    if (finding.back() == kUnbounded) unbounded_ = true;
    if (finding.back() == kCeiling && value < ceiling_) coordinator_.announce(incumbent_, ceiling_ = value);
    if (finding.back() == kUndecided && value <= undecided_) {
      undecided_ = value;
      candidate_ = unpack(problem_, finding);
    }
    if (finding.back() == kSolution && value < best_) {
      omitted_ = !going_;  // a merged report may go on after the solution at which the caller stopped
      if (omitted_) return;
      best_ = value;
      coordinator_.announce(incumbent_ = finding, ceiling_);
      ++listed_;
      going_ = problem_.run.on_solution(problem_.solution(unpack(problem_, finding), Proof::exists)) &&
               listed_ != problem_.run.options.max_solutions;
    }
  }

  const search::real::Problem& problem_;
  Coordinator& coordinator_;
  double best_ = kInfinity, ceiling_ = kInfinity, undecided_ = kInfinity;
  Words incumbent_;
  std::optional<search::real::Box> candidate_;
  std::uint64_t listed_ = 0;
  bool going_ = true, omitted_ = false, unbounded_ = false;
};

}  // namespace

model::Outcome share_optimum(search::real::Problem& problem) {
  const Work work = [&](Channel& channel) {
    const interval::RoundUp rounding;
    model::Run run{problem.run.options, channel.stop()};
    run.options.max_solutions = 0;
    run.options.seed += channel.number();
    search::real::Problem own(problem.model, run, problem.limits);
    OptimumWorker trader(own, channel);
    search::real::optimise_in_work_units(own, [&](WorkUnit& unit) { return trader.exchange(unit); });
  };
  return share({problem.model, work, Job::Goal::find}, problem.run,
               [&](Coordinator& coordinator) { return OptimumLeader(problem, coordinator).lead(); });
}

}  // namespace subdef::parallel
