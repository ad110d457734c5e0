// How soon the program answers a signal in each phase of very large models: the time from the signal until it has
// exited, or for `narrow` until it starts to print its domains. Limits take the same path. Run it on an idle machine.
#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <string>
#include <thread>

namespace {

using Seconds = std::chrono::duration<double>;

struct Case {
  const char *command, *name, *text;
};

constexpr const char* kChain =
    "const n = 10^6; var x: array[0..n] of int in 0..999; for i in 1..n { x[i - 1] + 2 * x[i] <= 100 + i mod 999; }";
constexpr const char* kReals =
    "const n = 200000; var x: array[0..n] of real in [-9, 9]; x[0] = x[n] / 2; for i in 1..n { (3 - 2 * x[i]) * x[i] - "
    "x[i - 1] + sin(x[7 * i mod n]) = 1; }";
constexpr const char* kGraph =
    "const n = 10^5; var c: array[0..n] of int in 1..4; for i in 1..n, d in [3, 17, 101, 1009, 7919] { c[i] != c[(i + "
    "1) * d mod n] or i = (i + 1) * d mod n; }";
constexpr const char* kGlobals =
    "var q: array[1..2000] of int in 1..2000; var b: bool; b or all_different(q); not b or circuit(q);";
constexpr const char* kMixed =
    "const n = 50000; var x: array[0..n] of real in [-9, 9]; var k: array[0..n] of int in 0..9; for i in 1..n { x[i]^2 "
    "+ x[i - 1] <= k[i] or k[i] + k[i - 1] = 7; } minimize sum(x) + sum(k);";
constexpr const char* kOrder =
    "const n = 300000; var x: array[0..n] of int in 1..n; for i in 1..n { x[i - 1] < x[i]; }";

constexpr Case kCases[] = {{"solve", "chain", kChain},   {"solve", "reals", kReals},  {"solve", "globals", kGlobals},
                           {"solve", "mixed", kMixed},   {"count", "graph", kGraph},  {"analyze", "graph", kGraph},
                           {"explain", "order", kOrder}, {"narrow", "graph", kGraph}, {"narrow", "reals", kReals},
                           {"narrow", "chain", kChain}};

/// Nothing is measured if the program had answered before the signal.
double response(const std::string& program, const std::string& command, const std::string& file, double delay) {
  int ends[2];
  if (pipe(ends) != 0) return -1;
  const pid_t child = fork();
  if (child == 0) {
    dup2(ends[1], STDOUT_FILENO);
    execl(program.c_str(), "subdef", command.c_str(), file.c_str(), nullptr);
    _exit(127);
  }
  close(ends[1]);
  std::this_thread::sleep_for(Seconds(delay));
  char bytes[1 << 16];
  fcntl(ends[0], F_SETFL, O_NONBLOCK);
  const bool has_answered = read(ends[0], bytes, 1) >= 0;
  fcntl(ends[0], F_SETFL, 0);
  const auto start = std::chrono::steady_clock::now();
  kill(child, has_answered ? SIGKILL : SIGINT);
  while (read(ends[0], bytes, sizeof bytes) > 0 && command != "narrow") {
  }
  const Seconds taken = std::chrono::steady_clock::now() - start;
  kill(child, SIGKILL);
  waitpid(child, nullptr, 0);
  close(ends[0]);
  return has_answered ? -1 : taken.count();
}

}  // namespace

int main(int, char** argv) {
  constexpr double kDelays[] = {0.1, 0.4, 0.8, 1.2, 1.8, 3};
  const std::string program = std::filesystem::path(argv[0]).replace_filename("subdef");
  const std::string file =
      std::filesystem::temp_directory_path() / ("subdef-limits-" + std::to_string(getpid()) + ".sd");
  std::printf("%-16s", "signal after");
  for (const double delay : kDelays) std::printf("%6.1f", delay);
  for (const Case& each : kCases) {
    std::ofstream(file) << each.text;
    std::printf("\n%-8s%-8s", each.command, each.name);
    for (const double delay : kDelays) {
      const double taken = response(program, each.command, file, delay);
      taken < 0 ? std::printf("%6s", "-") : std::printf("%6.2f", taken);
    }
  }
  std::printf("\n");
  std::filesystem::remove(file);
}
