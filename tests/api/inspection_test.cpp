#include "subdef/inspection.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

namespace subdef {
namespace {

using Outcome = SearchTree::Outcome;

std::size_t count(const SearchTree& tree, Outcome outcome) {
  return std::count_if(tree.nodes.begin(), tree.nodes.end(),
                       [&](const SearchTree::Node& node) { return node.outcome == outcome; });
}

Options every() {
  Options options;
  options.all = true;
  return options;
}

constexpr const char* kQueens =
    "var q: array[1..6] of int in 1..6; all_different(q);"
    "all_different([q[i] + i for i in 1..6]); all_different([q[i] - i for i in 1..6]);";

TEST(Inspection, TheNetworkHasARuleForEachStatementAndTurn) {
  const Network found =
      network(Model::parse("var a, b, c: int in 0..9;\nrule chain: a <= b <= c;\nfor i in 1..2 { a != c + i; }"));
  EXPECT_EQ(found.variables, (std::vector<std::string>{"a", "b", "c"}));
  std::multiset<std::pair<int, std::vector<std::size_t>>> rules;
  for (const Network::Constraint& each : found.constraints) rules.emplace(each.rule.line, each.variables);
  EXPECT_EQ(rules, (decltype(rules){{2, {0, 1, 2}}, {3, {0, 2}}, {3, {0, 2}}}));
}

TEST(Inspection, TheDecisionsAboveASolutionAllowIt) {
  for (const std::string text :
       {kQueens, "var a, b: int in -4..9; var c: int; var p: bool; c = 7 - 2 * a; a * b = 6; p -> c > 4;"}) {
    const SearchTree tree = search_tree(Model::parse(text), 10'000, every());
    ASSERT_TRUE(tree.whole);
    EXPECT_EQ(count(tree, Outcome::solution), Model::parse(text).solve(every()).solutions.size());
    for (std::size_t leaf = 0; leaf < tree.nodes.size(); ++leaf) {
      if (tree.nodes[leaf].outcome != Outcome::solution) continue;
      std::string decided = text;
      for (std::size_t node = tree.nodes[leaf].parent; node != 0; node = tree.nodes[node].parent) {
        ASSERT_LT(tree.nodes[node].parent, node);
        decided += tree.nodes[node].decision + ";";
      }
      EXPECT_EQ(Model::parse(decided).solve().status, Status::satisfied) << decided;
    }
  }
}

TEST(Inspection, ATreeStopsAtItsCap) {
  const SearchTree tree = search_tree(Model::parse(kQueens), 5, every());
  EXPECT_EQ(tree.nodes.size(), 5U);
  EXPECT_FALSE(tree.whole);
  EXPECT_THROW(search_tree(Model::parse(kQueens), 0), InputError);
}

TEST(Inspection, RealAndMixedSearchesHaveTreesToo) {
  const SearchTree roots = search_tree(Model::parse("var x, y: real; x^2 + y^2 = 4; y = x^3;"), 1000, every());
  EXPECT_TRUE(roots.whole);
  EXPECT_EQ(count(roots, Outcome::solution), 2U);
  const SearchTree mixed =
      search_tree(Model::parse("var k: int in 1..3; var x: real in [0, 9]; x^2 = k + 1;"), 1000, every());
  std::set<std::size_t> places;
  for (const SearchTree::Node& node : mixed.nodes) {
    if (node.outcome == Outcome::solution) places.insert(node.parent);
  }
  EXPECT_EQ(places.size(), 3U);
}

TEST(Inspection, WithoutGoalsEveryFeasiblePointIsASolution) {
  const Model model = Model::parse("var k: int in 1..4; prefer k > 1; minimize k;");
  EXPECT_EQ(without_goals(model).solve(every()).solutions.size(), 4U);
  EXPECT_EQ(model.solve().solutions.back().integer("k"), 2);
}

TEST(Inspection, ASetCanBeGivenARangeOfSets) {
  for (const auto& [value, solutions] :
       {std::pair("{1}..", 8U), {"..{1, 2}", 4U}, {"{1} .. {1, 2, 9}", 2U}, {"{2}", 1U}, {"{9}..", 0U}}) {
    Model model = Model::parse("var s: set of 1..4;");
    model.set("s", value);
    EXPECT_EQ(model.solve(every()).solutions.size(), solutions) << value;
  }
}

}  // namespace
}  // namespace subdef
