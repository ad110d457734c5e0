#include "subdef/structure.hpp"

#include <gtest/gtest.h>

#include <unistd.h>
#include <cstdio>

#include "subdef/timeline.hpp"

namespace subdef {
namespace {

using Names = std::vector<std::string>;

Model square_with_a_tail() {
  return Model::parse(R"(
    enum Colour { red, green, blue }
    var a, b, c, d, tail, alone: Colour;
    a != b; b != c; c != d; d != a;
    rule hanging: d != tail;
  )");
}

std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t found = 0;
  for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++found;
  return found;
}

TEST(Structure, IsAnalysedAndCountedByName) {
  const Analysis analysis = analyze(square_with_a_tail());
  EXPECT_EQ(analysis.components, (std::vector<Names>{{"a", "b", "c", "d", "tail"}, {"alone"}}));
  EXPECT_EQ(analysis.biconnected_components, (std::vector<Names>{{"a", "b", "c", "d"}, {"d", "tail"}}));
  EXPECT_EQ(analysis.cycle_cutset.size(), 1U);
  EXPECT_EQ(analysis.min_fill_width, 2U);
  EXPECT_FALSE(analysis.chordal || analysis.acyclic);
  EXPECT_EQ(count(square_with_a_tail()).count, "108");
}

TEST(Structure, IsExported) {
  const Model model = square_with_a_tail();
  EXPECT_EQ(occurrences(export_as(Export::primal_graph, model), " -- "), 5U);
  const std::string dual = export_as(Export::dual_graph, model), tree = export_as(Export::tree_decomposition, model);
  EXPECT_EQ(occurrences(dual, " -- "), 6U);
  EXPECT_EQ(occurrences(dual, "hanging\\nd, tail"), 1U);
  EXPECT_EQ(occurrences(tree, " -- "), 2U);
  EXPECT_EQ(occurrences(tree, "label"), 2U + 4U);
  const std::string formula = export_as(Export::dimacs, model);
  EXPECT_TRUE(formula.starts_with("c 1 a = red\n"));
  EXPECT_EQ(occurrences(formula, "p cnf 18 39\n"), 1U);
  EXPECT_THROW(export_as(Export::dimacs, Model::parse("var x: real;")), InputError);
  EXPECT_THROW(export_as(Export::dimacs, Model::parse("var k: int;")), InputError);
}

Timeline read(const std::string& text) {
  const std::string path = ::testing::TempDir() + "subdef-timeline-" + std::to_string(getpid());
  std::FILE* file = std::fopen(path.c_str(), "w");
  std::fputs(text.c_str(), file);
  std::fclose(file);
  const std::unique_ptr<const char, int (*)(const char*)> remover(path.c_str(), std::remove);
  return Timeline::load(path);
}

TEST(Timelines, NarrowAndRefute) {
  Timeline day = read("// a morning\r\nnews\u00a0during breakfast\r\n\r\nbreakfast before | meets walk");
  ASSERT_TRUE(day.narrow());
  EXPECT_EQ(day.relations("walk", "news"), std::vector{Allen::after});
  day.relate("walk", {Allen::overlaps, Allen::starts}, "news");
  EXPECT_FALSE(day.narrow());
  EXPECT_THROW(day.relations("wlak", "news"), InputError);
}

TEST(Timelines, PointAtBadInput) {
  for (const char* line : {"a befor b", "a before", "a before meets"}) {
    try {
      read(std::string("a after c\n") + line);
      ADD_FAILURE() << line;
    } catch (const InputError& error) {
      EXPECT_EQ(error.diagnostics().at(0).line, 2);
    }
  }
}

}  // namespace
}  // namespace subdef
