#include <fmt/core.h>

#include "language/syntax/lexer.hpp"
#include "language/syntax/parse.hpp"

namespace subdef::language {
namespace {

/// Whatever is malformed is left for the parser to report.
void scan_import(Syntax& syntax, const Lexer& lexer, std::uint32_t file, std::uint32_t offset, Outline& outline) {
  Token token = lexer.scan(offset);
  const model::Position position{file, token.offset};
  if (token.kind == Token::Kind::string) {
    outline.imports.push_back({syntax.symbols[token.symbol], false, position});
  } else if (token.key() == "std"_s && (token = lexer.scan(token.end)).key() == "."_s) {
    token = lexer.scan(token.end);
    if (token.kind == Token::Kind::word) outline.imports.push_back({syntax.symbols[token.symbol], true, position});
  }
}

void scan_operator(Syntax& syntax, const Lexer& lexer, std::uint32_t file, std::uint32_t offset, Outline& outline) {
  const Token fixity = lexer.scan(offset);
  const Token name = lexer.scan_operator_name(fixity.end);
  if (fixity.key() < "infix"_s || fixity.key() > "variadic"_s || name.key() == 0) return;
  const bool is_prefix = fixity.key() == "prefix"_s;
  const auto refuse = [&](const std::string& message) { syntax.diagnostics.report({file, name.offset}, message); };
  const std::string& spelling = syntax.symbols[name.symbol];
  std::optional<int> known = is_prefix ? builtin_prefix_priority(name.symbol) : builtin_infix_priority(name.symbol);
  const bool is_punctuation = name.symbol >= "("_s && name.symbol <= "?"_s;
  const bool is_logical = known && *known < kComparisonPriority;
  if (is_logical || is_punctuation || (is_reserved(name.symbol) && !known) || spelling == "==" ||
      spelling.find("//") != std::string::npos || spelling.find("/*") != std::string::npos) {
    return refuse(fmt::format("'{}' cannot be declared as an operator", spelling));
  }
  for (const Operator& earlier : outline.operators) {
    if (earlier.symbol == name.symbol && (earlier.fixity == "prefix"_s) == is_prefix) known = earlier.priority;
  }

  std::int64_t priority = builtin_infix_priority(name.symbol).value_or(kSumPriority);
  if (is_prefix) priority = kPrefixPriority;
  Token previous = name;
  for (Token token = lexer.scan(name.end); token.kind != Token::Kind::end; token = lexer.scan(token.end)) {
    if (token.key() == ";"_s || token.key() == "operator"_s) break;
    if (previous.key() == "priority"_s && token.kind == Token::Kind::integer) priority = token.value;
    previous = token;
  }
  if (priority > kHighestPriority) return refuse(fmt::format("a priority is at most {}", kHighestPriority));
  if (known && *known != priority) {
    return refuse(fmt::format("'{}' has priority {} elsewhere; all its overloads must agree", spelling, *known));
  }
  outline.operators.push_back({name.symbol, fixity.symbol, static_cast<int>(priority)});
}

}  // namespace

Outline scan_outline(Syntax& syntax, std::uint32_t file) {
  Outline outline;
  const std::string_view text = syntax.sources.text(file);
  const std::size_t last = std::max(text.rfind("import") + 1, text.rfind("operator") + 1);
  const Lexer lexer(text, syntax.symbols, {});
  for (Token token = lexer.scan(0); token.offset < last; token = lexer.scan(token.end)) {
    if (syntax.stop.requested()) throw model::Interrupted{};
    if (token.key() == "import"_s) scan_import(syntax, lexer, file, token.end, outline);
    if (token.key() == "operator"_s) scan_operator(syntax, lexer, file, token.end, outline);
  }
  return outline;
}

}  // namespace subdef::language
