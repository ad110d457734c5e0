#include "parallel/worker_threads.hpp"

#include <ctime>
#include <utility>

#include "subdef/error.hpp"

namespace subdef::parallel {
namespace {

/// A worker that seldom listens misses the oldest shared clauses beyond this.
constexpr std::size_t kMostSharedWords = 1 << 20;

std::uint64_t thread_microseconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return time.tv_sec * std::uint64_t{1'000'000} + time.tv_nsec / 1000;
}

void work_and_leave(const Work& work, Channel& channel) {
  Report last;
  last.exit = Report::Exit::left;
  try {
    work(channel);
  } catch (const model::Interrupted&) {
    // It was dismissed while it set itself up.
  } catch (const InputError& error) {
    last.exit = Report::Exit::refused;
    last.text = error.diagnostics().empty() ? error.what() : error.diagnostics().front().message;
  } catch (const std::bad_alloc&) {
    last.exit = Report::Exit::out_of_memory;
  } catch (const std::exception& error) {
    last.exit = Report::Exit::failed;
    last.text = error.what();
  }
  channel.send(std::move(last));
}

}  // namespace

const model::Stop& Channel::stop() const { return local_.stop_; }

unsigned Channel::workers() const { return local_.workers_; }

std::optional<Order> Channel::next_order() {
  std::unique_lock lock(local_.mutex_);
  wake_.wait(lock, [this] { return !orders_.empty() || stop().requested(); });
  if (stop().requested()) return std::nullopt;
  Order order = std::move(orders_.front());
  orders_.pop_front();
  return order;
}

std::optional<Words> Channel::announcement() {
  const std::lock_guard lock(local_.mutex_);
  if (std::exchange(announcements_heard_, local_.announcements_) == local_.announcements_) return std::nullopt;
  return local_.announcement_;
}

std::deque<Words> Channel::shared() {
  const std::lock_guard lock(local_.mutex_);
  shared_words_ = 0;
  return std::exchange(shared_, {});
}

void Channel::send(Report report) {
  const std::uint64_t now = thread_microseconds();
  report.microseconds = now - std::exchange(microseconds_, now);
  report.worker = number_;
  {
    const std::lock_guard lock(local_.mutex_);
    local_.reports_.push_back(std::move(report));
  }
  local_.wake_.notify_one();
}

WorkerThreads::WorkerThreads(const Team& team, const Work& work) : workers_(team.workers()) {
  for (unsigned i = 0; i < team.threads; ++i) channels_.emplace_back(*this, team.rank * team.threads + i);
  try {
    for (Channel& channel : channels_) threads_.emplace_back([work, &channel] { work_and_leave(work, channel); });
  } catch (...) {
    join();
    throw;
  }
}

void WorkerThreads::join() {
  dismiss();
  for (std::thread& thread : threads_) thread.join();
}

void WorkerThreads::order(unsigned thread, Order order) {
  const std::lock_guard lock(mutex_);
  channels_[thread].orders_.push_back(std::move(order));
  channels_[thread].wake_.notify_one();
}

void WorkerThreads::share(unsigned thread, const Words& shared) {
  const std::lock_guard lock(mutex_);
  Channel& channel = channels_[thread];
  for (; channel.shared_words_ > kMostSharedWords; channel.shared_.pop_front())
    channel.shared_words_ -= channel.shared_.front().size();
  channel.shared_words_ += shared.size();
  channel.shared_.push_back(shared);
}

void WorkerThreads::announce(const Words& news) {
  const std::lock_guard lock(mutex_);
  announcement_ = news;
  ++announcements_;
}

void WorkerThreads::dismiss() {
  const std::lock_guard lock(mutex_);
  stop_.request();
  for (Channel& channel : channels_) channel.wake_.notify_one();
}

std::optional<Report> WorkerThreads::receive(std::chrono::microseconds patience) {
  std::unique_lock lock(mutex_);
  if (!wake_.wait_for(lock, patience, [this] { return !reports_.empty(); })) return std::nullopt;
  Report report = std::move(reports_.front());
  reports_.pop_front();
  return report;
}

}  // namespace subdef::parallel
