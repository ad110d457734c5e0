// What models mean. The expected solutions are worked out by hand.
#include <gtest/gtest.h>

#include "helpers.hpp"

namespace subdef::testing {
namespace {

void expect_true(std::initializer_list<const char*> facts, const std::string& definitions = "") {
  for (const std::string fact : facts) {
    EXPECT_TRUE(holds(definitions + fact + ";")) << fact;
    EXPECT_FALSE(holds(definitions + "not (" + fact + ");")) << fact;
  }
}

TEST(Expressions, NumbersAreExact) {
  expect_true({"0.7 = 0.6353 + 0.0647", "0x1.8p+1 = 3", "0x10 = 16", "1e-3 = .001", "1e10 * 1e10 = 1e20",
               "1 / 3 * 3 = 1", "9223372036854775807 - 1 = 9223372036854775806", "3.14159 < pi < 3.1416",
               "-inf < -1e400 < inf", "2 ≤ 3"});
}

TEST(Expressions, OperatorsFollowTheirPriorities) {
  expect_true({"-2^2 = -4",
               "2^3^2 = 512",
               "2^-1 = 0.5",
               "(-2)^3 = -8",
               "0^0 = 1",
               "1 - 2 - 3 = -4",
               "8 / 4 / 2 = 1",
               "-7 div 2 = -3",
               "-7 mod 2 = -1",
               "7 mod -2 = 1",
               "1 + 2 * 3 = 7",
               "not 1 > 2",
               "true or false and false",
               "false -> false -> false",
               "(false ? 1 : true ? 2 : 3) = 2",
               "true + true = 2",
               "3 in 1 + 1..2 * 2",
               "1 < 2 <= 2 < 3",
               "2 = 2 = 2",
               "false <-> 1 > 2"});
}

TEST(Expressions, UndefinedMakesTheNearestConditionFalse) {
  expect_true(
      {"not (1 / 0 = 1 / 0)", "not (ln(-1) != 0)", "not (a[3] > 0) and not (a[3] <= 0)", "a[0] = 1 or a[1] = 5",
       "(true ? 1 : 1 / 0) = 1", "not (min(i for i in 1..0) < 9)", "not (pow(0, 0) = 1)", "not (one(1 / 0) = 1)",
       "not differs(1 div 0)", "not (1 / 0 not in {1})", "count(a[i] > 0 for i in 0..9) = 2"},
      "const a = [5, 6]; function one(x: real): real = 1; relation differs(x: int) { not (x = 1); }");
  EXPECT_EQ(solve("var y: int in 0..2; if 2 div y = 1 { false; } else { y != 1; }"), (Solutions{"y=0"}));
}

TEST(Expressions, AVariableExponentMayBeNegative) {
  EXPECT_EQ(solve("var k: int in -3..3; 2^k = 0.25;"), (Solutions{"k=-2"}));
  EXPECT_EQ(solve("var k: int in 0..5; (-2)^k = -8;"), (Solutions{"k=3"}));
}

TEST(Expressions, IntervalsAndSets) {
  expect_true({"4.8 in 4.7 +/- 0.1", "not (4.81 in 4.7 +/- 0.1)", "-105 in -100 +/- 5%", "2.5 in [2, 3]",
               "2.5 in {1, 2..3}", "2.5 not in {1, 2, 3}", "2.5 in (0..5) minus {2}", "4.5 in [1, 2] union [4, 5]",
               "card({1, 3, 5..7}) = 5", "{1, 2} union {2, 3} = 1..3", "(1..9) intersect {0, 4} = {4}", "{} subset {1}",
               "sum({2.5, 0.5, 2.50}) = 3", "[v for v in {\"b\", \"a\"}] = [\"a\", \"b\"]", "5 in [1, 5, 9]",
               "card(1..10^12) = 10^12"});
}

TEST(Expressions, ArraysAndAggregates) {
  expect_true({"m[2, 1] = 3", "m[2][2] = 4", "sum(m) = 10", "m[1..2, 2] = [2, 4]", "product(m[2]) = 12", "max(m) = 4",
               "min(3, 1, 2) = 1", "length(m) = 2", "indices(z) = 0..1", "z[0] = 7", "sum(i * j for i, j in 1..2) = 9",
               "sum(i for i in 1..0) = 0", "all(row[1] < row[2] for row in m)", "not any(false for i in 1..3)"},
              "const m = [[1, 2], [3, 4]]; const z: array[0..1] of int = [7, 8];");
}

TEST(Variables, AnIndexMayBeAVariable) {
  EXPECT_EQ(solve("const m = [[1, 2], [3, 2]]; var i, j: int in 0..3; m[i, j] = 2;"),
            (Solutions{"i=1 j=2", "i=2 j=2"}));
  EXPECT_EQ(solve("const m = [[1], [3, 2]]; var i: int in 1..2; m[i, 2] > 0;"), (Solutions{"i=2"}));
  EXPECT_EQ(solve("const s = [{1, 2}, {2, 3}]; var i: int in 0..3; 1 not in s[i];"), (Solutions{"i=2"}));
  EXPECT_EQ(solve("class P { var x: int; } const ps = [P(4), P(6)]; var i: int in 0..3; ps[i].x > 5;"),
            (Solutions{"i=2"}));
}

TEST(Variables, EnumsNameValuesAndIndices) {
  EXPECT_EQ(solve("enum C { red, green } const w = [1, 2]; var c: C; var m: array[1..1, C] of bool;"
                  "w[c] = 2; for k in C { m[1, k] <-> k = C.red; }"),
            (Solutions{"c=green m[1,red]=1 m[1,green]=0"}));
}

TEST(Variables, StringsTakeTheValuesOfferedToThem) {
  EXPECT_EQ(solve(R"(var s, t: string; s = t; t in {"a", "b"}; s != "c";)"), (Solutions{"s=a t=a", "s=b t=b"}));
  EXPECT_EQ(solve(R"(var b: bool; var s: string; s = (b ? "on" : "off");)"), (Solutions{"b=0 s=off", "b=1 s=on"}));
  EXPECT_EQ(solve(R"(const n = ["a", "b"]; var i: int in 1..2; var s, t: string; s = n[i]; t = n[3 - i];)"),
            (Solutions{"i=1 s=a t=b", "i=2 s=b t=a"}));
  EXPECT_ERROR(R"(var s: string; s != "a";)", "1:5 nothing tells which strings 's' may be");
  EXPECT_ERROR(R"(var s: string; not (s = "a");)", "nothing tells which strings");
}

TEST(Variables, SetsDecideWhatLoopsVisit) {
  EXPECT_EQ(solve("var s: set of 1..4; sum(s) = 5; max(s) < 4;"), (Solutions{"s={2,3}"}));
  EXPECT_EQ(solve("var s: set of 1..3; card(s) = 2; for i in s { i != 2; }"), (Solutions{"s={1,3}"}));
  EXPECT_EQ(solve("var s: set of 1..3; var a, b: int in 1..2; a < b; s = {a, b};"), (Solutions{"s={1,2} a=1 b=2"}));
  EXPECT_EQ(solve("var k: int in 0..4; card({i for i in 1..4 where i <= k}) = 2;"), (Solutions{"k=2"}));
  EXPECT_EQ(solve("class Odd = int in 1..4 where this mod 2 = 1; var s: set of Odd; card(s) = 2;"),
            (Solutions{"s={1,3}"}));
}

TEST(Variables, DomainsBelongToTheVariables) {
  const model::Model model = compile(
      "class Unit = real in [0, 1] as multiinterval; var x: Unit in [0.1, 5]; var k: int in [0.5, 3.5] as mixed(2);"
      "var free: real; var any: int;");
  EXPECT_TRUE(model.constraints.empty());
  EXPECT_EQ(model.variables[0].bounds, (Range{0.09999999999999999, 1}));
  EXPECT_EQ(model.variables[0].kind.family, domain::Kind::Family::multiinterval);
  EXPECT_EQ(model.variables[1].values, domain::IntSet(1, 3));
  EXPECT_EQ(model.variables[1].kind, (domain::Kind{domain::Kind::Family::mixed, 2}));
  EXPECT_EQ(model.variables[2].bounds, Range{});
  EXPECT_EQ(model.variables[3].values, domain::IntSet::all());
  EXPECT_FALSE(holds("var k: bool in 3..2;"));
}

TEST(Statements, OrderNeverMatters) {
  EXPECT_EQ(
      solve("x ++ y = total; var x: Small in 0..y; var y: Small in x + 1..top; const total = top; class Small = 0..top;"
            "operator infix ++ (a, b: int): int = a + b; param top: int = 3;"),
      (Solutions{"x=0 y=3", "x=1 y=2"}));
  expect_true({"r(1)"}, "relation r(a: int) { c = 4; var c: int = b * two; var b: int = a + 1; const two = 2; }");
}

TEST(Statements, ContextualWordsAreNames) {
  EXPECT_EQ(
      solve("var flow, table, level, sum, длина: int in 1..1; flow = table; table in {level}; sum([sum]) = длина;")
          .size(),
      1U);
}

TEST(Statements, ConditionalsAndAlternatives) {
  EXPECT_EQ(solve("var k: int in 1..4; if k = 1 { false; } else if k <= 3 { k != 2; } else { false; }"),
            (Solutions{"k=3"}));
  EXPECT_EQ(solve("var k: int in 1..5; either { k > 1; k < 3; } or { if k > 3 { k = 5; } else { false; } }"),
            (Solutions{"k=2", "k=5"}));
}

TEST(Statements, ConstraintsKnowWhereTheyCameFrom) {
  const model::Model model = compile(
      "class P { var a: int; rule positive: a > 0; } class Q { var ps: array[1..2] of P; }\n"
      "var q: Q where this.ps[1].a < 9; enum E { e }\n"
      "rule outer { for i in 2..2, c in E { q.ps[i].a != 5; } }");
  std::vector<std::string> origins;
  for (const model::Constraint& constraint : model.constraints) {
    origins.push_back(std::to_string(model.sources.diagnose(constraint.origin.position, "").line) + " " +
                      model.texts[constraint.origin.name] + "/" + model.describe_scope(constraint.origin.scope) +
                      (constraint.is_domain ? " domain" : ""));
  }
  EXPECT_EQ(origins, (std::vector<std::string>{"1 positive/q.ps[1]", "1 positive/q.ps[2]", "2 / domain",
                                               "3 outer/i = 2, c = e"}));
}

TEST(Statements, GoalsReachTheModel) {
  const model::Model model = compile(
      "var a: array[1..2] of int initially 3; var b: real initially 0.5; maximize b; split b, a;"
      "prefer early: b <= 3 level 2 weight 5; prefer b > 0;"
      "flow f priority 1 { b = a[1]; a[1], a[2] := 1, 2; }");
  EXPECT_TRUE(model.objective->maximize);
  ASSERT_EQ(model.search.size(), 2U);
  EXPECT_EQ(model.search[0].variables, std::vector{model.expr(2)});
  ASSERT_EQ(model.preferences.size(), 2U);
  EXPECT_EQ(model.texts[model.preferences[0].origin.name], "early");
  EXPECT_EQ(model.preferences[0].level * 10 + model.preferences[0].weight, 25);
  EXPECT_EQ(model.preferences[1].level * 10 + model.preferences[1].weight, 11);
  EXPECT_EQ(model.initial_values.size(), 3U);
  ASSERT_EQ(model.flows.size(), 1U);
  EXPECT_EQ(model.flows[0].priority, 1);
  EXPECT_EQ(model.flows[0].equations.size(), 1U);
  EXPECT_EQ(model.flows[0].methods.at(0).size(), 2U);
}

TEST(GlobalConstraints, HaveTheirKnownNumbersOfSolutions) {
  const std::string xs = "var x: array[1..4] of int in 1..4;";
  EXPECT_EQ(solve(xs + "all_different(x);").size(), 24U);
  EXPECT_EQ(solve(xs + "all_different(v / 2 for v in x);").size(), 24U);
  EXPECT_EQ(solve(xs + "circuit(x);").size(), 6U);
  EXPECT_EQ(solve(xs + "subcircuit(x);").size(), 1U + 6 + 8 + 6);
  EXPECT_EQ(solve(xs + "inverse(x, x);").size(), 10U);
  EXPECT_EQ(solve(xs + "at_most(1, x, 4);").size(), 81U + 4 * 27);
  EXPECT_EQ(solve(xs + "cardinality(x, 1..2, [2, 2], [2, 2]);").size(), 6U);
  EXPECT_EQ(solve(xs + "lex_less(x[1..2], x[3..4]);").size(), 120U);
  EXPECT_EQ(solve(xs + "cumulative(x, [1, 1, 1, 1], [1, 1, 1, 1], 3);").size(), 252U);
  EXPECT_EQ(solve(xs + "disjunctive(x, [1, 1, 1, 2]);").size(), 6U);
  EXPECT_EQ(solve(xs + "disjunctive(x, [0.5, 0.5, 0.5, 1.5]);").size(), 6U);
  EXPECT_EQ(solve(xs + "no_overlap_2d(x[1..2], x[3..4], [1, 1], [1, 1]);").size(), 16U * 15);
  EXPECT_EQ(solve(xs + "no_overlap_2d(x[1..2], x[3..4], [0.5, 1], [1, 1]);").size(), 16U * 15);
  EXPECT_EQ(solve("enum S { on, off } var w: array[1..4] of S; regular(w, [[2, 1], [0, 1]], 1, {1, 2});").size(), 8U);
  EXPECT_EQ(solve("enum T { a, b, c } var next: array[T] of T; circuit(next);").size(), 2U);
}

TEST(Classes, InheritFieldsAndConstraintsOnceAlongEveryPath) {
  EXPECT_EQ(solve("class A { var v: int in 0..9; } class B extends A { v > 3; } class C extends A { v < 5; }"
                  "class D extends B, C { var w: bool; w; } var d: D;"),
            (Solutions{"d.v=4 d.w=1"}));
}

TEST(Classes, ABaseDoesNotSeeTheFieldsOfItsHeirs) {
  EXPECT_EQ(
      solve("const w = 1; class A { var v: int in 0..2; v = w; } class B extends A { var w: int in 2..2; } var b: B;"),
      (Solutions{"b.v=1 b.w=2"}));
}

TEST(Classes, AreGenericOverClassesAndConstants) {
  EXPECT_EQ(
      solve("class Vector<n: int, T> { var at: array[1..n] of T; sum(at) = n; } class Twice<T> extends Vector<2, T> {}"
            "var v: Twice<int in {0, 2}> where this.at[1] > 0;"),
      (Solutions{"v.at[1]=2 v.at[2]=0"}));
}

TEST(Classes, AVariableMayPickAmongDifferentClasses) {
  const std::string classes =
      "class A<T> { var v: T; function f(): int = [7][v]; } class Plain = A<int>;"
      "class B extends Plain { override function f(): int = 8; } const xs = [B(1), Plain(1), Plain(2)]; var i: int in "
      "0..4;";
  EXPECT_EQ(solve(classes + "xs[i].v = 1;"), (Solutions{"i=1", "i=2"}));
  EXPECT_EQ(solve(classes + "xs[i].f() >= 7;"), (Solutions{"i=1", "i=2"}));
  EXPECT_EQ(solve(classes + "not (xs[i].f() = 8);"), (Solutions{"i=0", "i=2", "i=3", "i=4"}));
}

TEST(Classes, CompareFieldByField) {
  const std::string pairs = "class P { var a, b: bool; } var p, q: P;";
  EXPECT_EQ(solve(pairs + "p = q;").size(), 4U);
  EXPECT_EQ(solve(pairs + "all_different([p, q]);").size(), 12U);
}

TEST(Classes, ACallBuildsAnObjectThatMustMeetItsClass) {
  expect_true({"P(1, 2).b = 2", "not (P(2, 1).b = 1)", "not (P(1, 12).a = 1)"},
              "class D = int in 0..9; class P { var a, b: D; a < b; }");
  EXPECT_EQ(solve("class S { var side, area: int in 0..9; area = side^2; } var k: int in 0..9; k = S(3).area;"),
            (Solutions{"k=9"}));
}

TEST(Relations, TheMostDerivedOverloadWins) {
  expect_true(
      {"f(A(1)) = 1", "f(B(1)) = 2", "f(C(1)) = 2", "via(C(1)) = 2", "B(1).twice() = 40", "A(1).twice() = 20",
       "g(1) = 1", "g(1.5) = 2", "g(even) = 4", "g(digit) = 3", "g(1, 2, 3) = 6", "max(A(7)) = 7", "max(1, 2) = 2"},
      "class A { var v: int; function own(): int = 10; function twice(): int = 2 * own(); }"
      "class B extends A { override function own(): int = 20; } class C extends B, A {}"
      "function f(a: A): int = 1; function f(b: B): int = 2; function via(a: A): int = f(a);"
      "class Digit = int in 0..9; class Even = Digit where this mod 2 = 0; const even: Even = 2; const digit: Digit = "
      "2;"
      "function g(x: int): int = 1; function g(x: real): int = 2; function g(x: Digit): int = 3;"
      "function g(x: Even): int = 4; function g(a, b: int, rest: int...): int = a + b + sum(rest);"
      "function max(a: A): int = a.v;");
}

TEST(Relations, OperatorsAreDeclared) {
  expect_true(
      {"6 || 3 + 1 = 3", "~4 * 2 = 0.5", "1 ++ 2 ++ 3 = 3", "++(1, 2) = 2", "2 divides 6", "V(1) + V(2) + V(3) = V(6)",
       "-V(1) = V(-1)"},
      "operator infix || (a, b: real): real priority 55 = a * b / (a + b); operator prefix ~ (a: real): real = 1 / a;"
      "operator variadic ++ (xs: real...): int = length(xs); operator infix divides (a, b: int): bool priority 40 = b "
      "mod a = 0;"
      "class V { var x: int; } operator infix + (a, b: V): V = V(a.x + b.x); operator prefix - (a: V): V = V(-a.x);");
}

TEST(Relations, RecursionEndsAtConstants) {
  expect_true({"fibonacci(90) = 2880067194370816120"},
              "function fibonacci(n: int): int = n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);");
}

TEST(Relations, AFunctionOfConstraintsBindsOnlyWhereItIsUsed) {
  const std::string root = "function root(a: int): int in 0..3 { result^2 = a; } var k: int in 0..5;";
  EXPECT_EQ(solve(root + "root(k) >= 1;"), (Solutions{"k=1", "k=4"}));
  EXPECT_EQ(solve(root + "root(k) = 2 or k = 3;"), (Solutions{"k=3", "k=4"}));
  EXPECT_EQ(solve(root + "if k > 2 { root(k) > 0; }"), (Solutions{"k=0", "k=1", "k=2", "k=4"}));
  EXPECT_EQ(solve(root + "(k < 2 ? root(k) : 1) = 1; k != 5;"), (Solutions{"k=1", "k=2", "k=3", "k=4"}));
  for (const char* use :
       {"not (root(k) = 2);", "if root(k) = 2 { k > 0; }", "root(k) = 2 -> k > 0;", "count([root(k) = 2]) = 0;",
        "relation no(b: bool) { not b; } no(root(k) = 2);", "relation r(a: int) { root(a) = 2; } r(k) <-> k > 0;",
        "relation even(a: int) { var h: int in 0..3; a = 2 * h; } not even(k);"}) {
    EXPECT_ERROR(root + use, "cannot be negated, tested or counted") << use;
  }
}

TEST(Relations, TablesWorkInEveryDirectionAndAsRows) {
  const std::string table = R"(table T(name: string, load: real, ok: bool) = [("M6", 8.8, true), ("M8", 16, false)];)";
  EXPECT_EQ(solve(table + "var s: string; var b: bool; T(s, 8.8, b);"), (Solutions{"s=M6 b=1"}));
  EXPECT_EQ(solve(table + R"(var k: int in 15..16; not T("M8", k, false);)"), (Solutions{"k=15"}));
  expect_true({"sum(row.load for row in T where row.ok) = 8.8", "T[2].name = \"M8\""}, table);
}

TEST(Relations, NativesGetTheirArgumentsAndThenTheResult) {
  const auto is_double = [](std::span<Range> x) { return x[1].lower == 2 * x[0].lower; };
  const model::Stop stop;
  const std::string text =
      "native function twice(x: int): int in 0..9; native relation doubles(a, b: int);"
      "var k, m: int in 0..4; twice(k) = 6; not doubles(1, m); m in 1..2;";
  EXPECT_EQ(solutions_of(language::compile("m.sd", text, {}, {{"twice", is_double}, {"doubles", is_double}}, stop)),
            (Solutions{"k=3 m=1"}));
  EXPECT_ERROR(text, "no filter is registered for the native 'twice'");
}

}  // namespace
}  // namespace subdef::testing
