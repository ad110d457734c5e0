// How soon, and in how much memory, input that cannot be loaded is refused. Each case runs in a process of its own.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>

#include "../tests/support/runaways.hpp"
#include "subdef/model.hpp"

namespace {

bool is_refused(const subdef::testing::Runaway& runaway) {
  subdef::LoadOptions options;
  options.limits = {.seconds = 10, .memory_mib = 2000};
  try {
    subdef::Model::parse(runaway.text, options, runaway.name);
  } catch (const subdef::InputError&) {
    return true;
  } catch (const subdef::Interrupted&) {
    return false;
  }
  return false;
}

}  // namespace

int main() {
  for (const subdef::testing::Runaway& runaway : subdef::testing::runaways()) {
    const auto start = std::chrono::steady_clock::now();
    if (fork() == 0) std::_Exit(is_refused(runaway) ? 0 : 1);
    int status = 0;
    rusage usage{};
    wait4(-1, &status, 0, &usage);
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    std::printf("%-26s %6.2f s %5ld MiB%s\n", runaway.name.c_str(), taken.count(), usage.ru_maxrss / 1024,
                status == 0 ? "" : "  NOT REFUSED");
    std::fflush(stdout);
  }
}
