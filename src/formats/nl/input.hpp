// The words of a .nl file. Its text and its binary form have the same ones, in the same order.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "formats/name_table.hpp"
#include "formats/program/conditions.hpp"
#include "model/poller.hpp"

namespace subdef::formats::nl {

using model::ExprId;
using program::Number;

/// The start of a word, for a message. That of a binary file may hold any byte.
std::string printable(std::string_view word);

class Input {
 public:
  /// The model holds the file as its first source. Reading starts as text, which the header always is.
  Input(model::Model& model, const model::Stop& stop);
  void switch_to_binary(bool is_big_endian);

  /// Goes on to the next line, once this one is used up. Returns false at the end of the file.
  bool try_next_line();
  void next_line();
  /// Leaves out what is left of this line.
  void skip_line();
  bool line_has_more();

  char letter();
  /// `bytes` is its size in a binary file.
  std::int64_t integer(int bytes = 4);
  /// A number of things, each of which takes at least a byte of the file.
  std::size_t count();
  /// One of 0, ..., size - 1.
  std::size_t index(std::size_t size, std::string_view what);
  /// A double in a binary file means the shortest decimal that reads back as it, which the text form would hold.
  Number limit();
  ExprId number();
  std::string_view name();

  /// How many numbers so far had so many digits that they are likely the rounded results of a computation.
  std::size_t rounded_numbers() const { return rounded_numbers_; }

  /// Of the latest word. A binary file has no lines, so its errors count bytes.
  std::uint32_t place() const { return word_at_; }
  model::Position position_of(std::uint32_t place) const;
  [[noreturn]] void fail(std::string message) const { fail_at(word_at_, std::move(message)); }
  [[noreturn]] void fail_at(std::uint32_t place, std::string message) const;

 private:
  std::string_view word();
  std::string_view take(std::size_t bytes);
  std::uint64_t bits(int bytes);
  Number decimal(std::string_view text);
  ExprId constant(std::string_view text);

  model::Model& model_;
  model::Poller poller_;
  std::string_view bytes_;
  std::size_t at_ = 0;
  std::uint32_t word_at_ = 0;
  bool is_binary_ = false, is_big_endian_ = false;
  std::size_t rounded_numbers_ = 0;
  NameTable<ExprId> constants_;  ///< by their bytes in the file
};

}  // namespace subdef::formats::nl
