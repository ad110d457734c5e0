// Models that propagation and learning alone would not finish.
#include <gtest/gtest.h>

#include "subdef/subdef.hpp"

namespace subdef {
namespace {

Model relaxed_model(const std::string& text) { return Model::parse(text, {}, "a.sd"); }

const std::string kShifts =
    "enum Shift { off, early, late } var roster: array[1..9, 1..8] of Shift;"
    "for d in 1..8, s in Shift where s != off { rule cover: count(roster[n, d] = s for n in 1..9) >= 3; }";

TEST(Relaxation, ExplainsAShortfallByEveryRuleThatItAddsUp) {
  const Explanation why =
      relaxed_model(kShifts + "rule spare: roster[1, 1] != late;" +
                    "for n in 1..9 { rule contract: count(roster[n, d] != off for d in 1..8) <= (n <= 2 ? 6 : 5); }")
          .explain();
  EXPECT_EQ(why.status, Status::unsatisfiable);
  EXPECT_TRUE(why.minimal);
  EXPECT_EQ(why.conflict.size(), 16U + 9U);
}

TEST(Relaxation, GivesTheHullOfAnInteger) {
  Options options;
  options.narrow_by = NarrowBy::hull;
  const auto narrowed =
      relaxed_model(kShifts +
                    "var most: int in 0..8; for n in 1..9 { count(roster[n, d] != off for d in 1..8) <= most; }")
          .narrow(options);
  EXPECT_EQ(to_string(narrowed.domains["most"]), "6..8");
}

// Each of the 30 depots has its own unit cost, so the 13 cheapest carry 10 each and the next one the rest.
TEST(Relaxation, FindsTheExactVertexUnderFixedCharges) {
  const Result result = relaxed_model(
                            "var x: array[1..30] of real in [0, 10]; sum(x) = 132.5;"
                            "minimize sum(x[i] > 0 ? 100 + i * x[i] : 0 for i in 1..30);")
                            .solve();
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.solutions.back().real("x[14]"), (Range{2.5, 2.5}));
  EXPECT_EQ(result.objective->upper, 1400 + 910 + 35);
}

TEST(Relaxation, AddsUpTheCountsOfAllValues) {
  const std::string counts =
      "var s: array[0..n - 1] of int in 0..n - 1; for v in 0..n - 1 { s[v] = count(s[i] = v for i in 0..n - 1); }";
  Options options;
  options.all = true;
  EXPECT_EQ(relaxed_model("const n = 4;" + counts).solve(options).solutions.size(), 2U);
  const Result result = relaxed_model("const n = 60;" + counts).solve(options);
  ASSERT_EQ(result.solutions.size(), 1U);
  EXPECT_EQ(result.solutions[0].integer("s[0]"), 56);
  EXPECT_LT(result.statistics.at("conflicts"), 500);
}

}  // namespace
}  // namespace subdef
