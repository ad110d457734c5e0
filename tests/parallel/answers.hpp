#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

#include "subdef/model.hpp"

namespace subdef::testing {

inline Model queens(int n) {
  LoadOptions load;
  load.parameters["n"] = std::to_string(n);
  return Model::load("examples/queens.sd", load);
}

/// The shortest ruler whose marks are all at different distances: 25 long with 7 marks, 34 with 8.
inline std::string ruler(int marks) {
  return "param n: int = " + std::to_string(marks) + R"(;
    var mark: array[1..n] of int in 0..80;
    mark[1] = 0;
    for i in 2..n { mark[i - 1] < mark[i]; }
    all_different(mark[j] - mark[i] for i in 1..n, j in i + 1..n);
    minimize mark[n];)";
}

/// Its 13 * 13 roots have x + y and x - y at multiples of pi, some on the domain's edge or at its middle.
inline constexpr const char* kLattice = R"(
  var x: real in [-30, 30];
  var y: real in [-30, 30];
  sin(x + y) = 0;
  sin(x - y) = 0;
  abs(x + y) <= 20;
  abs(x - y) <= 20;)";

inline Options on(unsigned threads, bool all = false) {
  Options options;
  options.threads = threads;
  options.all = all;
  return options;
}

/// Sorted, with any repeats.
inline std::vector<std::string> texts_of(const Result& result) {
  std::vector<std::string> texts;
  for (const Solution& solution : result.solutions) {
    std::string& text = texts.emplace_back();
    for (std::size_t i = 0; i < solution.values.size(); ++i) text += to_string(solution.values[i]) + " ";
  }
  std::sort(texts.begin(), texts.end());
  return texts;
}

/// In the plane, the inner boxes have less area than the region and all boxes more, and neither by much.
inline void expect_paving_of_area(const Result& result, double area, double margin) {
  double inner = 0, outer = 0;
  for (const Solution& solution : result.solutions) {
    const Range x = solution.real("x"), y = solution.real("y");
    const double own = (x.upper - x.lower) * (y.upper - y.lower);
    outer += own;
    inner += solution.proof == Proof::inner ? own : 0;
  }
  EXPECT_TRUE(result.complete);
  EXPECT_EQ(result.status, Status::satisfied);
  EXPECT_TRUE(area - margin < inner && inner <= area && area <= outer && outer < area + margin)
      << inner << " " << outer;
}

struct TemporaryFolder {
  TemporaryFolder() {
    if (mkdtemp(path.data()) == nullptr) std::abort();
  }
  ~TemporaryFolder() { std::filesystem::remove_all(path); }

  std::string path = (std::filesystem::temp_directory_path() / "subdef-XXXXXX").string();
};

}  // namespace subdef::testing
