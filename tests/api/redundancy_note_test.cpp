#include <gtest/gtest.h>

#include "subdef/model.hpp"

namespace subdef {
namespace {

TEST(RedundancyNote, NamesTheRuleOnceWhicheverMethodSolves) {
  const std::string balanced = R"(
    var x: array[1..2, 1..2] of real in [0, 9];
    rule north: x[1, 1] + x[1, 2] = 0.3;
    rule south: x[2, 1] + x[2, 2] = 0.7;
    rule east: x[1, 1] + x[2, 1] = 0.4;
  )";
  for (const std::string rest : {"minimize x[1, 1];", "var n: int in 0..5; x[2, 2] <= n; minimize n + x[1, 1];",
                                 "x[1, 1] <= 0.1 or x[1, 1] >= 0.2;", "x[1, 1] * x[2, 2] = 0.04;"}) {
    EXPECT_EQ(Model::parse(balanced + "rule west: x[1, 2] + x[2, 2] = 0.6;" + rest).solve().notes,
              std::vector<std::string>{"Redundant, given the other equations: west."})
        << rest;
    EXPECT_EQ(Model::parse(balanced + rest).solve().notes, std::vector<std::string>{}) << rest;
  }
}

}  // namespace
}  // namespace subdef
