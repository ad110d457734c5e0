#pragma once
// Input that must be refused. The tests check the messages, and benchmark_refusals the time and the memory.

#include <string>
#include <vector>

namespace subdef::testing {

struct Runaway {
  std::string name;  ///< its extension gives the format
  std::string text;
  std::string reason;  ///< part of the error
};

inline std::string times(const std::string& text, int count) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

/// A copy for each level from 1, in which `#` is the level and `@` the one before.
inline std::string levels(const std::string& pattern, int count) {
  std::string all;
  for (int level = 1; level <= count; ++level) {
    for (const char c : pattern) all += c == '#' || c == '@' ? std::to_string(level - (c == '@')) : std::string(1, c);
  }
  return all;
}

inline std::vector<Runaway> runaways() {
  const std::string pace = "at the pace of", nested = "nested more than",
                    others = "more than the limit of 1000000 others";
  const std::string x = "var x: int in 0..9; ", system = "variables x; constraints ";
  return {
      {"array.sd", "var x: array[1..10^12] of int;", "limit of 20000000 items"},
      {"arrays.sd", levels("var x#: array[1..10^6] of int;", 30), "limit of 20000000 variables"},
      {"array_of_sets.sd", "var s: array[1..10^5] of set of 1..10^4;", "limit of 20000000 variables"},
      {"array_of_rules.sd", "class A { var x: int; for i in 1..10^4 { x != i; } } var a: array[1..10^5] of A;", pace},
      {"long_loops.sd", x + "for i in 1..10^8, j in 1..2 { x != i + j; }", "limit"},
      {"just_too_long.sd", x + "relation r(i: int) { for j in 1..20000 { x != i * j; } } for i in 1..20000 { r(i); }",
       pace},
      {"triangle.sd", x + "relation r(i: int) { for j in 1..i { x != i * j; } } for i in 1..10^6 { r(i); }", pace},
      {"filtered.sd", x + "for i in 1..10^8 where i mod 7 = 0 { x != i; x != -i; x != 2 * i; x != 3 * i; x * x != i; }",
       pace},
      {"ten_by_ten.sd", x + levels("for i# in 1..10 { x != i#;", 12) + times("}", 12), "limit"},
      {"idle.sd", "function f(i: int): int = sum(i mod j for j in 1..10^5); const c = sum(f(i) for i in 1..10^5);",
       pace},
      {"whole_sums.sd", "var x: array[1..10^5] of int; for i in 1..10^6 { sum(x) != i; }", pace},
      {"whole_globals.sd", "var x: array[1..10^5] of int; for i in 1..10^6 { at_most(1, x, i); }", pace},
      {"copies.sd", "const row = [i for i in 1..10^5]; const all = [row[1..99999] for i in 1..10^6];", "limit"},
      {"recursion.sd",
       x + "relation r(n, k: int) { x != k; if n > 0 { r(n - 1, 2 * k); r(n - 1, 2 * k + 1); } } r(50, 1);", "limit"},
      {"recursive_function.sd",
       x + "function f(n, y: int): int = n = 0 ? y : f(n - 1, y + n) + f(n - 1, y * y); f(50, x) = 0;", "limit"},
      {"recursion_with_loops.sd",
       x + "relation r(n, k: int) { for i in 1..999 { x != k * i; } if n > 0 { r(n - 1, 2 * k); r(n - 1, 2 * k + 1); } "
           "} r(40, 1);",
       nested},
      {"calls.sd",
       x + "function f0(y: int): int = y;" + levels("function f#(y: int): int = 0" + times(" + f@(y)", 10) + ";", 10) +
           "f10(x) = 0;",
       others},
      {"objects.sd", "class C0 { var x: int; }" + levels("class C# { var a, b: C@; }", 50) + "var c: C50;", "limit"},
      {"doubled_arrays.sd", "const a0 = [1, 1];" + levels("const a# = [a@, a@];", 60), "limit"},
      {"brackets.sd", times("(", 1'000'000), nested},
      {"binary.sd",
       std::string("\x7f"
                   "ELF\2\1\1\0\0\0\0",
                   11),
       "binary"},
      {"truncated.sd", "var x: int; for i in 1..3 { x !=", "expected"},

      {"array.bch", "variables x[1000000000000]; constraints end", "at most"},
      {"loops.bch", system + "for i=1:1000000; for j=1:1000000; x>=i*j; end end end", pace},
      {"sums.bch", system + "sum(i=1:1000000, sum(j=1:1000000, x*i*j))=0; end", pace},
      {"vectors.bch", "variables x[100000]; constraints for i=1:100000; x=i*x; end end", pace},
      {"calls.bch",
       "function f0(y) return y; end " + levels("function f#(y) return f@(y)+f@(y+1); end ", 50) + system +
           "f50(x)=0; end",
       "limit"},
      {"brackets.bch", system + times("(", 1'000'000), nested},
      {"closed_brackets.bch", system + times("(", 1'000'000) + "x=0" + times(")", 1'000'000) + "; end", nested},
      {"truncated.bch", system + "x^2 =", "expected"},

      {"array.fzn", "array [1..1000000000000] of var int: x; solve satisfy;", "at most"},
      {"arrays.fzn", levels("array [1..1000000] of var int: x#;", 100) + "solve satisfy;", "at most"},
      {"array_of_sets.fzn", "array [1..100000] of var set of 1..100000: s; solve satisfy;", "at most"},
      {"brackets.fzn", "var int: x :: " + times("f(", 1'000'000), "error"},
      {"truncated.fzn", "var 1..9: x;" + times("constraint int_le(x, 5);\n", 700'000), "solve item"},
  };
}

}  // namespace subdef::testing
