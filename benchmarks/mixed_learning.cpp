// A family of mixed models with learning on and off: n jobs pass three machines in any order, at a speed that the
// plant chooses for each machine within one power budget.
#include <cstdio>
#include <string>

#include "subdef/model.hpp"

namespace {

constexpr const char* kShop = R"(
  param n: int;
  var start: array[1..n, 1..3] of real in [0, 200];
  var pace: array[1..3] of real in [0.5, 2];
  var finish: real in [0, 200];
  var first: array[1..n, 1..n, 1..3] of bool;
  function machine(j: int, k: int): int = (j + k) mod 3 + 1;
  function time(j: int, m: int): real = (2 + (7 * j + 11 * m + j * m) mod 9) * pace[m];
  sum(1 / pace[m]^2 for m in 1..3) <= 3;
  for j in 1..n {
    for k in 1..2 { start[j, machine(j, k)] + time(j, machine(j, k)) <= start[j, machine(j, k + 1)]; }
    start[j, machine(j, 3)] + time(j, machine(j, 3)) <= finish;
  }
  for i in 1..n, j in 1..n, m in 1..3 {
    if i >= j { not first[i, j, m]; }
    else { if first[i, j, m] { start[i, m] + time(i, m) <= start[j, m]; } else { start[j, m] + time(j, m) <= start[i, m]; } }
  }
  minimize finish;
)";

}  // namespace

int main(int argc, char** argv) {
  const int largest = argc > 1 ? std::stoi(argv[1]) : 6;
  std::printf("jobs  learning  status     optimum  conflicts  seconds\n");
  for (int n = 3; n <= largest; ++n) {
    subdef::LoadOptions load;
    load.parameters["n"] = std::to_string(n);
    const subdef::Model model = subdef::Model::parse(kShop, load);
    for (const bool learning : {true, false}) {
      subdef::Options options;
      options.learning = learning;
      options.rel_gap = 1e-4;
      options.limits.seconds = 20;
      subdef::Result result = model.solve(options);
      std::printf("%4d  %-8s  %-9s  %7.3f  %9.0f  %7.3f\n", n, learning ? "on" : "off",
                  to_string(result.status).c_str(), result.objective.value_or(subdef::Range{}).upper,
                  result.statistics["conflicts"], result.statistics["seconds"]);
    }
  }
}
