#include "overtime.hpp"

#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <thread>

#include "subdef/cancellation.hpp"

namespace subdef::app {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds kPollingPeriod{10};
constexpr double kPatience = 0.08;

double seconds_since(Clock::time_point start) { return std::chrono::duration<double>(Clock::now() - start).count(); }

bool uses_more_than(std::uint64_t mib) {
  std::FILE* file = std::fopen("/proc/self/statm", "r");
  if (file == nullptr) return false;
  unsigned long long pages = 0;
  const bool read = std::fscanf(file, "%*u %llu", &pages) == 1;
  std::fclose(file);
  return read && pages * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE)) >> 20 >= mib;
}

const char* await_limit(const Limits& limits, Clock::time_point start) {
  for (;;) {
    std::this_thread::sleep_for(kPollingPeriod);
    if (limits.cancellation != nullptr && limits.cancellation->requested()) return "stopped on request";
    if (seconds_since(start) >= limits.seconds) return "stopped at the time limit";
    if (limits.memory_mib != 0 && uses_more_than(limits.memory_mib)) return "stopped at the memory limit";
  }
}

}  // namespace

struct Overtime::State {
  [[noreturn]] void watch(const Limits& limits, Clock::time_point start) {
    const std::string cause = await_limit(limits, start);
    const Clock::time_point reached = Clock::now();
    const std::clock_t used = std::clock();
    for (;; std::this_thread::sleep_for(kPollingPeriod)) {
      const std::lock_guard lock(mutex);
      // On a busy machine the work gets its full time on a processor, since its own answer says more.
      const double worked = static_cast<double>(std::clock() - used) / CLOCKS_PER_SEC;
      if (words && std::min(worked, seconds_since(reached)) >= kPatience + leeway) std::_Exit(speak(cause));
    }
  }

  int speak(const std::string& cause) const {
    try {
      const int status = words(cause);
      if (std::fflush(stdout) == 0) return status;
    } catch (const std::exception&) {
      // Nothing but printing can fail here.
    }
    std::fputs("error: cannot write the output\n", stderr);
    return 1;
  }

  std::mutex mutex;
  LastWords words;
  double leeway = 0;
};

Overtime::Overtime() : state_(std::make_shared<State>()) {}

void Overtime::watch(const Limits& limits) {
  std::thread([state = state_, limits, start = Clock::now()] { state->watch(limits, start); }).detach();
}

void Overtime::expect(LastWords words, double leeway) {
  const std::lock_guard lock(state_->mutex);
  state_->words = std::move(words);
  state_->leeway = leeway;
}

std::unique_lock<std::mutex> Overtime::hold() { return std::unique_lock(state_->mutex); }

}  // namespace subdef::app
