#include "parallel/worker_pool.hpp"

#include <algorithm>

#include "subdef/cluster.hpp"
#include "subdef/error.hpp"

namespace subdef::parallel {
namespace {

/// Neither a stop nor a cluster can wake a thread, so they are looked at this often.
constexpr std::chrono::microseconds kStopPatience{5000}, kClusterPatience{500};

Message await_greeting(Cluster& cluster) {
  for (;; std::this_thread::sleep_for(kClusterPatience)) {
    if (const std::optional<std::string> message = cluster.receive()) return decode_message(*message);
  }
}

}  // namespace

unsigned threads_of(const Options& options) {
  return options.threads > 0 ? options.threads : std::max(1U, std::thread::hardware_concurrency());
}

WorkerPool::WorkerPool(const Options& options, std::int64_t fingerprint, const Work& work)
    : cluster_(options.cluster),
      threads_(threads_of(options)),
      processes_(cluster_ != nullptr ? cluster_->size() : 1),
      local_(0, threads_, work) {
  const Message greeting{Message::Kind::greeting, threads_, fingerprint};
  for (unsigned rank = 1; rank < processes_; ++rank) cluster_->send(rank, encode(greeting));
}

WorkerPool::~WorkerPool() {
  try {
    for (dismiss(); !all_have_left();) receive();
  } catch (const std::exception&) {
    // The cluster is broken, so there is no one to wait for. The answer was settled before.
  }
}

void WorkerPool::post(Message message) {
  if (dismissed_) return;
  if (message.kind == Message::Kind::announcement || message.kind == Message::Kind::dismissal) {
    for (unsigned rank = 1; rank < processes_; ++rank) cluster_->send(rank, encode(message));
  } else if (message.worker >= threads_) {
    return cluster_->send(message.worker / threads_, encode(message));
  }
  local_.post(std::move(message));
}

void WorkerPool::dismiss() {
  post({Message::Kind::dismissal});
  dismissed_ = true;
}

std::optional<Report> WorkerPool::receive() {
  std::optional<Report> report;
  if (processes_ > 1) {
    remote_first_ = !remote_first_;
    if (!remote_first_) report = local_.receive({});
    if (const std::optional<std::string> message = report ? std::nullopt : cluster_->receive())
      report = decode_report(*message);
  }
  if (!report) report = local_.receive(processes_ > 1 ? kClusterPatience : kStopPatience);
  if (report && report->exit != Report::Exit::none) ++left_;
  return report;
}

void serve_leader(const model::Run& run, std::int64_t fingerprint, const Work& work) {
  Cluster& cluster = *run.options.cluster;
  const Message greeting = await_greeting(cluster);
  const unsigned threads = greeting.worker;
  const Work refusal = [](Channel&) {
    throw InputError("the processes of the cluster differ in their model or options");
  };
  WorkerThreads local(cluster.rank() * threads, threads, greeting.id == fingerprint ? work : refusal);
  bool dismissed = false;
  for (unsigned left = 0; left < threads || !dismissed;) {
    if (run.stop.requested()) local.post({Message::Kind::dismissal});
    while (const std::optional<std::string> bytes = dismissed ? std::nullopt : cluster.receive()) {
      Message message = decode_message(*bytes);
      dismissed = message.kind == Message::Kind::dismissal;
      local.post(std::move(message));
    }
    if (const std::optional<Report> report = local.receive(kClusterPatience)) {
      left += report->exit != Report::Exit::none;
      cluster.send(0, encode(*report));
    }
  }
}

}  // namespace subdef::parallel
