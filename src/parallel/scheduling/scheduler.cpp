#include "parallel/scheduling/scheduler.hpp"

#include <cmath>
#include <utility>

namespace subdef::parallel {
namespace {

using Kind = Message::Kind;

/// An order is for this share of a worker's work so far, so the journal and the traffic stay small, and so does the
/// wait for the last worker. The limits are a few milliseconds and a few seconds.
constexpr std::uint64_t kOrdersPerWorker = 64, kLeastWork = 400'000, kMostWork = 200'000'000;
/// Orders are this much shorter while a worker may go without.
constexpr std::uint64_t kHaste = 8;
/// A worker holds orders in reserve, so that it need not wait for the scheduler's thread.
constexpr unsigned kMostOrdersHeld = 4;
/// Workers of a rank that get each one's shared clauses at once. More spread them further, with more copying.
constexpr unsigned kMostListeners = 7;
/// Seconds between reports that nothing presses, and the shared words that each link carries in that time. More of
/// either delays progress and shared clauses less, and costs traffic.
constexpr double kReportPeriod = 0.05;
constexpr std::size_t kMostSharedWordsSent = 1 << 14;
/// Findings travel in batches of so many words. A rank with a few of those under way gives no orders, or a slow reader
/// of solutions would let them fill the memory.
constexpr std::size_t kWordsInBatch = 1 << 15, kMostWordsUnderWay = 8 * kWordsInBatch;

}  // namespace

Scheduler::Scheduler(const Team& team, Links& links)
    : team_(team),
      links_(links),
      workers_below_(team.ranks_below() * team.threads),
      present_(team.threads + team.children()),
      held_(team.threads),
      children_(team.children()) {
  for (unsigned thread = 0; thread < team.threads; ++thread) {
    if (team.takes_orders(team.rank * team.threads + thread, team.workers())) by_load_.emplace(0, thread);
  }
  idle_workers_ = by_load_.size();
}

std::int64_t Scheduler::open(Subproblem subproblem) {
  expect_sound(!std::isnan(subproblem.bound));
  const std::int64_t id = subproblem.id = opened_++ * team_.ranks + team_.rank;
  queue_.push(std::move(subproblem));
  return id;
}

void Scheduler::announce(Words news, double cutoff) {
  if (is_dismissed_) return;
  cutoff_ = cutoff;
  links_.announce(news);
  send_down({Kind::announcement, team_.rank, 0, {{std::move(news), cutoff}}});
}

void Scheduler::dismiss() {
  if (std::exchange(is_dismissed_, true)) return;
  links_.dismiss_workers();
  send_down({Kind::dismissal, team_.rank});
}

void Scheduler::send_down(const Message& message) {
  for (unsigned child = 0; child < children_.size(); ++child) links_.send(team_.first_child() + child, message);
}

void Scheduler::take(Report report) {
  const unsigned thread = report.worker % team_.threads;
  work_ += report.work;
  if (report.exit != Report::Exit::none) --present_;
  if (std::deque<std::uint32_t>& held = held_[thread]; !report.finished.empty()) {
    std::uint32_t depth = held.front();
    by_load_.erase({held.size(), thread});
    held.pop_front();
    by_load_.emplace(held.size(), thread);
    --orders_out_;
    idle_workers_ += held.empty();
    for (Subproblem& subproblem : report.rest) {
      subproblem.depth = ++depth;
      subproblem.id = open(
          {team_.keeps_words ? subproblem.words : std::exchange(subproblem.words, {}), subproblem.bound, 0, depth});
    }
  }
  if (!report.shared.empty()) spread(std::exchange(report.shared, {}), team_.rank, thread + 1, team_.threads - 1);
  record(std::move(report));
}

void Scheduler::take(Message message) {
  switch (message.kind) {
    case Kind::grant:
      awaits_grant_ = told_idle_ = false;
      for (Subproblem& subproblem : message.subproblems) queue_.push(std::move(subproblem));
      return;
    case Kind::steal:
      is_stolen_from_ = true;
      return;
    case Kind::announcement:
      return announce(message.subproblems.at(0).words, message.subproblems.at(0).bound);
    case Kind::shared:
      for (Words& shared : message.shared) spread(std::move(shared), message.sender, 0, team_.threads);
      return;
    case Kind::acknowledgement:
      unacknowledged_ -= message.amount;
      return;
    case Kind::dismissal:
      return dismiss();
    case Kind::status:
    case Kind::farewell:
      return take_status(std::move(message));
    default:
      expect_sound(false);
  }
}

void Scheduler::take_status(Message message) {
  const unsigned place = message.sender - team_.first_child();
  expect_sound(place < children_.size());
  Child& child = children_[place];
  present_ -= message.kind == Kind::farewell;
  busy_children_ += static_cast<unsigned>(child.is_idle) - static_cast<unsigned>(message.is_idle);
  child.is_idle = message.is_idle;
  if (message.amount > 0) {
    needs_ += child.need = message.amount;
    hungry_.push_back(place);
  }
  if (!message.subproblems.empty()) stolen_from_ -= std::exchange(child.is_stolen_from, false);
  for (Subproblem& subproblem : message.subproblems) queue_.push(std::move(subproblem));
  for (Words& shared : message.shared) spread(std::move(shared), message.sender, 0, team_.threads);
  child.unacknowledged += words_in(message.report.findings);
  owes_acknowledgement_ = owes_acknowledgement_ || child.unacknowledged >= kWordsInBatch;
  record(std::move(message.report));
}

void Scheduler::record(Report report) {
  team_.rank == 0 ? links_.deliver(std::move(report)) : unsent_.add(std::move(report));
}

/// A clause may rest on a solution that came with it or before it. Whatever anyone concludes from the clause passes
/// this rank later, so it reaches rank 0 after that solution.
void Scheduler::spread(Words shared, unsigned source, unsigned first_listener, unsigned listeners) {
  if (is_dismissed_) return;
  for (unsigned i = 0; i < (source == team_.rank ? std::min(listeners, kMostListeners) : listeners); ++i)
    links_.share((first_listener + i) % team_.threads, shared);
  if (team_.rank > 0 && source >= team_.rank && unsent_shared_words_ < kMostSharedWordsSent) {
    unsent_shared_words_ += shared.size();
    unsent_shared_.push_back(shared);
  }
  if (children_.empty()) return;
  for (; shared_words_ > kMostSharedWordsSent; shared_.pop_front()) shared_words_ -= shared_.front().words.size();
  shared_words_ += shared.size();
  shared_.push_back({source, std::move(shared)});
}

void Scheduler::step(double seconds) {
  if (has_ended_) return;
  const bool is_due = seconds >= next_report_;
  if (is_due) next_report_ = seconds + kReportPeriod;
  if (!is_dismissed_) {
    drop_hopeless();
    give_orders(1);
    grant();
    acknowledge();
    if (is_due) share_downward();
  }
  has_ended_ = is_dismissed_ && present_ == 0;
  if (team_.rank > 0) report_upward(is_due);
  if (is_dismissed_) return;
  steal();
  give_orders(kMostOrdersHeld);
}

void Scheduler::drop_hopeless() {
  Report report;
  while (!queue_.empty() && queue_.greatest_bound() > cutoff_) report.finished.push_back(queue_.pop_greatest().id);
  if (!report.finished.empty()) record(std::move(report));
}

bool Scheduler::is_congested() const { return unacknowledged_ >= kMostWordsUnderWay; }

std::uint64_t Scheduler::lack() const { return queue_.empty() ? idle_workers_ + needs_ : 0; }

void Scheduler::give_orders(unsigned most_held) {
  if (by_load_.empty() || is_congested()) return;
  const std::size_t takers = by_load_.size(), kept = most_held > 1 ? takers + children_.size() + (team_.rank > 0) : 0;
  const std::uint64_t usual = std::clamp(work_ / (kOrdersPerWorker * team_.threads), kLeastWork, kMostWork);
  while (queue_.size() > kept && by_load_.begin()->first < most_held) {
    const auto [load, thread] = by_load_.extract(by_load_.begin()).value();
    by_load_.emplace(load + 1, thread);
    idle_workers_ -= load == 0;
    ++orders_out_;
    Subproblem subproblem = queue_.pop_deepest();
    held_[thread].push_back(subproblem.depth);
    const bool is_scarce = queue_.size() + 1 < takers + needs_ + is_stolen_from_;
    const std::uint64_t work = team_.grain != 0 ? team_.grain : is_scarce ? usual / kHaste : usual;
    links_.order(thread, {std::move(subproblem), work, is_scarce});
  }
}

void Scheduler::grant() {
  for (; !queue_.empty() && !hungry_.empty(); hungry_.pop_front()) {
    Child& child = children_[hungry_.front()];
    Message message{Kind::grant, team_.rank};
    const std::uint64_t fair = std::max<std::uint64_t>(1, queue_.size() * child.need / needs_);
    while (message.subproblems.size() < std::min(child.need, fair))
      message.subproblems.push_back(queue_.pop_shallowest());
    needs_ -= std::exchange(child.need, 0);
    busy_children_ += std::exchange(child.is_idle, false);
    links_.send(team_.first_child() + hungry_.front(), message);
  }
}

/// It keeps a few subproblems in stock, so that a child seldom waits for more than one round trip.
void Scheduler::steal() {
  const bool is_short = lack() > 0 || is_stolen_from_ || queue_.size() < children_.size() / 4;
  for (unsigned place = 0; is_short && stolen_from_ < children_.size(); ++place) {
    if (std::exchange(children_[place].is_stolen_from, true)) continue;
    ++stolen_from_;
    links_.send(team_.first_child() + place, {Kind::steal, team_.rank});
  }
}

void Scheduler::acknowledge() {
  if (is_congested() || !std::exchange(owes_acknowledgement_, false)) return;
  for (unsigned place = 0; place < children_.size(); ++place) {
    if (std::size_t& words = children_[place].unacknowledged; words >= kWordsInBatch)
      links_.send(team_.first_child() + place, {Kind::acknowledgement, team_.rank, std::exchange(words, 0)});
  }
}

void Scheduler::share_downward() {
  for (unsigned child = team_.first_child(); !shared_.empty() && child < team_.first_child() + children_.size();
       ++child) {
    Message message{Kind::shared, team_.rank};
    for (const Shared& each : shared_) {
      if (each.source != child) message.shared.push_back(each.words);
    }
    if (!message.shared.empty()) links_.send(child, message);
  }
  shared_.clear();
  shared_words_ = 0;
}

void Scheduler::report_upward(bool is_due) {
  Message message{has_ended_ ? Kind::farewell : Kind::status, team_.rank};
  if (is_dismissed_ && !has_ended_) return;
  if (!is_dismissed_ && is_stolen_from_ && !queue_.empty()) {
    is_stolen_from_ = false;
    for (std::size_t left = std::min(batch(), (queue_.size() + 1) / 2); left > 0; --left)
      message.subproblems.push_back(queue_.pop_shallowest());
  }
  if (!is_dismissed_ && lack() > 0 && !std::exchange(awaits_grant_, true))
    message.amount = std::max<std::uint64_t>(lack(), batch());
  message.is_idle = is_idle();
  const bool is_pressing = has_ended_ || unsent_.ends_search() || message.amount > 0 || !message.subproblems.empty() ||
                           unsent_.words() >= (team_.is_eager ? 1 : kWordsInBatch) || (message.is_idle && !told_idle_);
  if (!is_pressing && (unsent_.empty() || !(is_due || message.is_idle))) return;
  told_idle_ = message.is_idle;
  unacknowledged_ += unsent_.words();
  message.report = unsent_.take();
  message.shared = std::exchange(unsent_shared_, {});
  unsent_shared_words_ = 0;
  links_.send(team_.parent(), message);
}

}  // namespace subdef::parallel
