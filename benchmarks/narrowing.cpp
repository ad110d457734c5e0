// Repeats the table in section 9 of Loenko, "Improving of an external estimation of the solution set to constraint
// satisfaction problems", and the comparison in its section 8. Each cell is processor time and the widest range.
// usage: benchmark_narrowing [SECONDS]    the limit for each measurement; 300 by default
#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstdlib>
#include <ctime>
#include <future>

#include "interval/interval.hpp"
#include "language/compile.hpp"
#include "narrowing/methods.hpp"
#include "narrowing/propagation.hpp"
#include "subdef/model.hpp"

namespace {

using namespace subdef;
using interval::Interval;

constexpr const char* kCubic = "var x: real in [-1e8, 1e8]; x^3 - 3*x^2 + 3*x - 1 = 0;";
constexpr const char* kSlow = "var x: real in [0.5, 1]; var y, z: real in [0, inf]; x^2 = y; y + 1 = z; z = 2*x;";

std::string broyden(int n, const char* reach) {
  return fmt::format(
      "const n = {0}; var x: array[1..n] of real in [-{1}, {1}];"
      "for i in 1..n {{ x[i] * (2 + 5*x[i]^2) + 1 ="
      "  sum(x[k] * (1 + x[k]) for k in max(1, i - 5)..min(n, i + 1) where k != i); }}",
      n, reach);
}

struct Answer {
  double width = 0;
  bool finished = true;
  double seconds = 0;
};

/// Quick methods are repeated, and their times averaged.
Answer timed(const std::function<Answer()>& method) {
  const std::clock_t start = std::clock();
  for (int runs = 1;; ++runs) {
    Answer answer = method();
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    answer.seconds = seconds / runs;
    if (seconds > 0.2) return answer;
  }
}

Answer narrow(const Model& model, NarrowBy method, Options options) {
  options.narrow_by = method;
  const Narrowing narrowing = model.narrow(options);
  Answer answer{0, narrowing.statistics.at("seconds") < options.limits.seconds};
  for (std::size_t i = 0; i < narrowing.domains.size(); ++i) {
    const auto& pieces = std::get<std::vector<Range>>(narrowing.domains[i]);
    answer.width = std::max(answer.width, pieces.back().upper - pieces.front().lower);
  }
  return answer;
}

/// The width is that of the hull of all boxes listed.
Answer solve(const Model& model, bool all, Options options) {
  options.all = all;
  const Result result = model.solve(options);
  Answer answer{0, all ? result.complete : !result.solutions.empty()};
  for (std::size_t i = 0; !result.solutions.empty() && i < result.solutions[0].values.size(); ++i) {
    Interval range = Interval::empty();
    for (const Solution& solution : result) range = hull(range, Interval(std::get<Range>(solution.values[i])));
    answer.width = std::max(answer.width, range.upper() - range.lower());
  }
  return answer;
}

std::string cell(const Answer& answer) {
  const bool slow = answer.seconds >= 0.9995;
  return fmt::format("{:.3g} {}, {:.3g}{}", (slow ? 1 : 1000) * answer.seconds, slow ? "s" : "ms", answer.width,
                     answer.finished ? "" : " (stopped)");
}

void print_memory_of_nc() {
  const Model model = Model::parse(broyden(200, "1e8"));
  const Answer answer = timed([&] { return narrow(model, NarrowBy::nc, {}); });
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  fmt::print("NC on Broyden with n = 200: {}, peak {} MiB\n\n", cell(answer), usage.ru_maxrss / 1024);
}

void print_table(const Options& options) {
  const std::pair<const char*, std::string> systems[] = {{"cubic, [-1e8, 1e8]", kCubic},
                                                         {"Broyden 20, [-1e8, 1e8]", broyden(20, "1e8")},
                                                         {"Broyden 20, [-1, 1]", broyden(20, "1")}};
  fmt::print("| system | 2B | first root | all roots | 3B | NC | auto |\n|---|---|---|---|---|---|---|\n");
  for (const auto& [name, text] : systems) {
    const Model model = Model::parse(text);
    const auto by = [&](NarrowBy method) { return cell(timed([&] { return narrow(model, method, options); })); };
    const auto roots = [&](bool all) { return cell(timed([&] { return solve(model, all, options); })); };
    fmt::print("| {} | {} | {} | {} | {} | {} | {} |\n", name, by(NarrowBy::propagation), roots(false), roots(true),
               by(NarrowBy::shaving), by(NarrowBy::nc), by(NarrowBy::automatic));
  }
}

void print_slow_convergence(double limit) {
  const model::Stop never;
  const model::Model model = language::compile("slow.sd", kSlow, {}, {}, never);
  const auto of_x = [](const model::Narrowing& narrowing) {
    return Answer{narrowing.reals[0].back().upper - narrowing.reals[0].front().lower};
  };
  std::uint64_t steps = 0;
  const Answer nc = timed([&] { return of_x(narrowing::by_nc(model, {{}, never})); });
  const Answer plain = timed([&] {
    model::Stop stop;
    narrowing::Propagation propagation(model, stop, {.accelerate = false});
    auto running = std::async(std::launch::async, [&] { propagation.propagate(); });
    if (running.wait_for(std::chrono::duration<double>(limit)) == std::future_status::timeout) stop.request();
    running.get();
    steps = propagation.steps();
    return Answer{of_x(propagation.result()).width, !stop.requested()};
  });
  fmt::print("\nSection 8: unaccelerated propagation {} in {} steps; NC {}; {:.0f} times faster\n", cell(plain), steps,
             cell(nc), plain.seconds / nc.seconds);
}

}  // namespace

int main(int argc, char** argv) {
  Options options;
  options.limits.seconds = argc > 1 ? std::atof(argv[1]) : 300;
  if (argc > 2 || !(options.limits.seconds > 0)) {
    fmt::print(stderr, "usage: benchmark_narrowing [SECONDS]\n");
    return 2;
  }
  print_memory_of_nc();
  print_table(options);
  print_slow_convergence(options.limits.seconds);
}
