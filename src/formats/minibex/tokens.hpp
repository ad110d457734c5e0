#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/expansion.hpp"

namespace subdef::formats::minibex {

inline constexpr int kMaxDepth = 500;

struct Token {
  enum class Kind { name, keyword, number, symbol, end_of_file };

  Kind kind;
  std::string_view text;  ///< of a keyword, in lower case
  model::Position position;

  /// Whether it is this keyword or symbol.
  bool is(std::string_view wanted) const { return kind != Kind::name && text == wanted; }
};

/// A file's tokens and a place in them. Loops, sums and functions are read by going back to their first token.
class Tokens {
 public:
  Tokens(model::Model& model, std::uint32_t file, const model::Stop& stop);

  /// Each token that is read counts there.
  formats::Expansion& expansion() { return expansion_; }

  const Token& peek(std::size_t ahead = 0) const { return tokens_[std::min(at_ + ahead, tokens_.size() - 1)]; }
  const Token& next();
  bool accept(std::string_view text);
  const Token& expect(std::string_view text);
  const Token& expect_name();

  std::size_t place() const { return at_; }
  void go_to(std::size_t place) { at_ = place; }
  /// Moves past the `close` that matches an `open` already read.
  void skip_past(std::string_view open, std::string_view close);

  [[noreturn]] void fail(const Token& token, std::string message) const;
  /// Fails with "expected WHAT, found ...".
  [[noreturn]] void fail_expecting(const std::string& what) const;

 private:
  const model::Sources& sources_;
  formats::Expansion expansion_;
  std::vector<Token> tokens_;
  std::size_t at_ = 0;
};

}  // namespace subdef::formats::minibex
