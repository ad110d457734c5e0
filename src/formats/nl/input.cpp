#include "formats/nl/input.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <charconv>

#include "formats/program/draft.hpp"
#include "formats/text.hpp"
#include "model/rational.hpp"

namespace subdef::formats::nl {
namespace {

constexpr const char* kCutShort = "the file ends too early";

/// People type fewer, and a double prints with up to 17.
constexpr std::ptrdiff_t kDigitsOfRounded = 12;

std::ptrdiff_t significant_digits(std::string_view text) {
  text = text.substr(0, text.find_first_of("eE"));
  text = text.substr(0, text.find_last_of("123456789") + 1);
  text.remove_prefix(std::min(text.find_first_of("123456789"), text.size()));
  return std::ssize(text) - std::count(text.begin(), text.end(), '.');
}

bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r'; }

}  // namespace

std::string printable(std::string_view word) {
  std::string shown(word.substr(0, 40));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' ' || c > '~'; }, '?');
  return shown;
}

Input::Input(model::Model& model, const model::Stop& stop)
    : model_(model), poller_(&stop), bytes_(model.sources.text(0)) {}

void Input::switch_to_binary(bool is_big_endian) {
  skip_line();
  at_ = std::min(at_ + 1, bytes_.size());
  is_binary_ = true;
  is_big_endian_ = is_big_endian;
}

bool Input::line_has_more() {
  while (at_ < bytes_.size() && is_blank(bytes_[at_])) ++at_;
  if (at_ < bytes_.size() && bytes_[at_] == '#') skip_line();
  return at_ < bytes_.size() && bytes_[at_] != '\n';
}

void Input::skip_line() { at_ = std::min(bytes_.find('\n', at_), bytes_.size()); }

bool Input::try_next_line() {
  poller_.count();
  if (!is_binary_) {
    if (at_ > 0 && line_has_more()) fail(fmt::format("expected the end of the line, not '{}'", printable(word())));
    while (!line_has_more() && at_ < bytes_.size()) ++at_;
  }
  word_at_ = static_cast<std::uint32_t>(at_);
  return at_ < bytes_.size();
}

void Input::next_line() {
  if (!try_next_line()) fail(kCutShort);
}

std::string_view Input::take(std::size_t bytes) {
  word_at_ = static_cast<std::uint32_t>(at_);
  if (bytes > bytes_.size() - at_) fail(kCutShort);
  at_ += bytes;
  return bytes_.substr(word_at_, bytes);
}

std::string_view Input::word() {
  if (!line_has_more())
    fail_at(static_cast<std::uint32_t>(at_), at_ < bytes_.size() ? "the line ends too early" : kCutShort);
  std::size_t end = at_;
  while (end < bytes_.size() && !is_blank(bytes_[end]) && bytes_[end] != '\n' && bytes_[end] != '#') ++end;
  return take(end - at_);
}

std::uint64_t Input::bits(int bytes) {
  const std::string_view piece = take(bytes);
  std::uint64_t value = 0;
  for (int i = 0; i < bytes; ++i)
    value = value << 8 | static_cast<unsigned char>(piece[is_big_endian_ ? i : bytes - 1 - i]);
  return value;
}

char Input::letter() { return take(1)[0]; }

std::int64_t Input::integer(int bytes) {
  if (is_binary_) return bytes == 2 ? static_cast<std::int16_t>(bits(2)) : static_cast<std::int32_t>(bits(4));
  const std::string_view digits = word();
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc() || end != digits.data() + digits.size() || value < domain::kMinInt)
    fail(fmt::format("expected an integer, not '{}'", printable(digits)));
  return value;
}

std::size_t Input::count() {
  const std::int64_t value = integer();
  if (value < 0) fail("a count cannot be negative");
  if (value > std::ssize(bytes_)) fail(fmt::format("the file is too short for a count of {}", value));
  return static_cast<std::size_t>(value);
}

std::size_t Input::index(std::size_t size, std::string_view what) {
  const std::int64_t value = integer();
  if (value < 0 || static_cast<std::size_t>(value) >= size)
    fail(fmt::format("there is no {} {}; the header counts {}, numbered from 0", what, value, size));
  return static_cast<std::size_t>(value);
}

ExprId Input::constant(std::string_view text) {
  std::optional<mpq_class> parsed = model::parse_rational(text);
  if (!parsed) fail(fmt::format("expected a number, not '{}'", printable(text)));
  const model::Rational value(std::move(*parsed));
  if (program::has_huge_exponent(value, text.size())) fail("this number's exponent is too large");
  return program::constant_of(model_.dag, value);
}

Number Input::decimal(std::string_view text) {
  const std::string_view size = text.substr(text[0] == '-' || text[0] == '+' ? 1 : 0);
  if (program::equals_ignoring_case(size, "inf") || program::equals_ignoring_case(size, "infinity"))
    return {model_.dag.integer(0), text[0] == '-' ? -1 : 1};
  const std::string_view written = bytes_.substr(word_at_, at_ - word_at_);
  const ExprId* known = constants_.find(written);
  const ExprId value = known != nullptr ? *known : constant(text);
  if (known == nullptr) constants_.add(written, value);
  rounded_numbers_ += !model_.dag.as_integer(value) && significant_digits(text) >= kDigitsOfRounded;
  return {value};
}

Number Input::limit() {
  if (!is_binary_) return decimal(word());
  char text[32];
  return decimal({text, std::to_chars(text, std::end(text), std::bit_cast<double>(bits(8))).ptr});
}

ExprId Input::number() {
  const Number value = limit();
  if (value.infinite != 0) fail("only a bound may be infinite");
  return value.value;
}

std::string_view Input::name() { return is_binary_ ? take(count()) : word(); }

model::Position Input::position_of(std::uint32_t place) const {
  return is_binary_ ? model::Position{} : model::Position{0, place};
}

void Input::fail_at(std::uint32_t place, std::string message) const {
  if (!is_binary_nl(bytes_)) model_.sources.fail({0, place}, std::move(message));
  Diagnostic diagnostic;
  diagnostic.file = model_.sources.name(0);
  diagnostic.message = fmt::format("at byte {}: {}", place, message);
  throw InputError(std::vector{std::move(diagnostic)});
}

}  // namespace subdef::formats::nl
