#pragma once

#include "parallel/scheduling/scheduler.hpp"
#include "parallel/worker_threads.hpp"

namespace subdef::parallel {

/// One rank: its scheduler, joined to its worker threads and to the cluster. It lives on the thread that asked.
class Process : private Scheduler::Links {
 public:
  /// Greets its children. Those whose question has another fingerprint refuse to work.
  Process(const Team& team, Cluster* cluster, std::int64_t fingerprint, const Work& work);
  /// At rank 0, dismisses all and waits until they have left.
  ~Process();

  /// Lets the scheduler act, and gives it one report or message. It waits a moment at most.
  void poll();
  /// Stops the workers of this rank, which ends the search everywhere.
  void dismiss_workers() override { local_.dismiss(); }

  Scheduler scheduler;
  std::deque<Report> delivered;  ///< at rank 0

 private:
  void order(unsigned thread, Order order) override { local_.order(thread, std::move(order)); }
  void share(unsigned thread, const Words& shared) override { local_.share(thread, shared); }
  void announce(const Words& news) override { local_.announce(news); }
  void send(unsigned rank, const Message& message) override;
  void deliver(Report report) override { delivered.push_back(std::move(report)); }

  bool take_from_cluster();
  bool take_from_worker(std::chrono::microseconds patience);
  void step();

  const Team team_;
  Cluster* cluster_;
  WorkerThreads local_;
  const std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  bool remote_first_ = false;
};

/// What a rank other than 0 does, until it is dismissed. Rank 0 decides on the team's threads and its journal.
void serve(Team team, const model::Run& run, std::int64_t fingerprint, const Work& work);

}  // namespace subdef::parallel
