#include "subdef/dialog.hpp"

#include <gtest/gtest.h>

namespace subdef {
namespace {

using Names = std::vector<std::string>;

Dialog open(const std::string& text) { return Dialog(Model::parse(text)); }

double number(const Dialog& dialog, std::string_view name) {
  const Value value = dialog.values()[name];
  return std::holds_alternative<Range>(value) ? std::get<Range>(value).lower
                                              : static_cast<double>(std::get<std::int64_t>(value));
}

void expect_refusal(const std::function<void()>& action, const std::string& words) {
  try {
    action();
    ADD_FAILURE() << "accepted, but expected: " << words;
  } catch (const InputError& error) {
    EXPECT_NE(std::string(error.what()).find(words), std::string::npos) << error.what();
  }
}

TEST(Dialog, BookingExample) {
  Dialog dialog(Model::load("examples/booking.sd"));
  EXPECT_FALSE(dialog.set("nights", "7"));
  dialog.set("departure", "20");
  EXPECT_EQ(number(dialog, "arrival"), 18);
  dialog.disable("weekend_offer");
  dialog.set("arrival", "15");
  EXPECT_EQ(dialog.sources("price"), (Names{"arrival", "departure"}));
  expect_refusal([&] { dialog.set("arrival", "25"); }, "'nights' would be -5, which is outside its domain");
  expect_refusal([&] { dialog.enable("weekend_ofer"); }, "did you mean 'weekend_offer'");
  EXPECT_EQ(number(dialog, "price"), 400);
  EXPECT_FALSE(dialog.is_editable("price"));
  EXPECT_FALSE(dialog.flows().back().enabled);
}

TEST(Dialog, ResizeExample) {
  Dialog dialog(Model::load("examples/resize.sd"));
  dialog.set("width_percent", "33.3");
  EXPECT_EQ(number(dialog, "width"), 500);
  dialog.disable("keep_ratio");
  dialog.set("height", "200");
  EXPECT_EQ(number(dialog, "width"), 500);
  dialog.enable("keep_ratio");
  EXPECT_EQ(number(dialog, "width"), 300);
  EXPECT_EQ(number(dialog, "megapixels"), 0.06);
}

TEST(Dialog, EveryOperationIsUndone) {
  for (const std::string formula :
       {"3 - x",       "x / 7",   "7 / x",   "x^2",      "(-x)^3",       "x^-2",     "2^x",
        "pow(x, 1.5)", "sqrt(x)", "abs(x)",  "exp(x)",   "ln(x)",        "log2(x)",  "log10(x)",
        "sin(x)",      "cos(x)",  "tan(x)",  "cot(x)",   "asin(x)",      "acos(x)",  "atan(x)",
        "sinh(x)",     "cosh(x)", "tanh(x)", "asinh(x)", "acosh(1 + x)", "atanh(x)", "1 / (2 + exp(-3 * x))"}) {
    Dialog dialog = open("var x: real initially 0.3; var y: real; flow f { y = " + formula + "; }");
    char text[40];
    std::snprintf(text, sizeof text, "%.17g", number(dialog, "y"));
    dialog.set("x", "0.9");
    ASSERT_TRUE(dialog.set("y", text)) << formula;
    EXPECT_NEAR(number(dialog, "x"), 0.3, 1e-12) << formula;
  }
}

TEST(Dialog, AnEquationWithoutASolutionRefusesTheEdit) {
  for (const std::string formula : {"sqrt(x)", "x^2", "abs(x)", "exp(x)", "sin(x)", "acos(x)", "asin(x)", "cosh(x)"}) {
    Dialog dialog = open("var x: real initially 1; var y: real; flow f { y = " + formula + "; }");
    expect_refusal([&] { dialog.set("y", "-2"); }, "a method of 'f' failed");
    EXPECT_EQ(number(dialog, "x"), 1);
  }
}

TEST(Dialog, DecimalsAndIntegersAreExact) {
  Dialog dialog = open(R"(
    var a: real initially 0.1; var b: real initially 0.2; var c: real; flow add { c = a + b; }
    var n, cost: int; flow bill { cost = 80 * n; })");
  EXPECT_EQ(number(dialog, "c"), 0.3);
  dialog.set("cost", "8000000000000000080");
  EXPECT_EQ(std::get<std::int64_t>(dialog.values()["n"]), 100000000000000001);
  expect_refusal([&] { dialog.set("cost", "100"); }, "1.25, which is not an integer");
  expect_refusal([&] { dialog.set("cost", "8000000000000000081"); }, "a method of 'bill' failed");
  expect_refusal([&] { dialog.set("n", "9000000000000000000"); }, "too large");
}

TEST(Dialog, SeveralEquationsAndSeveralOutputs) {
  Dialog dialog = open(R"(
    var net: real initially 100; var tax, gross, low, high, middle, half: real;
    flow vat { tax = net / 5; gross = net + tax; }
    flow span { middle, half := (low + high) / 2, (high - low) / 2; low, high := middle - half, middle + half; })");
  dialog.set("tax", "10");
  EXPECT_EQ(number(dialog, "gross"), 60);
  dialog.set("high", "8");
  dialog.set("middle", "10");
  EXPECT_EQ(number(dialog, "low"), 6);
}

TEST(Dialog, BooleansEnumsAndLoops) {
  Dialog dialog = open(R"(
    enum Unit { metre, foot }
    var unit: Unit initially foot; var metric, imperial: bool;
    flow chosen { metric := unit = metre; }
    flow other { imperial = (not metric); }
    var x: array[1..3] of int;
    for i in 1..2 { flow step priority 1 { x[i + 1] = x[i] + 1; } })");
  EXPECT_EQ(dialog.values()["imperial"], Value(true));
  dialog.set("unit", "metre");
  EXPECT_EQ(dialog.values()["imperial"], Value(false));
  dialog.disable("step (i = 1)");
  dialog.set("x[3]", "10");
  EXPECT_EQ(number(dialog, "x[1]"), 0);
  dialog.enable("step");
  EXPECT_EQ(number(dialog, "x[1]"), 8);
}

TEST(Dialog, ReportsWhatIsUnsatisfied) {
  Dialog dialog =
      open("var x: int; flow weak priority 70 { x = 1; } flow strong priority 5 { x = 2; } rule small: x <= 1;");
  EXPECT_EQ(dialog.unsatisfied(), (Names{"weak", "small"}));
  dialog.disable("strong");
  EXPECT_EQ(dialog.unsatisfied(), Names{});
}

TEST(Dialog, FaultsPointAtTheirFlows) {
  expect_refusal([] { open("var x: int;\nflow a { x = 1; }\nflow b { x = 2; }"); }, "'a' and 'b' conflict");
  expect_refusal([] { open("var x, y: real; flow a { x + y = 1; } flow b { x - y = 0; }"); }, "form a cycle");
  expect_refusal([] { open("var x: real;\nflow a { x = cos(x); }"); }, "no method can be derived");
  expect_refusal([] { open("var x: real; flow a { x := x + 1; }"); }, "cannot both read and set 'x'");
  expect_refusal([] { open("var x: int in 1..3 initially 7;"); }, "outside its domain");
}

}  // namespace
}  // namespace subdef
