#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace subdef::language {

/// A word, an operator or a literal's text, as a number.
using Symbol = std::uint32_t;

/// The symbols that the compiler itself mentions. Their numbers are their places here.
// clang-format off
inline constexpr std::string_view kKnownSymbols[] = {
    "",
    // Reserved words, from "var" to "this".
    "var", "const", "param", "class", "enum", "function", "relation", "operator", "import", "for", "in", "where", "if",
    "else", "either", "or", "and", "not", "minimize", "maximize", "prefer", "true", "false", "inf", "this",
    // Words that are special only where no name could stand.
    "div", "mod", "union", "minus", "intersect", "subset", "rule", "split", "table", "flow", "abstract", "override",
    "native", "extends", "infix", "prefix", "variadic", "priority", "level", "weight", "from", "decimal", "as",
    "initially", "array", "set", "of", "single", "interval", "mixed", "multiinterval", "std", "result", "pi", "bool",
    "int", "real", "string", "not in",
    // Punctuation, from "(" to "^".
    "(", ")", "[", "]", "{", "}", ",", ";", ":", ":=", ".", "...", "?", "%", "<->", "->", "=", "!=", "<", "<=", ">",
    ">=", "..", "+/-", "+", "-", "*", "/", "^"};
// clang-format on

/// The number of a known symbol; any other text does not compile.
consteval Symbol operator""_s(const char* text, std::size_t length) {
  Symbol symbol = 0;
  while (kKnownSymbols[symbol] != std::string_view(text, length)) ++symbol;
  return symbol;
}

constexpr bool is_reserved(Symbol symbol) { return symbol >= "var"_s && symbol <= "this"_s; }

class Symbols {
 public:
  Symbols() {
    for (const std::string_view text : kKnownSymbols) intern(text);
  }
  Symbols(const Symbols&) = delete;
  Symbols& operator=(const Symbols&) = delete;

  Symbol intern(std::string_view text) {
    if (const auto found = numbers_.find(text); found != numbers_.end()) return found->second;
    const auto symbol = static_cast<Symbol>(texts_.size());
    numbers_.emplace(texts_.emplace_back(text), symbol);
    return symbol;
  }
  const std::string& operator[](Symbol symbol) const { return texts_[symbol]; }
  std::size_t size() const { return texts_.size(); }

 private:
  std::deque<std::string> texts_;
  std::unordered_map<std::string_view, Symbol> numbers_;
};

}  // namespace subdef::language
