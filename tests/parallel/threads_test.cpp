#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <set>
#include <thread>

#include "answers.hpp"
#include "subdef/structure.hpp"

namespace subdef::testing {
namespace {

std::size_t count_proofs(const Result& result, std::initializer_list<Proof> proofs) {
  return std::count_if(result.solutions.begin(), result.solutions.end(),
                       [&](const Solution& each) { return std::count(proofs.begin(), proofs.end(), each.proof) > 0; });
}

std::string pigeons(int holes) {
  return "param n: int = " + std::to_string(holes) + R"(;
    var sits: array[0..n, 1..n] of bool;
    for p in 0..n { sum(sits[p, h] for h in 1..n) >= 1; }
    for h in 1..n, p in 0..n, q in p + 1..n { not (sits[p, h] and sits[q, h]); })";
}

TEST(Threads, ListWhatOneThreadLists) {
  const Model model = queens(9);
  const std::vector<std::string> expected = texts_of(model.solve(on(1, true)));
  ASSERT_EQ(expected.size(), 352U);
  for (const bool learning : {true, false}) {
    Options options = on(3, true);
    options.learning = learning;
    Result result = model.solve(options);
    EXPECT_TRUE(result.complete);
    EXPECT_EQ(texts_of(result), expected);
    EXPECT_GT(result.statistics["subproblems"], 3);
  }
  EXPECT_EQ(count(queens(10), on(2)).count, "724");
}

TEST(Threads, AgreeWithOneThreadOnRandomModels) {
  std::mt19937 random(1);
  for (int round = 0; round < 10; ++round) {
    const auto x = [&] { return "x[" + std::to_string(1 + random() % 8) + "]"; };
    const auto number = [&](unsigned limit) { return std::to_string(1 + random() % limit); };
    std::string text = "var x: array[1..8] of int in 0..3; sum(i * x[i] for i in 1..8) mod 13 = 3;";
    for (int i = 0; i < 9; ++i) text += "(" + x() + " * " + x() + " + " + number(5) + " * " + x() + ") mod 5 <= 2;";
    const Model listing = Model::parse(text);
    const Result expected = listing.solve(on(1, true)), result = listing.solve(on(3, true));
    EXPECT_TRUE(result.complete);
    EXPECT_EQ(texts_of(result), texts_of(expected)) << text;
    EXPECT_EQ(listing.solve(on(3)).status, expected.status) << text;

    text += round % 2 == 0 ? "minimize " : "maximize ";
    for (int i = 0; i < 6; ++i)
      text += (i == 0 ? "" : i % 2 == 0 ? " + " : " - ") + number(9) + " * " + x() + " * " + x();
    const Model optimising = Model::parse(text + ";");
    const Result alone = optimising.solve(), together = optimising.solve(on(4));
    EXPECT_EQ(together.status, alone.status) << text;
    EXPECT_EQ(together.objective, alone.objective) << text;
  }
}

TEST(Threads, RaceToAnOptimumThroughImprovingSolutions) {
  for (const char* search : {"auto", "fixed"}) {
    Options options = on(3, true);
    options.search = search;
    const Result result = Model::parse(ruler(8)).solve(options);
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_EQ(result.objective, (Range{34, 34}));
    std::int64_t before = 100;
    for (const Solution& solution : result.solutions) {
      const std::int64_t length = std::get<std::int64_t>(solution.values[7]);
      EXPECT_LT(length, before);
      before = length;
    }
    EXPECT_EQ(before, 34);
  }
}

// Workers learn that x is 0, and then meet branches that speak of x.
TEST(Threads, ShareBranchesThatTheirRootDecides) {
  const Model model = Model::parse(R"(
    var x: int in 0..2;
    var p: array[1..5] of int in 1..4;
    var q: array[1..8] of int in 1..8;
    for i in 1..5, j in i + 1..5 { x = 0 or p[i] != p[j]; }
    for i in 1..5 { x != 0 or p[i] = 1; }
    all_different(q);
    x + q[1] != 9;)");
  for (const unsigned threads : {4, 8}) EXPECT_EQ(model.solve(on(threads, true)).solutions.size(), 40320U);
}

TEST(Threads, RefuteTogether) {
  for (const bool all : {false, true})
    EXPECT_EQ(Model::parse(pigeons(7)).solve(on(3, all)).status, Status::unsatisfiable);
}

TEST(Threads, ProveNothingBeyond64Bits) {
  const Model model = Model::parse("var x: int; var y: int; x >= 4000000000; y = x * x;");
  for (const bool all : {false, true}) EXPECT_EQ(model.solve(on(2, all)).status, Status::unknown);
  EXPECT_NE(Model::parse("var x: int; var y: int; x < y; minimize x;").solve(on(2)).status, Status::optimal);
}

TEST(Threads, ListEachRootOnceWithItsProof) {
  Result result = Model::parse(kLattice).solve(on(3, true));
  EXPECT_TRUE(result.complete);
  EXPECT_EQ(count_proofs(result, {Proof::unique, Proof::exact}), 169U);
  std::set<std::pair<long, long>> cells;
  for (const Solution& solution : result.solutions) {
    const double x = std::get<Range>(solution.values[0]).lower, y = std::get<Range>(solution.values[1]).lower;
    cells.emplace(std::lround((x + y) / M_PI), std::lround((x - y) / M_PI));
  }
  EXPECT_EQ(cells.size(), 169U);
  EXPECT_EQ(result.solutions.size(), 169U);
  EXPECT_GT(result.statistics["subproblems"], 1);
}

TEST(Threads, JudgeHardRootsAsOneThreadDoes) {
  for (const char* text : {
           "var x: real; x * (x - 16) * (x + 16) * (x - 1) * (x + 1) = 0;",  // where unbounded ranges are split
           "var x: real in [0.1, 5]; (10 * x - 1) * (x - 2) = 0;",
           "var x: real in [0, 3]; x^4 - 4 * x^2 + 4 = 0;",
           "var x: real in [-9, 9]; var y: real in [-9, 9]; x^2 + y^2 = 1; x * y = 2;",
           "var x: real in [-9, 9]; var y: real in [-9, 9]; x^2 = 2; y^3 = y;",
       }) {
    const Model model = Model::parse(text);
    const Result expected = model.solve(on(1, true)), result = model.solve(on(3, true));
    EXPECT_EQ(result.status, expected.status) << text;
    EXPECT_EQ(result.complete, expected.complete) << text;
    EXPECT_EQ(result.solutions.size(), expected.solutions.size()) << text;
    EXPECT_EQ(count_proofs(result, {Proof::candidate}), count_proofs(expected, {Proof::candidate})) << text;
    EXPECT_EQ(model.solve(on(3)).status, model.solve().status) << text;
  }
}

TEST(Threads, PaveARegion) {
  const Model ring = Model::parse("var x, y: real in [-9, 9]; x^2 + y^2 <= 4; x^2 + y^2 >= 1;");
  Options options = on(3, true);
  expect_paving_of_area(ring.solve(options), 3 * M_PI, 0.2);
  options.precision = 0.01;
  Result result = ring.solve(options);
  expect_paving_of_area(result, 3 * M_PI, 0.3);
  EXPECT_GT(result.statistics["subproblems"], 1);
  EXPECT_EQ(ring.solve(on(3)).status, Status::satisfied);
  EXPECT_EQ(Model::parse("var x, y: real in [-9, 9]; x^2 + y^2 = 4;").solve(on(2)).status, Status::satisfied);
  EXPECT_EQ(Model::parse("var x, y: real; x^2 + y^2 <= 4; x * y >= 3;").solve(options).status, Status::unsatisfiable);
}

TEST(Threads, DivideAHardProofIntoCubes) {
  Result result = Model::parse(pigeons(8)).solve(on(8));
  EXPECT_EQ(result.status, Status::unsatisfiable);
  EXPECT_GT(result.statistics["subproblems"], 1);
}

TEST(Threads, EncloseTheOptimumOverReals) {
  const std::string box = "var x: real in [-10, 10]; var y: real in [-10, 10];";
  const std::string shubert =
      "sum(k * cos((k + 1) * x + k) for k in 1..5) * sum(k * cos((k + 1) * y + k) for k in 1..5)";
  for (const double sign : {1, -1}) {
    const Result result = Model::parse(box + (sign > 0 ? "minimize " : "maximize -") + shubert + ";").solve(on(3));
    ASSERT_EQ(result.status, Status::optimal);
    EXPECT_LE(result.objective->lower, sign * -186.7309088310 + 1e-9);
    EXPECT_GE(result.objective->upper, sign * -186.7309088310 - 1e-9);
    EXPECT_LE(result.objective->upper - result.objective->lower, 1.87e-4);
  }
  EXPECT_EQ(Model::parse(box + "x^2 + y^2 <= 1; x * y >= 2; minimize x;").solve(on(2)).status, Status::unsatisfiable);
  const Model endless = Model::parse("var x: real; var y: real; y <= x; minimize x + y;");
  EXPECT_EQ(endless.solve(on(2)).status, endless.solve().status);
}

TEST(Threads, CallBackOnTheCallersThreadAndStopWhenTold) {
  for (const Model& model : {queens(10), Model::parse(kLattice)}) {
    const std::thread::id caller = std::this_thread::get_id();
    Options options = on(3, true);
    options.on_progress = [&](const Progress&) { EXPECT_EQ(std::this_thread::get_id(), caller); };
    int calls = 0;
    const Result result = model.solve(options, [&](const Solution&) {
      EXPECT_EQ(std::this_thread::get_id(), caller);
      return ++calls < 20;
    });
    EXPECT_EQ(calls, 20);
    EXPECT_FALSE(result.complete);
    options.max_solutions = 7;
    EXPECT_EQ(model.solve(options).solutions.size(), 7U);
    EXPECT_THROW(model.solve(options, [](const Solution&) -> bool { throw std::range_error("enough"); }),
                 std::range_error);
  }
}

TEST(Threads, ClaimNothingOnceCancelled) {
  for (const std::string& text : {pigeons(14), ruler(11)}) {
    for (const bool all : {false, true}) {
      Cancellation cancellation;
      Options options = on(2, all);
      options.limits.cancellation = &cancellation;
      options.on_progress = [&](const Progress& progress) {
        if (progress.nodes > 0) cancellation.request();
      };
      const Result result = Model::parse(text).solve(options);
      EXPECT_FALSE(result.complete);
      EXPECT_TRUE(result.status == Status::unknown || result.status == Status::satisfied);
    }
  }
}

TEST(Threads, SayWhenOnlyOneIsUsed) {
  const Result result = Model::parse("var n: int in 1..5; var x: real in [0, 9]; x * x = n; x >= 2.1;").solve(on(2));
  EXPECT_EQ(result.status, Status::satisfied);
  ASSERT_EQ(result.notes.size(), 1U);
  EXPECT_TRUE(result.notes[0].starts_with("only one thread"));
  EXPECT_THROW(queens(4).solve(on(5000)), InputError);
}

}  // namespace
}  // namespace subdef::testing
