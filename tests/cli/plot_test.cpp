#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "cli/program.hpp"

namespace subdef::testing {
namespace {

/// In pixels, of the boxes of one kind.
double area(const std::string& svg, const std::string& kind) {
  const std::size_t start = svg.find(" d=\"", svg.find("<g class=\"" + kind + "\"")) + 4;
  double sum = 0, left = 0, top = 0, right = 0, bottom = 0;
  const std::string path = svg.substr(start, svg.find('"', start) - start);
  for (std::size_t at = 0; at < path.size(); at = path.find('z', at) + 1) {
    EXPECT_EQ(std::sscanf(path.substr(at, 64).c_str(), "M%lf %lfH%lfV%lf", &left, &top, &right, &bottom), 4);
    sum += (right - left) * (bottom - top);
  }
  return sum;
}

TEST(Plot, TheBoxesOfADiscEncloseItsArea) {
  const Ran ran = on_model("solve --plot x,y", "var x, y: real; x^2 + y^2 <= 1; minimize x;");
  ASSERT_EQ(ran.exit_code, 0) << ran.output;
  const double disc = M_PI * 668 * 486 / (2.25 * 2.25);  // the window reaches a sixteenth past each side
  const double inner = area(ran.output, "inner");
  EXPECT_LT(inner, disc);
  EXPECT_GT(inner, 0.97 * disc);
  EXPECT_GT(inner + area(ran.output, "boundary") + area(ran.output, "proved"), disc);
}

TEST(Plot, FurtherVariablesAreProjectedAway) {
  const Ran ran = on_model("solve --plot x,y",
                           "var x, y, z: real; var k: int in 1..3; z = 1e6 * k * (x^2 + y^2); z <= 1e6;"
                           "-1 <= x <= 1; -1 <= y <= 1;");
  const double disc = M_PI * 668 * 486 / (2.25 * 2.25);
  const double covered = area(ran.output, "inner") + area(ran.output, "boundary") + area(ran.output, "proved");
  EXPECT_GT(covered, disc);
  EXPECT_LT(covered, 1.2 * disc);
}

TEST(Plot, GoesToAFileAndTakesIndexedNames) {
  const Ran ran = in_scratch(
      "echo 'var m: array[1..1, 1..2] of real; m[1,1]^2 = 2; m[1,2] = m[1,1];' > m.sd;"
      "subdef solve m.sd --plot 'm[1,1],m[1,2]' -o m.svg; grep -o '<circle' m.svg | wc -l");
  EXPECT_TRUE(ran.has("m.svg: 0 inner, 2 proved and 0 boundary boxes\n")) << ran.output;
  EXPECT_TRUE(ran.output.ends_with("2\n")) << ran.output;
}

TEST(Plot, BadUsageIsExplained) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"--plot x", "two names"}, {"--plot x,k", "'k' is not one"},    {"--plot x,x", "two different"},
      {"--plot x,z", "'z'"},     {"-o a.svg", "the file for --plot"}, {"--plot x,y --json", "neither"}};
  for (const auto& [arguments, complaint] : cases) {
    const Ran ran = on_model("solve " + arguments, "var x, y: real in [0, 1]; var k: int in 1..2;");
    EXPECT_EQ(ran.exit_code, 2) << arguments;
    EXPECT_TRUE(ran.has(complaint)) << ran.output;
  }
}

}  // namespace
}  // namespace subdef::testing
