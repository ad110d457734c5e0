#include <gtest/gtest.h>

#include "helpers.hpp"
#include "support/runaways.hpp"

namespace subdef::testing {
namespace {

TEST(Errors, SeveralSyntaxErrorsAreReportedInOneRun) {
  EXPECT_EQ(errors_of("var x: int\nx + = 2;\nfor i in 1..3 { x > ; x < 2x; }\nx > 1 && x < 3;\nmaximise x;\n\"open"),
            "1:11 expected ';' at the end of the statement\n"
            "2:5 expected an expression, found '='\n"
            "3:21 expected an expression, found ';'\n"
            "3:27 a name cannot follow a number directly; a product needs '*'\n"
            "4:7 expected ';', found '&&'; write 'and'\n"
            "5:1 no statement starts with 'maximise'; did you mean 'maximize'?\n"
            "6:1 this string has no closing quote\n");
}

TEST(Errors, TypesAreCheckedInCodeThatIsNeverUsed) {
  EXPECT_EQ(errors_of("class Circle { var radius: float; }\n"
                      "function f(c: Circle): real = c.raduis;\n"
                      "var длина: int; if false { длинна > 0; длина + 1; }\n"
                      "relation r(s: string, x: real) { s < 1; x mod 2 = 0; sqr(x) > f(x); }"),
            "1:28 unknown type 'float'; did you mean 'real'?\n"
            "2:33 Circle has no field 'raduis'; did you mean 'radius'?\n"
            "3:28 unknown name 'длинна'; did you mean 'длина'?\n"
            "3:46 expected a condition, found an integer\n"
            "4:36 '<' does not apply to a string and an integer\n"
            "4:43 'mod' does not apply to a real and an integer; it takes integers\n"
            "4:54 unknown function 'sqr'; did you mean 'sqrt'?\n"
            "4:63 no 'f' takes (real)\n"
            "  the one at model.sd:2:10 takes (Circle)\n");
}

TEST(Errors, ShowTheChainOfInstantiations) {
  EXPECT_EQ(errors_of("class Ordered<T> { var a, b: T; a < b; }\n"
                      "class Box { var items: array[1..2] of Ordered<string>; }\n"
                      "var box: Box;\n"
                      "function nth(n: int): int = sum(i for i in 1..n);\n"
                      "var k: int; for j in 5..6 { nth(k) = j; }"),
            "1:35 a string has no order\n"
            "  in 'box.items[1]' of class Ordered<string>, declared at model.sd:2:17\n"
            "  in 'box' of class Box, declared at model.sd:3:5\n"
            "4:45 the end of this range must be known when the model is compiled, but it depends on a variable\n"
            "  in the call of 'nth' at model.sd:5:29\n"
            "  with j = 5\n");
}

TEST(Errors, EachNamesItsCause) {
  const std::pair<const char*, const char*> cases[] = {
      {"var x: int; var x: real;", "'x' is declared twice"},
      {"function f(a: int) = 1; function f(b: int) = 2;", "'f' is declared twice"},
      {"var k: int; var b: bool; b = k > 3;", "do not chain"},
      {"var k: int; const c = k + 1;", "depends on a variable"},
      {"const a = b; const b = a;", "defined in terms of itself"},
      {"const c = 1 / 0;", "'c' is undefined"},
      {"const c = [1][2];", "'c' is undefined"},
      {"const c = 2^63;", "1:12 this integer does not fit 64 bits"},
      {"const c = 9223372036854775807 + 1;", "does not fit 64 bits"},
      {"const c = 9223372036854775808;", "does not fit 64 bits"},
      {"const c: int in 1..3 = 4;", "outside its declared domain"},
      {"param n: int;", "give it with -D n=VALUE"},
      {"var x: real; x = 4.7 +/- 0.1;", "write 'in'"},
      {"const r = [0, 5]; var x: real in r;", "could mean an interval or a choice"},
      {"var x: real; minimize x; maximize x;", "one objective"},
      {"var x: real; if x > 0 { minimize x; }", "cannot stand"},
      {"enum A { a } enum B { b } a = b;", "does not apply to a member of A and a member of B"},
      {"enum A { a } var m: array[A] of int; m[1] = 0;", "expected a member of A as the index"},
      {"var a: array[3] of int;", "as in array[1..3]"},
      {"var a: array[1..3] of int where this > 0;", "'this' is the whole array"},
      {"var s: set of int;", "cannot be listed"},
      {"var k: int; [1 for i in 1..2 where k > 0] = [1];", "length must be known"},
      {"[1, 2] = [1];", "cannot compare an array of 2 items with an array of 1 item"},
      {"cumulative([1], [1, 2], [1], 1);", "must have one length"},
      {"abstract class A {} var a: A;", "is abstract"},
      {"abstract class A { abstract function f(): int; } class B extends A {}", "B does not define 'f'"},
      {"class A { function f(): int = 1; } class B extends A { function f(): int = 2; }", "write 'override'"},
      {"class A { override function f(): int = 1; }", "to override"},
      {"class A { var v: int; } class B { var v: int; } class C extends A, B {}", "declared in both"},
      {"class A extends B {} class B extends A {}", "extends itself"},
      {"class A = B; class B = array[1..2] of A;", "defined in terms of itself"},
      {"class A { var b: B; } class B { var a: A; }", "would contain another"},
      {"class A { const me = this; } var a: A;", "defined in terms of itself"},
      {"class P<T> {} var p: P<int, int>;", "takes 1 argument"},
      {"class A {} class B {} class C extends A, B {} relation r(a: A) {} relation r(b: B) {} r(C());", "is ambiguous"},
      {"function f(a: int): int { a > 0; }", "says nothing about 'result'"},
      {"operator infix + (a, b: string): int priority 3 = 1;", "has priority 50 elsewhere"},
      {"table T(a, b: int) = [(1, 2), (3, 4, 5)];", "1:31 this row has 3 cells"},
      {"import std.geometri;", "the library has std.electrical"},
      {"var x: int; flow f { x > 0; }", "a flow holds equations"},
      {"/* open", "no closing"},
      {"if true {", "1:9 this '{' is never closed"},
  };
  for (const auto& [text, part] : cases) EXPECT_ERROR(text, part) << text;
}

TEST(Limits, RunawayModelsAreRefusedAtOnce) {
  EXPECT_ERROR("var x: array[1..10^12] of int;", "limit of 20000000 items");
  EXPECT_ERROR("var x: array[1..10^6, 1..10^6] of int;", "limit of 20000000 items");
  EXPECT_ERROR("class A { var x: array[1..10^4] of int; } var a: array[1..10^4] of A;", "limit of 20000000 variables");
  EXPECT_ERROR("var s: set of 1..10^12;", "limit");
  EXPECT_ERROR("var x: int; for i in 1..10^12 { x != i; }", "this loop has more than the limit");
  EXPECT_ERROR("var x: int; for i in 1..10^6 { for j in i..10^6 { x != i * j; } }",
               "this loop has more than the limit");
  EXPECT_ERROR("var x: int; for i in 1..10^6 { x > i; sum(x * j for j in 1..10^4) > i; }", "limit");
  EXPECT_ERROR("const a = [i for i in 1..10^8];", "this loop has more than the limit");
  EXPECT_ERROR("const c = sum(1..10^12);", "limit");
  EXPECT_ERROR("const c = 1e999999999;", "exponent");
  EXPECT_ERROR("function f(n: int): int = f(n + 1) + 1; f(1) = 0;", "endless recursion");
  EXPECT_ERROR("relation r(n: int) { for i in 1..2 { either { r(n + i); } or { n > 0; } } } r(1);",
               "endless recursion");
  EXPECT_ERROR("class A<T> { var next: A<A<T>>; } var a: A<int>;", "endless recursion");
  for (const char* opening : {"(", "[", "-", "not ", "2^", "f(", "true -> ", "if true {", "rule r: "}) {
    EXPECT_ERROR(times(opening, 100000), "nested more than 1000 deep") << opening;
  }
  EXPECT_ERROR("a" + times("[1]", 100000), "nested more than 1000 deep");
}

TEST(Limits, LongModelsAreOrdinary) {
  const model::Model model = compile("var x: int in 0..1; x" + times(" + x - 1", 100000) + " = 1;");
  EXPECT_EQ(solutions_of(model), (Solutions{"x=1"}));
  EXPECT_TRUE(holds("false" + times(" or false", 50000) + " or true;"));
  EXPECT_TRUE(holds("if false {}" + times(" else if false {}", 5000)));
  // The first turns suggest 10^8, but there are far fewer.
  EXPECT_TRUE(holds("sum(1 for i in 1..10^4, j in 1..10^4 div i) = 93668;"));
}

TEST(Limits, LoadingStopsOnRequest) {
  model::Stop stop;
  stop.request();
  EXPECT_THROW(language::compile("model.sd", "var x: int;", {}, {}, stop), model::Interrupted);
}

}  // namespace
}  // namespace subdef::testing
