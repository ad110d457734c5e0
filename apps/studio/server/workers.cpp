#include "studio/server/workers.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <optional>

#include "studio/descriptor.hpp"
#include "studio/object.hpp"

extern char** environ;

namespace subdef::studio {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::size_t kMostBusy = 12, kMostIdle = 3, kMostRemembered = 64;
constexpr auto kGrace = std::chrono::seconds(2);
/// After a longer question a worker may hold much memory, so it is not kept.
constexpr auto kLongQuestion = std::chrono::seconds(5);
constexpr int kHeartbeatMilliseconds = 200;

std::string failure(const char* text) { return "\n" + message("failed").add("message", text).text() + "\n"; }

}  // namespace

class Workers::Process {
 public:
  explicit Process(std::string program) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) return;
    channel_ = Descriptor(ends[0]);
    const Descriptor theirs(ends[1]);
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    char mode[] = "work";
    char* const arguments[] = {program.data(), mode, nullptr};
    if (posix_spawn(&id_, program.c_str(), &actions, nullptr, arguments, environ) != 0) id_ = 0;
    posix_spawn_file_actions_destroy(&actions);
  }
  Process(const Process&) = delete;
  ~Process() {
    if (id_ == 0) return;
    kill(id_, SIGKILL);
    waitpid(id_, nullptr, 0);
  }

  /// An idle worker says nothing, unless it has ended.
  bool is_waiting() const { return id_ != 0 && !has_news(0); }

  bool send(const std::string& question) { return write_all(channel_.get(), question + "\n"); }

  void cancel() {
    if (!cancelled_.exchange(true) && sent_) write_all(channel_.get(), "\n");
  }

  /// Returns whether the answer came to its end.
  bool relay(const std::string& question, const Listener& listener, std::mutex& mutex) {
    const bool delivered = send(question);
    {
      const std::lock_guard lock(mutex);
      sent_ = true;
      if (cancelled_) write_all(channel_.get(), "\n");
    }
    std::optional<Clock::time_point> deadline;
    std::string pending;
    for (bool heard = true; delivered;) {
      if (has_news(kHeartbeatMilliseconds)) {
        char block[1 << 16];
        const ssize_t size = read(channel_.get(), block, sizeof block);
        if (size <= 0) break;
        pending.append(block, static_cast<std::size_t>(size));
      }
      const std::string lines = pending.substr(0, pending.rfind('\n') + 1);
      pending.erase(0, lines.size());
      heard = heard && listener(lines.empty() ? "\n" : lines);
      if (lines == "\n" || lines.ends_with("\n\n")) return true;
      if (!heard) cancel();
      if (cancelled_ && !deadline) deadline = Clock::now() + kGrace;
      if (deadline && Clock::now() > *deadline) break;
    }
    listener(failure(cancelled_ ? "cancelled" : "the solver's process ended; it may have run out of memory"));
    return false;
  }

  void reset() { cancelled_ = sent_ = false; }

 private:
  bool has_news(int milliseconds) const {
    pollfd watched{channel_.get(), POLLIN, 0};
    return poll(&watched, 1, milliseconds) > 0;
  }

  pid_t id_ = 0;
  Descriptor channel_;
  std::atomic<bool> cancelled_ = false;
  bool sent_ = false;  // until then, the empty line that cancels would land inside the question
};

Workers::Workers(std::string program) : program_(std::move(program)) {}
Workers::~Workers() = default;

void Workers::ask(const std::string& id, const std::string& question, const Listener& listener) {
  std::unique_ptr<Process> process;
  const char* problem = nullptr;
  {
    const std::lock_guard lock(mutex_);
    for (; !idle_.empty() && !process; idle_.pop_back()) {
      if (idle_.back()->is_waiting()) process = std::move(idle_.back());
    }
    if (!process) process = std::make_unique<Process>(program_);
    if (!process->is_waiting()) problem = "the solver's process could not be started";
    if (busy_.size() >= kMostBusy || busy_.contains(id)) problem = "too many questions are running at once";
    if (std::erase(cancelled_early_, id) > 0) problem = "cancelled";
    process->reset();
    if (problem == nullptr) busy_[id] = process.get();
  }
  const Clock::time_point start = Clock::now();
  const bool usable = problem != nullptr ? listener(failure(problem)) : process->relay(question, listener, mutex_);
  const std::lock_guard lock(mutex_);
  if (problem == nullptr) busy_.erase(id);
  if (usable && Clock::now() - start < kLongQuestion && idle_.size() < kMostIdle) idle_.push_back(std::move(process));
}

void Workers::cancel(const std::string& id) {
  const std::lock_guard lock(mutex_);
  if (const auto found = busy_.find(id); found != busy_.end()) return found->second->cancel();
  if (cancelled_early_.size() == kMostRemembered) cancelled_early_.erase(cancelled_early_.begin());
  cancelled_early_.push_back(id.substr(0, 100));
}

}  // namespace subdef::studio
