// Real models as engineers write them. The expected values come from closed forms or from mpmath.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "subdef/structure.hpp"

namespace subdef {
namespace {

Model sketch(const std::string& text) { return Model::parse("import std.geometry;\n" + text); }

Result every_root(const std::string& text, unsigned threads = 1) {
  Options options;
  options.all = true;
  options.threads = threads;
  return sketch(text).solve(options);
}

bool is_around(Range range, double value) {
  return range.lower - 1e-12 * std::fabs(value) <= value && value <= range.upper + 1e-12 * std::fabs(value);
}

bool has_note(const Result& result, const std::string& part) {
  return std::ranges::any_of(result.notes, [&](const std::string& note) { return note.find(part) != note.npos; });
}

/// These are the variable's values in all the solutions, and each solution is proved and alone in its box.
Result expect_roots(const std::string& text, const std::string& name, std::vector<double> values) {
  SCOPED_TRACE(text);
  const Result result = every_root(text);
  EXPECT_TRUE(result.complete);
  EXPECT_EQ(result.solutions.size(), values.size());
  for (const Solution& root : result) {
    EXPECT_TRUE(root.proof == Proof::unique || root.proof == Proof::exact);
    const auto match = std::ranges::find_if(values, [&](double value) { return is_around(root.real(name), value); });
    EXPECT_NE(match, values.end()) << root.real(name).lower;
    if (match != values.end()) values.erase(match);
  }
  return result;
}

void expect_optimum(const std::string& text, double value) {
  const Result result = sketch(text).solve();
  ASSERT_EQ(result.status, Status::optimal) << text;
  EXPECT_TRUE(is_around(*result.objective, value)) << text;
  EXPECT_LE(result.objective->upper - result.objective->lower, 2e-6 * std::fabs(value)) << text;
}

Status status_of(const std::string& text) { return sketch(text).solve().status; }

TEST(DependentEquations, ConservationMayBeStatedAtEveryNode) {
  const Result result = expect_roots(R"(
      var a, b, c: real in [-50, 50];
      rule inlet: a + c = 7; rule joint: a = b; rule outlet: b + c = 7;
      a * abs(a) + 2 * b * abs(b) = c * abs(c);)",
                                     "a", {7 / (1 + std::sqrt(3))});
  EXPECT_TRUE(has_note(result, "outlet"));
  expect_optimum(R"(var a, b, c, d: real in [0, 9]; a + b = 1.1; c + d = 2.3; a + c = 1.3; b + d = 2.1;
                    minimize a^2 + b^2 + c^2 + d^2;)",
                 3.41);
}

TEST(DependentEquations, ASketchMayHaveOneDimensionTooMany) {
  const std::string rectangle = R"(
      const a = Point(0, 0); var b, c, d: Point;
      horizontal(Segment(a, b)); distance(a, b) = 2; perpendicular(Segment(a, b), Segment(b, c));
      distance(b, c) = sqrt(3); parallel(Segment(c, d), Segment(a, b)); vertical(Segment(a, d));
      rule diagonals: distance(a, c) = distance(b, d);)";
  const double height = std::sqrt(3);
  EXPECT_TRUE(has_note(expect_roots(rectangle, "d.y", {height, height, -height, -height}), "diagonals"));
  EXPECT_EQ(every_root(rectangle, 2).solutions.size(), 4U);
  expect_roots(R"(const a = Point(0, 0); const b = Point(10, 0); var c: Point;
                  angle(b, a, c) = radians(60); angle(a, b, c) = radians(45); angle(a, c, b) = radians(75);)",
               "c.x", {10 / (1 + height), 10 / (1 + height)});
}

TEST(DependentEquations, OneThatHoldsInSomeMirrorImagesStillChoosesThem) {
  expect_roots("var x, y: real; x^2 = 2; y^2 = 8; x * y = 4;", "y", {std::sqrt(8), -std::sqrt(8)});
  expect_roots("var x, y: real; x^2 = 2; y^2 = 8; x * y = 4 + 1e-30;", "y", {});
}

TEST(DependentEquations, OneThatIsDroppedMustStillBeDefined) {
  expect_roots("var x, y: real; x^2 = 2; y = 2 * x; y + 0 * ln(x) = 2 * x;", "x", {std::sqrt(2)});
}

TEST(DependentEquations, AnUnprovedDependenceIsNamed) {
  const Result result = every_root("var x: real in [0.1, 4]; rule one: x * exp(x) = 2; rule two: x + ln(x) = ln(2);");
  EXPECT_EQ(result.status, Status::unknown);
  EXPECT_TRUE(has_note(result, "look dependent, which could not be proved: one, two"));
}

/// The roots of x^2 = a, y^2 = b are known, and so is which of them a third equation keeps.
TEST(DependentEquations, RandomCombinationsKeepJustThePlantedRoots) {
  std::mt19937 random(1);
  const auto pick = [&] { return static_cast<int>(random() % 9) - 4; };
  for (int trial = 0; trial < 24; ++trial) {
    const int a = 2 + trial % 2, k = 1 + trial % 5;
    const std::string rests[] = {"0", fmt::format("y - {} * x", k), "1e-25"};
    const std::string text = fmt::format(
        "var x, y: real in [-20, 20]; x^2 = {0}; y^2 = {1}; ({2} * y + {3}) * (x^2 - {0}) + ({4} * x + 0.1) * "
        "(y^2 - {1}) = {5};",
        a, k * k * a, pick(), pick(), pick(), rests[trial % 3]);
    const double x = std::sqrt(a);
    const std::vector<double> kept[] = {{x, x, -x, -x}, {x, -x}, {}};
    expect_roots(text, "x", kept[trial % 3]);
  }
}

TEST(Scale, AModelAndItsCopyInOtherUnitsGetTheSameAnswer) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 16; ++trial) {
    const int first = static_cast<int>(random() % 49) - 24, second = static_cast<int>(random() % 49) - 24;
    const double p = 1 + trial % 4, q = p + 0.5 + trial % 3, unit = std::pow(10.0, first);
    const std::string domain = trial % 2 == 0 ? "" : fmt::format(" in [0, 100e{}]", first);
    expect_roots(fmt::format("var a: real{}; var b: real; a / 1e{} + b / 1e{} = {}; a * b = {}e{};", domain, first,
                             second, p + q, p * q, first + second),
                 "a", {p * unit, q * unit});
    expect_optimum(fmt::format("var r: real in [0, 20e{0}]; minimize 4e{1} * (({2}e{0} / r)^12 - ({2}e{0} / r)^6);",
                               first, second, p),
                   -std::pow(10.0, second));
  }
}

TEST(Scale, AGivenPrecisionOrGapIsAbsolute) {
  Options options;
  options.absolute_precision = options.absolute_gap = true;
  const Model well = Model::parse("var r: real in [3, 10]; minimize 1e-20 * ((4 / r)^12 - (4 / r)^6);");
  const Range loose = *well.solve(options).objective, tight = *well.solve().objective;
  EXPECT_GT(loose.upper - loose.lower, 1e-22);
  EXPECT_LT(tight.upper - tight.lower, 1e-26);
  options.all = true;
  EXPECT_LT(Model::parse("var a, b: real in [0, 2e-9]; a^2 + b^2 = 1e-18;").solve(options).solutions.size(), 3U);
}

TEST(Decimals, StrictBoundsAreExact) {
  EXPECT_EQ(status_of("var x, y: real; x + y <= 0.3; x >= 0.1; y > 0.2; x * y <= 7;"), Status::unsatisfiable);
  EXPECT_EQ(status_of("var x, y: real; x + y <= 0.3; x >= 0.1; y >= 0.2; x * y < 7;"), Status::satisfied);
  EXPECT_EQ(status_of("var x: real in [0.7, 1]; x^2 <= 3; 3 * x < 2.1;"), Status::unsatisfiable);
  const Result pieces = every_root("var length: real in [0, 5]; length = 0.7; var k: int = ceil(length / 0.1);");
  ASSERT_EQ(pieces.solutions.size(), 1U);
  EXPECT_EQ(pieces.solutions[0].integer("k"), 7);
  expect_optimum("var a, b: int in 0..90; var h: real = (a + b) * 0.1; h > 0.7 or a * b > 1000; minimize a + b;", 8);
}

TEST(Decimals, SumsOfSquaresAreDecided) {
  EXPECT_EQ(status_of("var a, b, c: real; a^2 + b^2 + c^2 < a * b + b * c + a * c;"), Status::unsatisfiable);
  EXPECT_EQ(status_of("var a, b: real; (a + b)^2 != a^2 + 2 * a * b + b^2;"), Status::unsatisfiable);
  EXPECT_EQ(status_of("var a, b: real; a^2 + b^2 < 2.000001 * a * b;"), Status::satisfied);
  expect_roots("var a, b: real; a^2 + b^2 <= 2 * a * b; a * b = 2;", "a", {std::sqrt(2), -std::sqrt(2)});
}

TEST(Singularities, LeaveNoGhosts) {
  expect_roots("var r: real in [-0.5, 1]; 100.1 * ((1 + r)^2 - 1) / r = 210.21;", "r", {0.1});
  expect_roots("var r: real in [0, inf]; 200000 * r * (1 + r)^360 / ((1 + r)^360 - 1) = 1200;", "r",
               {0.005005825006762408});
  expect_roots("var x: real in [-9, 9]; sin(x) / x = 0.5;", "x", {1.8954942670339809, -1.8954942670339809});
  expect_roots("var x: real; exp(x) / (1 + exp(x)) = 0.3;", "x", {std::log(3.0 / 7)});
  expect_roots("var x: real; sinh(x) / cosh(x) = 0.3;", "x", {std::atanh(0.3)});
  expect_roots("var x: real in [0, inf]; 1 / tanh(x) - 1 / x = 0.5;", "x", {1.796755984723713});
  expect_roots("var a: real in [0, 100]; (a - 20) / ln(a / 20) = 20 / ln(2);", "a", {40});
}

TEST(Singularities, LeaveNoGap) {
  expect_optimum("var r: real in [0, 10]; minimize 1 / r^2 - 1 / r;", -0.25);
  expect_optimum("var x, y: real in [-2, 2]; minimize 1 / (x^2 + y^2)^6 - 2 / (x^2 + y^2)^3 + x^2;", -1);
  expect_optimum("var x: real in [0, inf]; maximize x^3 / (exp(x) - 1);", 1.4214354727477357);
}

TEST(Singularities, MayLieAtAnyFraction) {
  expect_roots("var x: real in [0, 9]; (x^2 - 0.09) / (x - 0.3) = 7;", "x", {6.7});
  expect_roots("var x: real in [0, 3]; (sqrt(x) - 1.5) / (x - 2.25) = 0.4;", "x", {1});
  expect_roots("var v: real in [-100, 50]; 0.182 * (v + 35.2) / (1 - exp(-(v + 35.2) / 9)) = 2;", "v",
               {-31.47781708955581});
  expect_roots("var r: real in [0, 1]; (1 - (1.03 / (1 + r))^20) / (r - 0.03) = 12;", "r", {0.08250252898914369});
  expect_roots("var t: real in [21, 100]; (t - 50.5) / (ln(t - 20) - ln(30.5)) = 45;", "t", {83.49689347354624});
  expect_optimum("var r: real in [0, 5]; minimize 1 / (r - 0.3)^12 - 2 / (0.3 - r)^6;", -1);
  expect_optimum("var r: real in [0, 5]; minimize 1 / (r^2 - 2)^4 - 2 / (r^2 - 2)^2;", -1);
  expect_optimum("var r: real in [0, 5]; minimize 3 / r^2.5 - 5 / r^1.5;", -2);
  expect_optimum("var x: real in [-5, 9]; maximize sin(pi * (x - 0.3)) / (pi * (x - 0.3));", 1);
}

TEST(Singularities, KeepARootRightBesideThem) {
  const Result result = every_root("var x: real in [0, 1]; (x^2 - 0.09) / (x - 0.3) = 0.6 + 1e-20;");
  ASSERT_EQ(result.solutions.size(), 1);
  EXPECT_TRUE(is_around(result.solutions[0].real("x"), 0.3));
}

TEST(MoreDigits, CloseAGapThatCancellationBlurs) {
  expect_optimum("var x: real in [-2, 2]; minimize (1e7 + x)^2 - 1e14 - 2e7 * x - x;", -0.25);
  expect_optimum("var x: real in [0, 2]; (1e7 + x)^2 - 1e14 - 2e7 * x >= 0.5; minimize x;", std::sqrt(0.5));
  expect_optimum("var x: real in [0, 3e8]; maximize 1 - x^4 / 1e16 + 2 * x^2 - 1e16;", 1);
}

TEST(MoreDigits, DecideWhatDoublesCannot) {
  expect_roots("var x: real in [0, 2]; x^2 - 2 * x + 1 = 1e-20;", "x", {1 - 1e-10, 1 + 1e-10});
  expect_roots("var x: real in [-1, 2]; exp(x) - 1 - x = -1e-25;", "x", {});
}

TEST(Geometry, APointOfContactIsARegularRoot) {
  expect_roots("var t: Point; const c = Circle(Point(0, 0), 2); on(t, c); tangent(Segment(Point(5, 0), t), c);", "t.y",
               {std::sqrt(3.36), -std::sqrt(3.36)});
  expect_roots(R"(var c: Circle; var t: Point; const s = Segment(Point(0, 0), Point(7, 3));
                  c.centre = Point(2, 5); on(t, c); on(t, s); tangent(s, c);)",
               "c.radius", {std::sqrt(14.5)});
  expect_roots(R"(const c = Circle(Point(0, 0), 2); var d: Circle; var t: Point;
                  d.radius = 1; d.centre.y = 1; on(t, c); on(t, d); tangent_outside(c, d);)",
               "d.centre.x", {std::sqrt(8), -std::sqrt(8)});
}

TEST(Geometry, AStraightAngleIsARootOnlyWhereItIsAskedFor) {
  const std::string arm = "var h: Point; distance(Point(0, 0), h) = 2; degrees(angle(Point(1, 2), Point(0, 0), h)) = ";
  expect_roots(arm + "180;", "h.x", {-2 / std::sqrt(5)});
  expect_roots(arm + "90;", "h.x", {4 / std::sqrt(5), -4 / std::sqrt(5)});
  expect_roots(arm + "-90;", "h.x", {});
  expect_roots(arm + "270;", "h.x", {});
}

TEST(Sketches, InitialValuesChooseTheNearestSolution) {
  for (const int side : {1, -1}) {
    const Result result = sketch(fmt::format(R"(var c: Point initially Point(4, {} * 0.5);
        distance(Point(0, 0), c) = 10; distance(Point(10, 0), c) = 10;)",
                                             side))
                              .solve();
    EXPECT_TRUE(is_around(result.solutions.at(0).real("c.y"), side * std::sqrt(75)));
  }
  const Result loose = sketch("var c: Point initially Point(3, 4); distance(Point(0, 0), c) = 10;").solve();
  EXPECT_NEAR(loose.solutions.at(0).real("c.x").lower, 6, 1e-6);
}

TEST(Sketches, BlocksAreSolvedInOrder) {
  const std::string chain = R"(
      var x: array[0..7] of real; x[0] = 0;
      for i in 1..7 { (x[i] - x[i - 1])^2 = 2 * i^2; })";
  EXPECT_EQ(every_root(chain).solutions.size(), 128U);
  const Result last = sketch(chain + "x[7] > 27.9 * sqrt(2);").solve();
  EXPECT_TRUE(is_around(last.solutions.at(0).real("x[7]"), 28 * std::sqrt(2)));
}

TEST(Sketches, AnalysisFindsFreedomRedundancyAndConflict) {
  const std::string triangle = R"(
      var c, loose: Point; loose.y = 1;
      rule left: distance(Point(0, 0), c) = 10; rule right: distance(Point(10, 0), c) = 10; rule extra: c.x = )";
  const std::vector<std::vector<std::string>> rules = {{"left", "right", "extra"}};
  const Freedom agreeing = analyze(sketch(triangle + "5;")).freedom.value();
  EXPECT_EQ(agreeing.degrees, 1U);
  EXPECT_EQ(agreeing.free_variables, std::vector<std::string>{"loose.x"});
  EXPECT_EQ(agreeing.redundant, rules);
  EXPECT_TRUE(agreeing.conflicting.empty());
  EXPECT_EQ(analyze(sketch(triangle + "5.001;")).freedom.value().conflicting, rules);
  EXPECT_FALSE(analyze(Model::parse("var k: int in 1..3;")).freedom);
}

TEST(Sketches, ANearMissNamesItsTolerance) {
  const std::string triangle = "var c: Point; distance(Point(0, 0), c) = 10; distance(Point(10, 0), c) = 10; c.y = ";
  const Model rounded = sketch(triangle + "8.66;");
  EXPECT_TRUE(has_note(rounded.solve(), "--eq-tolerance 1e-3"));
  Options options;
  options.eq_tolerance = 1e-3;
  EXPECT_EQ(rounded.solve(options).status, Status::satisfied);
  EXPECT_FALSE(has_note(sketch(triangle + "7;").solve(), "--eq-tolerance"));
}

}  // namespace
}  // namespace subdef
