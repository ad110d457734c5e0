// What a program can state and read back without the language.
#include <gtest/gtest.h>

#include "subdef/globals.hpp"
#include "subdef/subdef.hpp"

namespace subdef {
namespace {

TEST(Building, GlobalConstraintsHaveTheirNumbersOfSolutions) {
  using Xs = const std::vector<Expr>&;
  const std::pair<Expr (*)(Xs), const char*> cases[] = {
      {[](Xs x) { return subcircuit(x); }, "6"},
      {[](Xs x) { return inverse(x, x); }, "4"},
      {[](Xs x) { return lex_less({x[0]}, {x[1]}); }, "9"},
      {[](Xs x) {
         return no_overlap_2d({x[0], x[1]}, {0, 0}, {2, 2}, {1, 1});
       },
       "6"},
      {[](Xs x) { return cardinality(x, {0}, {2}, {3}); }, "7"},
      {[](Xs x) {
         return table(x, {{0, 1, 2}, {2, 2, 2}, {5, 0, 0}});
       },
       "2"},
      {[](Xs x) {
         return regular(x, {{7, 1, 7}, {7, 2, -1}, {-1, 2, -1}}, 7, {-1, 99});
       },
       "3"},
  };
  for (const auto& [state, solutions] : cases) {
    Model model;
    model.require(state({model.integer("a", 0, 2), model.integer("b", 0, 2), model.integer("c", 0, 2)}));
    EXPECT_EQ(count(model).count, solutions);
  }
}

TEST(Building, MalformedGlobalConstraintsAreRefused) {
  Model model;
  const Expr x = model.integer("x");
  EXPECT_THROW(table({x}, {{1, 2}}), InputError);
  EXPECT_THROW(table({x}, {{x}}), InputError);
  EXPECT_THROW(cardinality({x}, {x}, {0}, {1}), InputError);
  EXPECT_THROW(regular({x}, {{0, 1, 0}, {0, 1, 1}}, 0, {}), InputError);
  EXPECT_THROW(regular({x}, {{0, INT64_MIN, 0}, {0, INT64_MAX, 1}}, 0, {}), InputError);
}

TEST(Building, ExactBoundsPreferencesAndValuesOfExpressions) {
  Model model;
  const Expr x = model.real("x", decimal("0.1"), std::nullopt), n = model.integer("n", 0, 5);
  model.require(10 * x <= 1);
  model.prefer(n >= 4, "many", 1, 2);
  model.prefer(n <= 1, "few");
  model.minimize(n);
  const Result result = model.solve();
  ASSERT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.broken, std::vector<std::string>{"few"});
  const Solution& best = result.solutions.back();
  EXPECT_EQ(model.evaluate(n * n, best), Value(std::int64_t{16}));
  EXPECT_EQ(model.evaluate(x < n, best), Value(true));
  EXPECT_THROW(model.evaluate(div(1, n - 4), best), InputError);
  EXPECT_THROW(model.evaluate(model.boolean("later"), best), InputError);
}

TEST(Building, GivenRowsReplaceATablesOwn) {
  LoadOptions options;
  options.tables["T"] = "n\n4\n9\n";
  for (const std::string rows : {"= [1, 2]", "from \"absent.csv\""})
    EXPECT_EQ(Model::parse("table T(n: int) " + rows + "; var t: T; maximize t.n;", options).solve().objective->lower,
              9);
  EXPECT_THROW(Model::parse("var t: int;", options), InputError);
}

}  // namespace
}  // namespace subdef
