// Random programs, each written together with a plain function that says what it means.
#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <optional>
#include <random>

#include "helpers.hpp"

namespace subdef::testing {
namespace {

struct Point {
  long x, y;
  unsigned set;  ///< bit i tells whether i is in s

  bool has(long member) const { return member >= 0 && member <= 2 && (set >> member & 1) != 0; }
};

using Maybe = std::optional<long>;

template <class Result>
struct Phrase {
  std::string text;
  std::function<Result(const Point&)> meaning;
};
using Number = Phrase<Maybe>;
using Claim = Phrase<bool>;

constexpr const char* kDeclarations[] = {"var x, y: int in -1..2; var s: set of 0..2;",
                                         "const a = [2, 0, 1];",
                                         "class Small = int in 0..2;",
                                         "function first(p: int, q: Small): int = p;",
                                         "function half(p: int): int in -1..1 { 2 * result = p; }",
                                         "relation unequal(p, q: int) { not (p = q); }"};

class Writer {
 public:
  explicit Writer(unsigned seed) : random_(seed) {}

  Claim statement(int depth) {
    const int form = depth == 0 ? 0 : below(5);
    if (form < 2) {
      const Claim only = claim(2, true);
      return {only.text + ";", only.meaning};
    }
    const Claim a = statement(depth - 1);
    if (form == 2) {
      const Claim b = statement(depth - 1);
      return {"either {" + a.text + "} or {" + b.text + "}",
              [=](const Point& p) { return a.meaning(p) || b.meaning(p); }};
    }
    if (form == 3)
      return {"for i in s where i > x {" + a.text + "}",
              [=](const Point& p) { return p.set >> (p.x + 1) == 0 || a.meaning(p); }};
    const Claim test = claim(1, false);
    const Claim b = statement(depth - 1);
    return {"if " + test.text + " {" + a.text + "} else {" + b.text + "}",
            [=](const Point& p) { return (test.meaning(p) ? a : b).meaning(p); }};
  }

  std::mt19937& random() { return random_; }

 private:
  int below(int count) { return static_cast<int>(random_() % count); }

  /// Hidden variables are allowed only where nothing negates them.
  Number number(int depth, bool may_hide) {
    if (depth == 0) {
      const long constant = below(5) - 1;
      const int form = below(3);
      if (form == 0) return {"(" + std::to_string(constant) + ")", [=](const Point&) { return constant; }};
      return {form == 1 ? "x" : "y", [=](const Point& p) { return form == 1 ? p.x : p.y; }};
    }
    const Number a = number(depth - 1, may_hide);
    const auto apply = [&](const std::string& text, Maybe (*f)(long)) {
      return Number{text, [=](const Point& p) { return a.meaning(p) ? f(*a.meaning(p)) : Maybe(); }};
    };
    const int form = below(10);
    if (form == 0)
      return apply("a[" + a.text + "]", [](long i) { return i >= 1 && i <= 3 ? Maybe((i + 1) % 3) : Maybe(); });
    if (form == 1 && may_hide && hidden_++ < 2) {
      return apply("half(" + a.text + ")",
                   [](long v) { return v % 2 == 0 && std::abs(v) <= 2 ? Maybe(v / 2) : Maybe(); });
    }
    if (form == 2) {
      return {
          "sum(" + a.text + " for i in s)", [=](const Point& p) {
            return p.set == 0 ? Maybe(0) : a.meaning(p) ? Maybe(*a.meaning(p) * __builtin_popcount(p.set)) : Maybe();
          }};
    }
    if (form == 3) {
      return {"min(" + a.text + " + i for i in s)", [=](const Point& p) {
                return p.set != 0 && a.meaning(p) ? Maybe(*a.meaning(p) + __builtin_ctz(p.set)) : Maybe();
              }};
    }
    const Number b = number(below(depth), may_hide);
    if (form == 4) {
      const Claim test = claim(depth - 1, false);
      return {"(" + test.text + " ? " + a.text + " : " + b.text + ")",
              [=](const Point& p) { return (test.meaning(p) ? a : b).meaning(p); }};
    }
    const auto combine = [&](const std::string& text, Maybe (*f)(long, long)) {
      return Number{text, [=](const Point& p) {
                      return a.meaning(p) && b.meaning(p) ? f(*a.meaning(p), *b.meaning(p)) : Maybe();
                    }};
    };
    const auto infix = [&](const char* op) { return "(" + a.text + op + b.text + ")"; };
    if (form == 5) return combine(infix(" div "), [](long u, long v) { return v == 0 ? Maybe() : u / v; });
    if (form == 6) return combine(infix(" mod "), [](long u, long v) { return v == 0 ? Maybe() : u % v; });
    if (form == 7) return combine(infix(" * "), [](long u, long v) { return Maybe(u * v); });
    if (form == 8)
      return combine("first(" + a.text + ", " + b.text + ")",
                     [](long u, long v) { return v >= 0 && v <= 2 ? u : Maybe(); });
    return combine(infix(" - 1 + "), [](long u, long v) { return Maybe(u - 1 + v); });
  }

  Claim atom(int depth, bool may_hide) {
    const Number a = number(depth, may_hide);
    const Number b = number(below(depth + 1), may_hide);
    const int form = below(6);
    const std::string texts[] = {a.text + " <= " + b.text,
                                 a.text + " != " + b.text,
                                 "unequal(" + a.text + ", " + b.text + ")",
                                 a.text + " + " + b.text + " in s union {3}",
                                 a.text + " + " + b.text + " not in (0..2) minus s",
                                 "-1 < " + a.text + " < " + b.text};
    return {"(" + texts[form] + ")", [=](const Point& p) {
              if (!a.meaning(p) || !b.meaning(p)) return false;
              const long u = *a.meaning(p), v = *b.meaning(p);
              const bool results[] = {
                  u <= v,         u != v, u != v, p.has(u + v) || u + v == 3, u + v < 0 || u + v > 2 || p.has(u + v),
                  -1 < u && u < v};
              return results[form];
            }};
  }

  Claim claim(int depth, bool may_hide) {
    const int form = depth == 0 ? 5 : below(9);
    if (form > 4) return atom(depth, may_hide);
    const Claim a = claim(depth - 1, may_hide && form < 2);
    if (form == 4) return {"(not " + a.text + ")", [=](const Point& p) { return !a.meaning(p); }};
    const Claim b = claim(depth - 1, may_hide && form < 3);
    constexpr const char* kConnectives[] = {" and ", " or ", " -> ", " <-> "};
    return {"(" + a.text + kConnectives[form] + b.text + ")", [=](const Point& p) {
              const bool u = a.meaning(p), v = b.meaning(p);
              return form == 0 ? u && v : form == 1 ? u || v : form == 2 ? !u || v : u == v;
            }};
  }

  std::mt19937 random_;
  int hidden_ = 0;
};

Solutions expected_solutions(const Claim& statement) {
  Solutions expected;
  for (unsigned code = 0; code < 4 * 4 * 8; ++code) {
    const Point point{static_cast<long>(code % 4) - 1, static_cast<long>(code / 4 % 4) - 1, code / 16};
    if (!statement.meaning(point)) continue;
    std::string members;
    for (long member = 0; member <= 2; ++member)
      members += point.has(member) ? (members.empty() ? "" : ",") + std::to_string(member) : "";
    expected.insert("x=" + std::to_string(point.x) + " y=" + std::to_string(point.y) + " s={" + members + "}");
  }
  return expected;
}

TEST(RandomPrograms, MeanWhatTheySayInAnyOrder) {
  constexpr std::size_t kMostVariables = 8;  // loops multiply the hidden ones, and each triples the enumeration
  int compared = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    Writer writer(seed);
    const Claim statement = writer.statement(2);
    std::vector<std::string> lines(std::begin(kDeclarations), std::end(kDeclarations));
    lines.push_back(statement.text);
    std::shuffle(lines.begin(), lines.end(), writer.random());
    std::string text;
    for (const std::string& line : lines) text += line + "\n";
    ASSERT_EQ(errors_of(text), "") << text;
    const model::Model model = compile(text);
    if (model.variables.size() > kMostVariables) continue;
    ASSERT_EQ(solutions_of(model), expected_solutions(statement)) << text;
    ++compared;
  }
  EXPECT_GT(compared, 350);
}

TEST(RandomPrograms, DamagedTextGivesAModelOrAnError) {
  const std::string whole = R"(import std.scheduling; enum E { u, v } param n: int = 2; const k = [[1, 2], [3, 4]];
    class D = int in 0..3 as enum(2) where this != 1; abstract class A<T> { var f: T; abstract function g(): int; }
    class B extends A<D> { override function g(): int = f + n; const c = {i for i in 1..n}; f in c; }
    table T(s: string, r: real) = [("a", 1.5)]; operator infix ** (p, q: real): real priority 55 = p * q;
    function h(p: real...): real { result = sum(p); } var b: array[1..n, E] of B; var t: set of E; var w: string;
    var z: real in 1 +/- 5% initially 1; var j: Task; for i in 1..n, e in t where i > 1 { b[i, e].g() <= k[i, j.end]; }
    rule r: T(w, z ** h(1, 2)); if z > 0 { u in t; } else { either { z = 1; } or { all_different(b); } }
    prefer z < 2 weight 2; flow y { z := 2; } split b; minimize z > 1 ? 1 : 2;)";
  ASSERT_EQ(errors_of(whole), "");
  std::mt19937 random(1);
  int refused = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    std::string text = whole;
    const std::size_t at = random() % text.size();
    const std::size_t removed = random() % 4;
    const std::size_t from = random() % whole.size();
    text.replace(at, removed, whole.substr(from, random() % 6));
    refused += errors_of(text).empty() ? 0 : 1;
  }
  EXPECT_GT(refused, 750);
  EXPECT_LT(refused, 1500);
}

}  // namespace
}  // namespace subdef::testing
