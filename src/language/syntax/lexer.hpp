#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "language/syntax/operators.hpp"
#include "language/syntax/symbols.hpp"

namespace subdef::language {

struct Token {
  enum class Kind : std::uint8_t { end, word, punctuation, integer, decimal, string, invalid };

  Kind kind = Kind::end;
  Symbol symbol = 0;  ///< its text; of an invalid token, what is wrong with it
  std::uint32_t offset = 0;
  std::uint32_t end = 0;
  std::int64_t value = 0;

  /// Its symbol if it is a word or punctuation, so that the string "for" is no keyword.
  Symbol key() const { return kind == Kind::word || kind == Kind::punctuation ? symbol : 0; }
  bool is_name() const { return kind == Kind::word && !is_reserved(symbol); }
};

/// Splits valid UTF-8 into tokens. It keeps no position, so the parser can look ahead and back freely.
class Lexer {
 public:
  /// The text is followed by a zero byte.
  Lexer(std::string_view text, Symbols& symbols, const Operators& operators);

  /// The first token at or after `offset`.
  Token scan(std::uint32_t offset) const;
  /// The same, but a run of operator characters is one token, known or not.
  Token scan_operator_name(std::uint32_t offset) const;
  std::string_view text(std::uint32_t from, std::uint32_t to) const { return text_.substr(from, to - from); }

 private:
  struct Spelling {
    std::string_view text;
    Symbol symbol;
  };

  std::uint32_t skip_blanks(std::uint32_t offset) const;
  std::uint32_t end_of_word(std::uint32_t offset) const;
  Token scan_number(std::uint32_t offset) const;
  Token scan_string(std::uint32_t offset) const;
  Token make(Token::Kind kind, std::uint32_t offset, std::uint32_t end) const;
  Token invalid(std::uint32_t offset, std::uint32_t end, std::string_view problem) const;

  std::string_view text_;
  Symbols& symbols_;
  std::array<std::vector<Spelling>, 256> punctuation_;  ///< by first byte, longest first
};

}  // namespace subdef::language
