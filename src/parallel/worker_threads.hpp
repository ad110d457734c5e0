#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <optional>
#include <thread>

#include "model/run.hpp"
#include "parallel/messages.hpp"
#include "parallel/scheduling/team.hpp"

namespace subdef::parallel {

class WorkerThreads;

/// One worker's view of the others.
class Channel {
 public:
  Channel(WorkerThreads& local, unsigned number) : local_(local), number_(number) {}

  /// Among the workers of all processes.
  unsigned number() const { return number_; }
  unsigned workers() const;
  /// Requested once the worker is dismissed. It should then report what it has and return.
  const model::Stop& stop() const;

  /// Waits for an order; nothing once it is dismissed.
  std::optional<Order> next_order();
  /// The latest announcement, if this worker has not had it.
  std::optional<Words> announcement();
  std::deque<Words> shared();
  void send(Report report);

 private:
  friend class WorkerThreads;

  WorkerThreads& local_;
  const unsigned number_;
  std::uint64_t microseconds_ = 0;  ///< already reported
  // The mutex of WorkerThreads guards these.
  std::condition_variable wake_;
  std::deque<Order> orders_;
  std::deque<Words> shared_;
  std::size_t shared_words_ = 0;
  std::uint64_t announcements_heard_ = 0;
};

/// All that a worker does. If it returns before it is dismissed, the whole search ends.
using Work = std::function<void(Channel&)>;

/// The worker threads of one process. Each ends with a report that has an exit, whatever it throws.
class WorkerThreads {
 public:
  WorkerThreads(const Team& team, const Work& work);
  ~WorkerThreads() { join(); }

  void order(unsigned thread, Order order);
  void share(unsigned thread, const Words& shared);
  void announce(const Words& news);
  void dismiss();
  std::optional<Report> receive(std::chrono::microseconds patience);

 private:
  friend class Channel;

  void join();

  const unsigned workers_;
  model::Stop stop_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::deque<Report> reports_;
  Words announcement_;
  std::uint64_t announcements_ = 0;
  std::deque<Channel> channels_;
  std::vector<std::thread> threads_;
};

}  // namespace subdef::parallel
