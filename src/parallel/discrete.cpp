#include "parallel/discrete.hpp"

#include <algorithm>

#include "parallel/coordinator.hpp"
#include "parallel/discrete_workers.hpp"
#include "parallel/portfolio.hpp"
#include "search/discrete/solve.hpp"

namespace subdef::parallel {
namespace {

using domain::kMaxInt;
using domain::kMinInt;

class DiscreteLeader {
 public:
  DiscreteLeader(const model::Model& model, const model::Run& run, Coordinator& coordinator)
      : model_(model), run_(run), coordinator_(coordinator) {}

  model::Outcome list() {
    while (std::optional<Report> report = next()) {
      for (Words& solution : report->findings) going_ ? deliver(std::move(solution)) : void(omitted_ = true);
    }
    return conclude(coordinator_.is_exhausted() && !omitted_);
  }

  /// A journal that was written while listing has the solutions themselves.
  model::Outcome count(const std::function<bool(std::uint64_t)>& on_tally) {
    while (const std::optional<Report> report = next()) {
      const std::uint64_t more = report->tally + report->findings.size();
      listed_ += more;
      going_ = on_tally(more);
    }
    return conclude(coordinator_.is_exhausted());
  }

  model::Outcome race() {
    while (std::optional<Report> report = next()) {
      for (Words& finding : report->findings) take(std::move(finding));
    }
    // The bound alone is a proof, but only where a solution meets it.
    const bool met = model_.objective && best_ && *best_ <= bound_;
    doubted_ = (doubted_ && !met) || best_ == kMinInt;
    model::Outcome outcome = conclude((coordinator_.is_exhausted() || met || refuted_) && !omitted_);
    if (!model_.objective || !best_) return outcome;
    if (outcome.complete) bound_ = *best_;
    outcome.integer_objective = objective();
    outcome.objective = search::enclose_integers(objective());
    return outcome;
  }

 private:
  std::optional<Report> next() {
    run_.on_progress(
        {coordinator_.nodes(), listed_, model_.objective ? search::enclose_integers(objective()) : Range{}});
    std::optional<Report> report = going_ && !refuted_ ? coordinator_.next() : std::nullopt;
    doubted_ = doubted_ || (report && report->doubted);
    return report;
  }

  void deliver(Words values) {
    expect_sound(values.size() == model_.variables.size());
    for (std::size_t id = 0; id < values.size(); ++id) expect_sound(model_.variables[id].values.contains(values[id]));
    ++listed_;
    going_ = run_.on_solution({Proof::exact, std::move(values), {}});
  }

  void take(Words finding) {
    expect_sound(finding.size() >= 2 && finding[finding.size() - 2] >= kMinInt);
    if (finding.back() == kRefuted) {
      refuted_ = true;
      return;
    }
    const bool is_solution = finding.back() == kSolutionFound;
    finding.pop_back();
    const std::int64_t value = finding.back();
    if (is_solution ? best_ && value >= *best_ : value <= bound_ || !model_.objective) return;
    if (!going_) {  // a merged report may go on after the solution at which the caller stopped
      omitted_ = omitted_ || is_solution;
      return;
    }
    (is_solution ? best_.emplace() : bound_) = value;
    if (model_.objective) coordinator_.announce({best_.value_or(kMaxInt), bound_});
    if (!is_solution) return;
    finding.pop_back();
    deliver(std::move(finding));
    going_ = going_ && model_.objective;
  }

  domain::IntRange objective() const {
    const std::int64_t upper = best_.value_or(kMaxInt), lower = std::min(bound_, upper);
    return model_.objective->maximize ? domain::IntRange{-upper, -lower} : domain::IntRange{lower, upper};
  }

  model::Outcome conclude(bool exhausted) const {
    model::Outcome outcome;
    outcome.complete = exhausted && !doubted_;
    if (listed_ > 0) {
      outcome.status = model_.objective && outcome.complete ? Status::optimal : Status::satisfied;
    } else if (outcome.complete) {
      outcome.status = Status::unsatisfiable;
    }
    if (exhausted && doubted_) outcome.notes.emplace_back(search::overflow_note(best_));
    return outcome;
  }

  const model::Model& model_;
  const model::Run& run_;
  Coordinator& coordinator_;
  std::optional<std::int64_t> best_;  ///< of the minimised objective, like the bound
  std::int64_t bound_ = kMinInt;
  std::uint64_t listed_ = 0;
  bool going_ = true, omitted_ = false, doubted_ = false;
  bool refuted_ = false;  ///< one worker has searched the whole space
};

}  // namespace

model::Outcome share_listing(const model::Model& model, const model::Run& run) {
  const Job job{model, [&](Channel& channel) { list_branches(model, run.options, channel); }, Job::Goal::list};
  return share(job, run, [&](Coordinator& coordinator) { return DiscreteLeader(model, run, coordinator).list(); });
}

model::Outcome share_count(const model::Model& model, const model::Model& original, const model::Run& run,
                           const std::function<bool(std::uint64_t)>& on_tally) {
  const Job job{model, [&](Channel& channel) { count_branches(model, original, run.options, channel); },
                Job::Goal::count};
  return share(job, run,
               [&](Coordinator& coordinator) { return DiscreteLeader(model, run, coordinator).count(on_tally); });
}

model::Outcome share_race(const model::Model& model, const model::Run& run) {
  const Job job{model, [&](Channel& channel) { run_race(model, run.options, channel); }, Job::Goal::find, conquers};
  return share(job, run, [&](Coordinator& coordinator) { return DiscreteLeader(model, run, coordinator).race(); });
}

}  // namespace subdef::parallel
