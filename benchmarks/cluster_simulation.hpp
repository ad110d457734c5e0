#pragma once
// A discrete-event simulation of a cluster with one core and one worker in each rank. Every rank runs the real
// scheduler, and messages are really encoded and decoded. A worker does not search: it walks a recorded tree of small
// subproblems, depth first, and takes as long as the recording says.

#include <cstdint>
#include <ctime>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <utility>

#include "parallel/scheduling/scheduler.hpp"

namespace subdef::simulation {

/// A recorded subproblem. The first is the whole search.
struct Piece {
  float seconds = 0;
  float leader_seconds = 0;  ///< that rank 0 spends on its findings
  std::uint32_t work = 0, words = 0, finding_words = 0;
  std::uint32_t first_child = 0, children = 0;
  double bound = 0;
};

/// In seconds.
struct Costs {
  double setup = 0;              ///< before a worker can take its first order
  double latency = 300e-6;       ///< of a message, with the wait until its receiver looks
  double message = 5e-6;         ///< of processor time, for the sender and again for the receiver
  double byte = 1e-9;            ///< likewise
  double handover = 20e-6;       ///< for a worker that had no order in reserve
  bool counts_real_time = true;  ///< whether a rank also pays the processor time that its scheduler really takes
};

inline double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

class Cluster {
 public:
  Cluster(const std::vector<Piece>& pieces, parallel::Team team, const Costs& costs) : pieces_(pieces), costs_(costs) {
    for (team.rank = 0; team.rank < team.ranks; ++team.rank) ranks_.emplace_back(*this, team);
  }

  /// Returns the seconds until rank 0 knows that no subproblem is open, or until the limit. Either way it then
  /// dismisses all ranks, and waits for them.
  double run(double limit = 1e9) {
    ranks_[0].scheduler.open(subproblem_of(0));
    for (Rank& rank : ranks_) look(rank);
    std::optional<double> end;
    while (!ranks_[0].scheduler.has_ended()) {
      const auto event = events_.extract(events_.begin());
      now_ = event.key();
      event.mapped()();
      if (end || (open_ > 0 && now_ < limit)) continue;
      end = std::max(now_, ranks_[0].free_at);
      ranks_[0].act([this] { ranks_[0].scheduler.dismiss(); });
    }
    return *end;
  }

  /// Sees each report that reaches rank 0. A subproblem's first word, and a finding's, is its piece.
  std::function<void(const parallel::Report&)> on_report = [](const parallel::Report&) {};
  std::uint64_t messages = 0, bytes = 0;
  double leader_seconds() const { return ranks_[0].scheduling_seconds; }

 private:
  struct Rank final : parallel::Scheduler::Links {
    Rank(Cluster& of, const parallel::Team& team) : cluster(of), number(team.rank), scheduler(team, *this) {}

    /// The scheduler does one thing at a time, and takes that time from its worker.
    void act(const std::function<void()>& input) {
      const double start = cluster.costs_.counts_real_time ? thread_seconds() : 0;
      free_at = std::max(free_at, cluster.now_);
      input();
      scheduler.step(free_at);
      if (cluster.costs_.counts_real_time) spend(thread_seconds() - start);
      for (auto& [rank, message] : std::exchange(outbox, {})) cluster.transmit(*this, rank, std::move(message));
      for (const parallel::Report& report : std::exchange(delivered, {})) cluster.lead(report);
      if (!is_working && !has_left) cluster.start_order(*this, free_at + cluster.costs_.handover);
    }
    void spend(double seconds) {
      free_at += seconds;
      scheduling_seconds += seconds;
      if (is_working) delay += seconds;
    }

    void order(unsigned, parallel::Order order) override { orders.push_back(std::move(order)); }
    void share(unsigned, const parallel::Words&) override {}
    void announce(const parallel::Words&) override {}
    void dismiss_workers() override { is_dismissed = true; }
    void send(unsigned rank, const parallel::Message& message) override { outbox.emplace_back(rank, encode(message)); }
    void deliver(parallel::Report report) override { delivered.push_back(std::move(report)); }

    Cluster& cluster;
    const unsigned number;
    parallel::Scheduler scheduler;
    std::deque<parallel::Order> orders;
    std::vector<std::pair<unsigned, std::string>> outbox;
    std::vector<parallel::Report> delivered;
    double free_at = 0, delay = 0, scheduling_seconds = 0;
    bool is_working = false, is_dismissed = false, has_left = false;
  };

  void at(double time, std::function<void()> event) { events_.emplace(time, std::move(event)); }

  /// What a rank does when nothing has happened for a while.
  void look(Rank& rank) {
    constexpr double kPeriod = 0.05;
    rank.act([] {});
    if (!rank.scheduler.has_ended()) at(now_ + kPeriod, [this, &rank] { look(rank); });
  }

  void transmit(Rank& from, unsigned to, std::string message) {
    const double cost = costs_.message + costs_.byte * static_cast<double>(message.size());
    ++messages;
    bytes += message.size();
    from.spend(cost);
    at(from.free_at + costs_.latency, [&rank = ranks_[to], cost, message = std::move(message)] {
      rank.act([&] {
        rank.spend(cost);
        rank.scheduler.take(parallel::decode_message(message));
      });
    });
  }

  void lead(const parallel::Report& report) {
    constexpr double kBookkeeping = 0.2e-6;  // for each subproblem that opens or closes
    open_ += std::ssize(report.rest) - std::ssize(report.finished);
    ranks_[0].spend(kBookkeeping * static_cast<double>(report.rest.size() + report.finished.size()));
    for (const parallel::Words& finding : report.findings) ranks_[0].spend(pieces_[finding[0]].leader_seconds);
    on_report(report);
  }

  static parallel::Words words_for(std::uint32_t piece, std::uint32_t size) {
    parallel::Words words(std::max(size, 1U), std::int64_t{1} << 60);  // as long as a double's bits
    words[0] = piece;
    return words;
  }
  parallel::Subproblem subproblem_of(std::uint32_t piece) const {
    return {words_for(piece, pieces_[piece].words), pieces_[piece].bound};
  }

  void start_order(Rank& rank, double time) {
    parallel::Report report;
    time = std::max(time, costs_.setup);
    if (rank.is_dismissed) {
      rank.has_left = true;
      report.exit = parallel::Report::Exit::left;
    } else if (rank.orders.empty()) {
      return;
    } else {
      time += walk(rank.orders.front(), report);
      rank.orders.pop_front();
    }
    rank.is_working = true;
    finish_at(time, rank, std::move(report));
  }

  double walk(const parallel::Order& order, parallel::Report& report) const {
    double seconds = 0;
    std::vector<std::uint32_t> stack{static_cast<std::uint32_t>(order.subproblem.words[0])};
    while (!stack.empty() && report.work < order.work) {
      const Piece& piece = pieces_[stack.back()];
      if (piece.finding_words > 0) report.findings.push_back(words_for(stack.back(), piece.finding_words));
      stack.pop_back();
      seconds += piece.seconds;
      report.work += piece.work;
      ++report.tally;
      for (std::uint32_t child = 0; child < piece.children; ++child) stack.push_back(piece.first_child + child);
    }
    report.finished = {order.subproblem.id};
    for (const std::uint32_t piece : stack) report.rest.push_back(subproblem_of(piece));
    return seconds;
  }

  void finish_at(double time, Rank& rank, parallel::Report report) {
    at(time, [this, &rank, report = std::move(report)]() mutable {
      if (rank.delay > 0) return finish_at(now_ + std::exchange(rank.delay, 0), rank, std::move(report));
      rank.is_working = false;
      if (!rank.orders.empty() && !rank.has_left) start_order(rank, now_);
      rank.act([&] { rank.scheduler.take(std::move(report)); });
    });
  }

  const std::vector<Piece>& pieces_;
  const Costs costs_;
  std::deque<Rank> ranks_;
  std::multimap<double, std::function<void()>> events_;  ///< those of one time keep their order
  double now_ = 0;
  std::int64_t open_ = 1;
};

}  // namespace subdef::simulation
