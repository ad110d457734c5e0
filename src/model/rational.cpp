#include "model/rational.hpp"

#include <cctype>
#include <cfloat>
#include <charconv>
#include <cmath>
#include <string>

namespace subdef::model {
namespace {

constexpr long kMaxExponent = 100000;

int digit_value(char c) {
  if (c >= '0' && c <= '9') return c - '0';
  if (c >= 'a' && c <= 'f') return c - 'a' + 10;
  if (c >= 'A' && c <= 'F') return c - 'A' + 10;
  return 16;
}

bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

std::optional<long> parse_exponent(std::string_view text) {
  const bool negative = take_sign(text);
  unsigned long size = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), size);
  if (error != std::errc{} || end != text.data() + text.size() || size > kMaxExponent) return std::nullopt;
  return negative ? -static_cast<long>(size) : static_cast<long>(size);
}

Range enclose_positive(const mpz_class& numerator, const mpz_class& denominator) {
  constexpr long kLeastUnit = DBL_MIN_EXP - DBL_MANT_DIG;
  const auto bits = [](const mpz_class& n) { return static_cast<long>(mpz_sizeinbase(n.get_mpz_t(), 2)); };
  // In units of 2^unit the value has 53 or 54 bits before the point, or fewer if it is subnormal.
  long unit = std::max(bits(numerator) - bits(denominator) - DBL_MANT_DIG, kLeastUnit);
  mpz_class units = numerator;
  mpz_class rest = denominator;
  (unit < 0 ? units : rest) <<= std::abs(unit);
  mpz_fdiv_qr(units.get_mpz_t(), rest.get_mpz_t(), units.get_mpz_t(), rest.get_mpz_t());
  bool exact = rest == 0;
  if (bits(units) > DBL_MANT_DIG) {
    exact = exact && mpz_even_p(units.get_mpz_t());
    units >>= 1;
    ++unit;
  }
  if (unit > DBL_MAX_EXP - DBL_MANT_DIG) return {DBL_MAX, HUGE_VAL};
  const double below = std::ldexp(units.get_d(), static_cast<int>(unit));
  return {below, exact ? below : std::nextafter(below, HUGE_VAL)};
}

}  // namespace

Rational::Rational(mpq_class exact) : value(std::move(exact)), enclosure(enclose(value)) {}

Range enclose(const mpq_class& value) {
  if (value == 0) return {0, 0};
  if (value > 0) return enclose_positive(value.get_num(), value.get_den());
  const Range size = enclose_positive(-value.get_num(), value.get_den());
  return {-size.upper, -size.lower};
}

mpq_class exact_value(const Dag& dag, ExprId id) {
  if (dag[id].op == Op::rational) return dag.rational_of(id).value;
  return static_cast<long>(dag[id].payload);
}

std::optional<mpq_class> parse_rational(std::string_view text) {
  const bool negative = take_sign(text);
  const bool hexadecimal = text.starts_with("0x") || text.starts_with("0X");
  if (hexadecimal) text.remove_prefix(2);
  const int base = hexadecimal ? 16 : 10;

  long exponent = 0;
  if (const std::size_t mark = text.find_first_of(hexadecimal ? "pP" : "eE"); mark != std::string_view::npos) {
    const std::optional<long> written = parse_exponent(text.substr(mark + 1));
    if (!written) return std::nullopt;
    exponent = *written;
    text = text.substr(0, mark);
  }

  std::string digits;
  bool after_point = false;
  for (const char c : text) {
    if (c == '.' && !after_point) {
      after_point = true;
      continue;
    }
    if (digit_value(c) >= base) return std::nullopt;
    digits += c;
    if (after_point) exponent -= hexadecimal ? 4 : 1;
  }
  if (digits.empty()) return std::nullopt;

  mpq_class value;
  value.get_num().set_str(digits, base);
  mpz_ui_pow_ui(value.get_den_mpz_t(), hexadecimal ? 2 : 10, std::abs(exponent));
  if (exponent > 0) {
    value.get_num() *= value.get_den();
    value.get_den() = 1;
  }
  value.canonicalize();
  if (negative) value = -value;
  return value;
}

// Follows the continued fraction that both ends share, and stops at the first whole number between them.
mpq_class simplest_in(Range range) {
  if (range.lower <= 0 && range.upper >= 0) return 0;
  if (range.upper < 0) return -simplest_in({-range.upper, -range.lower});
  mpq_class lower = range.lower;
  mpq_class upper = range.upper;
  mpz_class numerator = 1, denominator = 0, earlier_numerator = 0, earlier_denominator = 1;
  while (true) {
    mpz_class whole;
    mpz_cdiv_q(whole.get_mpz_t(), lower.get_num_mpz_t(), lower.get_den_mpz_t());
    const bool found = whole <= upper;
    if (!found) --whole;
    earlier_numerator += whole * numerator;
    earlier_denominator += whole * denominator;
    numerator.swap(earlier_numerator);
    denominator.swap(earlier_denominator);
    if (found) return {numerator, denominator};
    lower = 1 / (lower - whole);
    upper = 1 / (upper - whole);
    lower.swap(upper);
  }
}

}  // namespace subdef::model
