#include <gtest/gtest.h>

#include "cli/program.hpp"

namespace subdef::testing {
namespace {

TEST(CommandLine, FlowChangesApplyInOrder) {
  const std::string flow = "subdef flow examples/booking.sd --json ";
  EXPECT_TRUE(shell(flow + "--disable weekend_offer --set nights=5").has(R"("nights": 5, "price": 400})"));
  const Ran too_early = shell(flow + "--set nights=5 --disable weekend_offer");
  EXPECT_TRUE(too_early.has(R"("nights": 2, "price": 160})") && too_early.has("was not kept")) << too_early.output;
  const Ran refused = shell(flow + "--set departure=1");
  EXPECT_EQ(refused.exit_code, 2);
  EXPECT_TRUE(refused.has("examples/booking.sd:10:1: error:")) << refused.output;
}

TEST(CommandLine, AnUnsatisfiableSolvePointsToExplain) {
  const std::string model = "var x: int in 0..9;\nrule low: x <= 2;\nx != 1;\nx >= 5;";
  EXPECT_TRUE(on_model("solve", model).has("subdef explain"));
  EXPECT_EQ(on_model("explain", model).output,
            "unsatisfiable: these cannot hold together\n  <stdin>:2  rule low: x <= 2;\n  <stdin>:4  x >= 5;\n");
  EXPECT_TRUE(on_model("explain --json", model).has(R"("minimal": true, "conflict": [{"name": "low", "scope": "")"));
}

TEST(CommandLine, WhyListsReasons) {
  const std::string model = "var x: int in 0..9; rule low: x <= 2;";
  EXPECT_TRUE(on_model("explain --why x", model).has("x >= 0 by the declarations\nx <= 2 because of\n"));
  EXPECT_TRUE(
      on_model("explain --why x --json", model).has(R"({"fact": "x <= 2", "minimal": true, "rules": [{"name": "low")"));
  EXPECT_EQ(on_model("explain --why y", model).exit_code, 2);
}

}  // namespace
}  // namespace subdef::testing
