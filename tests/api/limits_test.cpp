#include <gtest/gtest.h>

#include "subdef/open_model.hpp"
#include "subdef/structure.hpp"
#include "support/runaways.hpp"

namespace subdef::testing {
namespace {

TEST(Limits, RunawaysAreRefusedWithTheirPlace) {
  for (const Runaway& runaway : runaways()) {
    try {
      Model::parse(runaway.text, {}, runaway.name);
      ADD_FAILURE() << runaway.name << " was not refused";
    } catch (const InputError& error) {
      const std::string message = error.what();
      EXPECT_NE(message.find(runaway.reason), std::string::npos) << runaway.name << ": " << message.substr(0, 300);
      EXPECT_TRUE(message.starts_with(runaway.name + ":")) << message.substr(0, 300);
    }
  }
}

TEST(Limits, ASumOfAMillionTermsIsOrdinary) {
  const std::string terms = "x" + times("+x", 999'999);
  EXPECT_EQ(Model::parse("var x: int in 0..9; " + terms + " = 3000000;").solve().solutions.at(0).integer("x"), 3);
  const Model reals = Model::parse("variables x in [0,9]; constraints " + terms + "=3000000; end", {}, "sum.bch");
  EXPECT_EQ(std::get<Range>(reals.solve().solutions.at(0).values[0]), (Range{3, 3}));
  const std::string flat = "var 0..9: x :: output_var; constraint int_lin_eq([1" + times(",1", 999'999) + "], [x" +
                           times(",x", 999'999) + "], 3000000); solve satisfy;";
  EXPECT_EQ(Model::parse(flat, {}, "sum.fzn").solve().solutions.at(0).integer("x"), 3);
}

// Each does more work than is taken as a sample, and a careless projection from it would pass a limit.
TEST(Limits, UnevenLoopsAreNotTakenForRunaways) {
  const std::string work = "function f(n: int): int = count(j mod 2 = 0 for j in 1..n); var x: int; x = ";
  const auto value = [&](const std::string& sum) {
    return Model::parse(work + sum).solve().solutions.at(0).integer("x");
  };
  std::int64_t harmonic = 0;
  for (int i = 1; i <= 200'000; ++i) harmonic += 200'000 / i / 2;
  EXPECT_EQ(value("sum(f(200000 div i) for i in 1..200000);"), harmonic);
  EXPECT_EQ(value("sum(f(i = 8 ? 2000000 : 2) for i in 1..100000);"), 1'099'999);
  EXPECT_EQ(value("early; const early = sum(late for i in 1..100000); const late = f(2000000);"), 100'000'000'000);
}

TEST(Limits, ARecursionThatRemembersMayBeLong) {
  const Model model = Model::parse(
      "function longest(i, j: int): int = i = 0 or j = 0 ? 0 : 1 + max(longest(i - 1, j), longest(i, j - 1));"
      "var x: int; x = longest(400, 400);");
  EXPECT_EQ(model.solve().solutions.at(0).integer("x"), 799);
}

TEST(Limits, GlobalsMayAddConstantsBeyond64Bits) {
  const auto solutions = [](const std::string& constraint) {
    return count(Model::parse("const big = 9223372036854775807; var x: int in 1..3; var b: bool; b = " + constraint +
                              "; b;"))
        .count;
  };
  EXPECT_EQ(solutions("disjunctive([big, x], [5, 1])"), "3");
  EXPECT_EQ(solutions("disjunctive([big - 1, big], [5, x])"), "0");
  EXPECT_EQ(solutions("cumulative([1, 1], [1, 1], [big, big], x)"), "0");
  EXPECT_EQ(solutions("cumulative([big, x], [5, 1], [1, 1], 1)"), "3");
  EXPECT_EQ(solutions("regular([big, x], [[1, 1, 1]], 1, {1})"), "0");
}

/// Large enough that each phase looks at the stop while it builds its tables.
Model long_chain(const std::string& type, const std::string& more = "") {
  return Model::parse("var x: array[0..5000] of " + type + "; for i in 1..5000 { x[i - 1] * x[i] <= 20 + i; }" + more);
}

TEST(Limits, WorkThatIsStoppedWhileItIsSetUpClaimsNothing) {
  Cancellation cancellation;
  cancellation.request();
  Options options;
  options.limits.cancellation = &cancellation;
  const char* const kInner = "x[0] = 1 or all_different(x[1..200]);";
  for (const Model& model : {long_chain("int in 0..9"), long_chain("real in [0, 9]", "minimize sum(x);"),
                             long_chain("int in 0..9", kInner), long_chain("real in [0, 9]", kInner)}) {
    for (options.threads = 2; options.threads > 0; --options.threads) {
      const Result result = model.solve(options);
      EXPECT_EQ(result.status, Status::unknown);
      EXPECT_FALSE(result.complete);
      EXPECT_EQ(result.notes.back(), "stopped on request");
    }
    options.threads = 1;
    for (const NarrowBy by :
         {NarrowBy::automatic, NarrowBy::propagation, NarrowBy::shaving, NarrowBy::nc, NarrowBy::hull}) {
      options.narrow_by = by;
      const Narrowing narrowing = model.narrow(options);
      EXPECT_EQ(narrowing.status, Status::unknown);
      const std::string domain = to_string(narrowing.domains[5000]);
      EXPECT_TRUE(domain == "0..9" || domain == "[0, 9]") << domain;
    }
    EXPECT_EQ(model.explain(options).status, Status::unknown);
    EXPECT_THROW(analyze(model, options.limits), Interrupted);
  }
  const Model model = long_chain("int in 0..9");
  EXPECT_FALSE(count(model, options).complete);
  OpenModel open(model);
  EXPECT_EQ(open.solve(options).status, Status::unknown);
  EXPECT_EQ(open.solve().status, Status::satisfied);
}

}  // namespace
}  // namespace subdef::testing
