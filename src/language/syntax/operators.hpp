#pragma once

#include <optional>
#include <vector>

#include "language/syntax/symbols.hpp"

namespace subdef::language {

inline constexpr int kConditionalPriority = 10;
inline constexpr int kComparisonPriority = 40;
inline constexpr int kSumPriority = 50;     ///< also that of a user's infix operator that names none
inline constexpr int kPrefixPriority = 70;  ///< likewise for a prefix operator
inline constexpr int kHighestPriority = 1000;

constexpr std::optional<int> builtin_infix_priority(Symbol symbol) {
  switch (symbol) {
    case "<->"_s:
      return 15;
    case "->"_s:
      return 20;
    case "or"_s:
      return 25;
    case "and"_s:
      return 30;
    case "="_s:
    case "!="_s:
    case "<"_s:
    case "<="_s:
    case ">"_s:
    case ">="_s:
    case "in"_s:
    case "not in"_s:
    case "subset"_s:
      return kComparisonPriority;
    case ".."_s:
    case "+/-"_s:
      return 45;
    case "+"_s:
    case "-"_s:
    case "union"_s:
    case "minus"_s:
      return kSumPriority;
    case "*"_s:
    case "/"_s:
    case "div"_s:
    case "mod"_s:
    case "intersect"_s:
      return 60;
    case "^"_s:
      return 80;
    default:
      return std::nullopt;
  }
}

constexpr std::optional<int> builtin_prefix_priority(Symbol symbol) {
  if (symbol == "not"_s) return 35;
  if (symbol == "-"_s || symbol == "+"_s) return kPrefixPriority;
  return std::nullopt;
}

constexpr bool is_order(Symbol symbol) { return symbol >= "<"_s && symbol <= ">="_s; }
constexpr bool is_comparison(Symbol symbol) { return builtin_infix_priority(symbol) == kComparisonPriority; }

/// What the parser must know of a user's operator.
struct Operator {
  Symbol symbol;
  Symbol fixity;  ///< `infix`, `prefix` or `variadic`
  int priority;
};

using Operators = std::vector<Operator>;

}  // namespace subdef::language
