#pragma once
// Every process of a cluster has as many worker threads. Rank 0 also leads, and the others relay its messages and
// their own workers' reports.

#include "parallel/worker_threads.hpp"

namespace subdef::parallel {

/// How many workers each process has.
unsigned threads_of(const Options& options);

/// The workers of all processes, as the leader sees them.
class WorkerPool {
 public:
  /// Processes whose question has another fingerprint refuse to work.
  WorkerPool(const Options& options, std::int64_t fingerprint, const Work& work);
  /// Waits until all have left.
  ~WorkerPool();

  unsigned size() const { return threads_ * processes_; }
  bool is_dismissed() const { return dismissed_; }
  bool all_have_left() const { return left_ == size(); }

  void post(Message message);
  void dismiss();
  /// Waits a moment at most.
  std::optional<Report> receive();

 private:
  Cluster* cluster_;
  const unsigned threads_, processes_;
  WorkerThreads local_;
  unsigned left_ = 0;
  bool dismissed_ = false, remote_first_ = false;
};

/// What a process other than rank 0 does, until the leader dismisses it.
void serve_leader(const model::Run& run, std::int64_t fingerprint, const Work& work);

}  // namespace subdef::parallel
