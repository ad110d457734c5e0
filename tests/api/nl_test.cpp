// AMPL's .nl format, judged by the answers to what is read.
#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <fstream>
#include <sstream>

#include "subdef/subdef.hpp"

namespace subdef {
namespace {

/// Segments are written with `|` for a line's end, and every double but those after `n` has a point.
struct NlFile {
  std::string segments;
  std::string sizes = "1 0 1 0 0", nonlinear = "0 0 0", discrete = "0 0 0 0 0", defined = "0 0 0 0 0";

  std::string header(char form, int arithmetic) const {
    return form + ("3 1 1 0\t# problem\n " + sizes) + "\n 0 0\n 0 0\n " + nonlinear + "\n 0 0 " +
           std::to_string(arithmetic) + " 1\n " + discrete + "\n 0 0\n 0 0\n " + defined + "\n";
  }
  std::string text() const {
    std::string lines = segments + "|";
    std::replace(lines.begin(), lines.end(), '|', '\n');
    return header('g', 0) + lines;
  }
  std::string binary(bool is_big_endian) const {
    std::string bytes = header('b', is_big_endian ? 2 : 1);
    const auto put = [&](std::uint64_t bits, int size) {
      for (int i = 0; i < size; ++i) bytes += static_cast<char>(bits >> 8 * (is_big_endian ? size - 1 - i : i));
    };
    std::istringstream lines(segments);
    char segment = 0;
    for (std::string line; std::getline(lines, line, '|');) {
      const char first = line[0];
      if (std::isalpha(first) != 0) segment = first;
      if (std::isalpha(first) != 0 || segment == 'r' || segment == 'b') bytes += first, line.erase(0, 1);
      std::istringstream words(line);
      for (std::string word; words >> word;) {
        if (std::isalpha(word[0]) != 0) {
          put(word.size(), 4), bytes += word;
        } else if (first == 'n' || word.find('.') != word.npos) {
          put(std::bit_cast<std::uint64_t>(std::stod(word)), 8);
        } else {
          put(std::stoll(word), first == 's' ? 2 : 4);
        }
      }
    }
    return bytes;
  }
};

Model nl_model(const std::string& content) { return Model::parse(content, {}, "a.nl"); }

void expect_nl_optimum(const NlFile& file, double optimum) {
  for (const std::string& content : {file.text(), file.binary(false), file.binary(true)}) {
    const Result result = nl_model(content).solve();
    ASSERT_EQ(result.status, Status::optimal) << file.segments;
    EXPECT_NEAR(result.objective->lower, optimum, 1e-4) << file.segments;
  }
}

std::string nl_refusal(const std::string& content) {
  try {
    nl_model(content);
  } catch (const InputError& error) {
    return std::to_string(error.diagnostics().at(0).line) + " " + error.diagnostics()[0].message;
  }
  return "accepted";
}

TEST(Nl, OperatorsComputeWhatAmplDoes) {
  const double x = 0.75;
  const std::pair<std::string, double> cases[] = {
      {"o0|v0|s-2", x - 2},
      {"o1|v0|l70000", x - 70000},
      {"o3|n3|v0", 4},
      {"o4|n-2|v0", std::fmod(-2, x)},
      {"o5|o16|v0|n3.0", -x * x * x},
      {"o5|v0|n0.5", std::sqrt(x)},
      {"o5|n2|v0", std::pow(2, x)},
      {"o5|v0|n-1.5", std::pow(x, -1.5)},
      {"o6|v0|n1", 0},
      {"o6|n1|v0", 0.25},
      {"o11|3|v0|n2|n1", x},
      {"o12|2|v0|n2", 2},
      {"o13|v0", 0},
      {"o14|v0", 1},
      {"o15|o16|v0", x},
      {"o35|o22|v0|n1|n5|n6", 5},
      {"o35|o29|v0|n1|n5|o43|v0", std::log(x)},
      {"o35|v0|n5|n6", 5},
      {"o37|v0", std::tanh(x)},
      {"o38|v0", std::tan(x)},
      {"o39|v0", std::sqrt(x)},
      {"o40|v0", std::sinh(x)},
      {"o41|v0", std::sin(x)},
      {"o42|v0", std::log10(x)},
      {"o44|v0", std::exp(x)},
      {"o45|v0", std::cosh(x)},
      {"o46|v0", std::cos(x)},
      {"o47|v0", std::atanh(x)},
      {"o48|v0|n-2", std::atan2(x, -2)},
      {"o49|v0", std::atan(x)},
      {"o50|v0", std::asinh(x)},
      {"o51|v0", std::asin(x)},
      {"o52|o0|v0|n1", std::acosh(x + 1)},
      {"o53|v0", std::acos(x)},
      {"o54|3|v0|v0|n1", 2.5},
      {"o55|n-2|v0", -2},
      {"o57|o16|v0|n1", -0.8},
      {"o58|o16|v0|n1", -0.7},
      {"o77|v0", x * x},
      {"o64|3|n1|n-1|n2|n0.5|n10|v0", 3.5},
      {"o64|3|n1|n-0.5|n2|n0.5|n10|o16|v0", -1.25},
      {"o2|v0|o3|o2|n1e10|n1e10|n1e20", x},
  };
  for (const auto& [expression, value] : cases) expect_nl_optimum({"O0 0|" + expression + "|b|4 0.75"}, value);
}

TEST(Nl, LogicalConstraintsHaveTheSolutionsThatEnumerationFinds) {
  using Holds = bool (*)(int, int);
  const std::string both = "o59|2|o23|v0|n0|o24|v1|n1";
  const std::pair<std::string, Holds> cases[] = {
      {"o20|o22|v0|v1|o24|v0|n2", [](int a, int b) { return a < b || a == 2; }},
      {"o21|o28|v0|v1|o34|o30|v0|n1", [](int a, int b) { return a >= b && a == 1; }},
      {"o62|n1|" + both, [](int a, int b) { return a <= 0 || b == 1; }},
      {"o63|n1|" + both, [](int a, int b) { return a > 0 || b != 1; }},
      {"o66|n1|" + both, [](int a, int b) { return (a <= 0) != (b == 1); }},
      {"o67|n1|" + both, [](int a, int b) { return a > 0 && b != 1; }},
      {"o68|n1|" + both, [](int a, int b) { return a <= 0 && b == 1; }},
      {"o69|n1|" + both, [](int a, int b) { return (a <= 0) == (b == 1); }},
      {"o70|3|v0|v1|n1", [](int a, int b) { return a != 0 && b != 0; }},
      {"o71|3|v0|v1|n0", [](int a, int b) { return a != 0 || b != 0; }},
      {"o72|o29|v0|n0|o24|v1|n1|o22|v1|n0", [](int a, int b) { return a > 0 ? b == 1 : b < 0; }},
      {"o73|o29|v0|n0|o24|v1|n1", [](int a, int b) { return (a > 0) == (b == 1); }},
      {"o74|3|v0|v1|n0", [](int a, int b) { return a != b && a != 0 && b != 0; }},
      {"o75|2|v0|v1", [](int a, int b) { return a == b; }},
      {"o24|o60|3|n1|v0|v1|n1", [](int a, int b) { return (a == 1) != (b == 1); }},
      {"o24|o4|v0|v1|o55|v0|v1", [](int a, int b) { return b != 0 && a % b == a / b; }},
      {"o23|o5|v0|v1|n1", [](int a, int b) { return std::abs(std::pow(a, b)) < 99 && std::pow(a, b) <= 1; }},
  };
  for (const auto& [condition, holds] : cases) {
    const NlFile file{"L0|" + condition + "|b|0 -2. 2.|0 -2. 2.", "2 0 0 0 0 1", "0 0 0", "0 2 0 0 0"};
    Options every;
    every.all = true;
    std::size_t expected = 0;
    for (int i = 0; i < 25; ++i) expected += holds(i / 5 - 2, i % 5 - 2);
    const Result result = nl_model(file.text()).solve(every);
    EXPECT_EQ(result.solutions.size(), expected) << condition;
    for (const Solution& s : result) EXPECT_TRUE(holds(s.integer("_svar[1]"), s.integer("_svar[2]"))) << condition;
  }
}

TEST(Nl, IntegersComeLastInEachGroupOfVariables) {
  std::string bounds = "b";
  for (int i = 0; i < 9; ++i) bounds += "|0 0. 5.";
  for (const auto& [nonlinear, discrete] : {std::pair("4 6 2", "1 1 1 1 1"), {"6 4 2", "1 1 1 1 1"}}) {
    const Narrowing narrowing = nl_model(NlFile{bounds, "9 0 0 0 0", nonlinear, discrete}.text()).narrow();
    std::string domains;
    for (std::size_t i = 0; i < 9; ++i) domains += to_string(narrowing.domains[i]) + " ";
    EXPECT_EQ(domains, "[0, 5] 0..5 [0, 5] 0..5 [0, 5] 0..5 [0, 5] 0..1 0..5 ");
  }
}

TEST(Nl, RowsSumAnExpressionAndTermsBetweenTheirBounds) {
  const std::string rest = "|n1|x1|0 2.|d1|0 1.|k0|J0 1|0 2.|G0 1|0 1.|b|0 -9. 9.|C0|n1|r|";
  for (const auto& [range, least, most] :
       {std::tuple("0 3. 7.", 2, 4), {"1 7.", -8, 4}, {"2 3.", 2, 10}, {"3", -8, 10}, {"4 5.", 3, 3}}) {
    expect_nl_optimum({"O0 0" + rest + range, "1 1 1 0 0"}, least);
    expect_nl_optimum({"O0 1" + rest + range, "1 1 1 0 0"}, most);
  }
}

TEST(Nl, DecimalsAreExactInBothForms) {
  const NlFile file{"C0|n0.1|r|4 0.3|b|4 0.2|J0 1|0 1.", "1 1 0 0 1"};
  EXPECT_EQ(nl_model(file.text()).solve().status, Status::satisfied);
  EXPECT_EQ(nl_model(file.binary(false)).solve().status, Status::satisfied);
}

TEST(Nl, DefinedVariablesBuildOnEachOther) {
  expect_nl_optimum(
      {"V1 1 0|0 2.|n-3|V2 0 0|o2|v1|v1|O0 0|o0|v2|v0|b|0 -9. 9.", "1 0 1 0 0", "0 1 0", "0 0 0 0 0", "0 0 2 0 0"},
      1.4375);
}

TEST(Nl, SuffixesMakeOrderedSets) {
  const auto file = [](const std::string& number) {
    return NlFile{"S0 3 sosno|0 " + number + "|1 " + number + "|2 " + number +
                      "|S4 2 ref|1 2.|2 1.|S5 0 other|S0 1 priority|0 9|" +
                      "O0 1|n0|b|0 0. 5.|0 0. 4.|0 0. 1.|G0 3|0 1.|1 1.|2 1.",
                  "3 0 1 0 0"};
  };
  expect_nl_optimum(file("1"), 5);
  expect_nl_optimum(file("-1"), 6);
  expect_nl_optimum(file("0"), 10);
}

TEST(Nl, ARowComplementsAVariable) {
  // x in [1, 3] complements x - c, so it is the point of that range that is nearest to c.
  for (const auto& [c, x] : {std::pair("0", 1), {"2", 2}, {"7", 3}}) {
    for (const std::string sense : {"0", "1"})
      expect_nl_optimum({"C0|o1|v0|n" + std::string(c) + "|O0 " + sense + "|v0|r|5 3 1|b|0 1. 3.", "1 1 1 0 0"}, x);
  }
}

TEST(Nl, BoundsMayBeEmptyOrBeyondTheIntegers) {
  for (const std::string discrete : {"0 0 0 0 0", "0 1 0 0 0"})
    EXPECT_EQ(nl_model(NlFile{"O0 0|v0|b|0 2. 1.", "1 0 1 0 0", "0 0 0", discrete}.text()).solve().status,
              Status::unsatisfiable);
  const auto integer = [](const std::string& rest) { return NlFile{rest, "1 0 1 0 0", "0 0 0", "0 1 0 0 0"}; };
  expect_nl_optimum(integer("O0 0|v0|b|0 2.5 1.e30"), 3);
  EXPECT_NE(nl_model(integer("O0 1|v0|b|0 2.5 1.e30").text()).solve().status, Status::unbounded);
}

TEST(Nl, AnExpressionMayBeOfAnyDepth) {
  std::string segments = "O0 0";
  for (int i = 0; i < 30'000; ++i) segments += "|o16|o16";
  expect_nl_optimum({segments + "|v0|b|2 1."}, 1);
}

TEST(Nl, FaultsHaveTheirPlace) {
  const auto refusal = [](const std::string& segments) { return nl_refusal(NlFile{segments}.text()); };
  EXPECT_EQ(refusal("O0 0|o56|v0|n2"), "12 the operator 'precision' (o56) is not supported");
  EXPECT_EQ(refusal("O0 0|o16|o57|v0|v0"), "13 the operator 'round' (o57) is not supported with these operands");
  EXPECT_EQ(refusal("O0 0|o99"), "12 there is no operator o99");
  EXPECT_EQ(refusal("O0 0|v1"), "12 there is no variable 1; the header counts 1, numbered from 0");
  EXPECT_EQ(refusal("O0 0|n1,5"), "12 expected a number, not '1,5'");
  EXPECT_EQ(refusal("O0 0|n1|O0 0|n2"), "13 this segment has been given before");
  EXPECT_EQ(refusal("F0 0 1 gsl_hypot"),
            "11 the imported function 'gsl_hypot' is not supported, since nothing can be proved about it");
  EXPECT_EQ(nl_refusal(NlFile{"O0 0|o56"}.binary(false)),
            "0 at byte 97: the operator 'precision' (o56) is not supported");
  EXPECT_EQ(nl_refusal("minimize x;"), "1 a .nl file starts with 'g' for text or 'b' for binary");
}

TEST(Nl, NoFileThatIsCutShortIsAccepted) {
  std::ostringstream whole;
  whole << std::ifstream("fuzz/seeds/nl/pyomo.nl").rdbuf();
  const std::string text = whole.str();
  ASSERT_EQ(nl_refusal(text), "accepted");
  for (std::size_t end = text.find('\n'); end + 1 < text.size(); end = text.find('\n', end + 1))
    EXPECT_NE(nl_refusal(text.substr(0, end + 1)), "accepted") << end;
}

}  // namespace
}  // namespace subdef
