#include "parallel/coordinator.hpp"

#include <algorithm>
#include <cmath>

#include "parallel/fingerprint.hpp"
#include "parallel/recorder.hpp"
#include "subdef/error.hpp"

namespace subdef::parallel {
namespace {

/// Counting and listing have one fingerprint, since they share journals, but the ranks must all do the same.
std::int64_t agreement(const Job& job, const Fingerprint& question) {
  return question.structure ^ static_cast<std::int64_t>(job.goal);
}

Team team_for(const Job& job, const Options& options) {
  Team team;
  if (options.cluster != nullptr) {
    team.rank = options.cluster->rank();
    team.ranks = options.cluster->size();
  }
  if (const auto* recorder = dynamic_cast<const Recorder*>(options.cluster)) team.grain = recorder->grain();
  team.threads = threads_of(options);
  team.keeps_words = !options.checkpoint.empty() || team.grain != 0;
  team.is_eager = job.goal == Job::Goal::find;
  team.takes_orders = job.takes_orders;
  return team;
}

}  // namespace

unsigned threads_of(const Options& options) {
  return options.threads > 0 ? options.threads : std::max(1U, std::thread::hardware_concurrency());
}

Coordinator::Coordinator(const Job& job, const Team& team, const model::Run& run, const Fingerprint& question)
    : run_(run),
      goal_(job.goal),
      workers_(team.workers()),
      recorder_(dynamic_cast<Recorder*>(run.options.cluster)),
      process_(team, run.options.cluster, agreement(job, question), job.work) {
  if (!run.options.checkpoint.empty()) journal_.emplace(run.options.checkpoint, question);
  Report start;
  start.rest = {{{}, -HUGE_VAL}};
  apply(start);
}

std::optional<Report> Coordinator::next() {
  if (!has_scheduled_) {
    if (journal_ && (run_.stop.requested() || is_exhausted())) return std::nullopt;
    if (std::optional<Report> report = replay()) return report;
    schedule_what_is_open();
  }
  if (recorder_ != nullptr) recorder_->after();
  if (is_exhausted()) return std::nullopt;
  while (process_.delivered.empty()) {
    if (process_.scheduler.has_ended()) return std::nullopt;
    if (run_.stop.requested()) process_.scheduler.dismiss();
    if (journal_) journal_->sync_if_due();
    process_.poll();
  }
  Report report = std::move(process_.delivered.front());
  process_.delivered.pop_front();
  if (!report.text.empty() || report.exit != Report::Exit::none) handle_exit(report);
  if (recorder_ != nullptr) recorder_->before(report);
  apply(report);
  return report;
}

std::optional<Report> Coordinator::replay() {
  // Solutions that were only counted must be found again to be listed.
  const auto serves = [this](const Report& report) { return report.tally == 0 || goal_ == Job::Goal::count; };
  std::optional<Report> report = journal_ ? journal_->read(serves) : std::nullopt;
  if (!report) return std::nullopt;
  apply(*report);
  resumed_ = finished_;
  return report;
}

void Coordinator::schedule_what_is_open() {
  std::unordered_map<std::int64_t, Open> by_new_id;
  for (auto& [number, words] : replayed_) {
    const Open open = open_.at(number);
    by_new_id.emplace(process_.scheduler.open({std::move(words), open.bound}), open);
  }
  open_ = std::move(by_new_id);
  replayed_.clear();
  has_scheduled_ = true;
}

void Coordinator::apply(Report& report) {
  work_ += report.work;
  nodes_ += report.nodes;
  finished_ += report.finished.size();
  for (std::int64_t& id : report.finished) {
    const auto found = open_.find(id);
    expect_sound(found != open_.end() || !has_scheduled_);
    if (found == open_.end()) continue;  // in format 1, each worker of a race may finish the whole
    if (const auto bound = bounds_.find(found->second.bound); --bound->second == 0) bounds_.erase(bound);
    replayed_.erase(id);
    id = found->second.number;
    open_.erase(found);
  }
  if (journal_ && has_scheduled_ && (!report.finished.empty() || !report.findings.empty())) journal_->append(report);
  for (Subproblem& subproblem : report.rest) {
    expect_sound(!std::isnan(subproblem.bound));
    if (!has_scheduled_) replayed_.emplace(subproblem.id = next_number_, std::move(subproblem.words));
    open_.emplace(subproblem.id, Open{next_number_++, subproblem.bound});
    ++bounds_[subproblem.bound];
  }
  report.rest.clear();
}

void Coordinator::handle_exit(const Report& report) {
  if (report.exit == Report::Exit::refused) throw InputError(report.text);
  if (report.exit == Report::Exit::out_of_memory) throw std::bad_alloc();
  if (report.exit == Report::Exit::failed) throw std::runtime_error(report.text);
  if (notes_.empty() && !report.text.empty()) notes_.push_back(report.text);
  process_.scheduler.dismiss();
}

double Coordinator::least_bound() const { return bounds_.empty() ? HUGE_VAL : bounds_.begin()->first; }

void Coordinator::describe(model::Outcome& outcome) const {
  outcome.statistics["nodes"] += static_cast<double>(nodes_);
  outcome.statistics["work"] = static_cast<double>(work_);
  outcome.statistics["workers"] = workers_;
  outcome.statistics["subproblems"] = static_cast<double>(finished_);
  if (journal_) outcome.statistics["resumed_subproblems"] = static_cast<double>(resumed_);
  if (!outcome.complete) outcome.notes.insert(outcome.notes.end(), notes_.begin(), notes_.end());
}

model::Outcome share(const Job& job, const model::Run& run, const std::function<model::Outcome(Coordinator&)>& lead) {
  const bool is_identified = run.options.cluster != nullptr || !run.options.checkpoint.empty();
  const Fingerprint question = is_identified ? fingerprint(job.model, run) : Fingerprint{};
  const Team team = team_for(job, run.options);
  if (team.rank != 0) {
    serve(team, run, agreement(job, question), job.work);
    return {};
  }
  Coordinator coordinator(job, team, run, question);
  model::Outcome outcome = lead(coordinator);
  coordinator.describe(outcome);
  return outcome;
}

}  // namespace subdef::parallel
