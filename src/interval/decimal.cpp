#include "interval/decimal.hpp"

#include <algorithm>
#include <cstdlib>

#include "interval/kernels/long_float.hpp"

namespace subdef::interval {
namespace {

std::string format_rounded(double x, int digits, mpfr_rnd_t direction) {
  if (std::isnan(x)) return "nan";
  if (std::isinf(x)) return x < 0 ? "-inf" : "inf";
  const RoundNearest nearest;
  if (pinned(x) == 0) return "0";
  digits = std::max(digits, 1);
  kernels::LongFloat value(53);
  mpfr_set_d(value, x, MPFR_RNDN);
  std::string text(digits + 8, '\0');
  mpfr_exp_t point = 0;  // the value is 0.text * 10^point
  mpfr_get_str(text.data(), &point, 10, digits, value, direction);
  const std::string sign = text[0] == '-' ? "-" : "";
  text = text.substr(sign.size(), digits);
  text.erase(text.find_last_not_of('0') + 1);

  const auto length = static_cast<mpfr_exp_t>(text.size());
  if (point < -3 || point > std::max(digits, 6)) {
    if (length > 1) text.insert(1, ".");
    const long exponent = std::labs(point - 1);
    return sign + text + (point > 0 ? "e+" : "e-") + (exponent < 10 ? "0" : "") + std::to_string(exponent);
  }
  if (point <= 0) return sign + "0." + std::string(-point, '0') + text;
  return sign + (point >= length ? text.append(point - length, '0') : text.insert(point, "."));
}

}  // namespace

std::string format_down(double x, int digits) { return format_rounded(x, digits, MPFR_RNDD); }
std::string format_up(double x, int digits) { return format_rounded(x, digits, MPFR_RNDU); }

std::string format(Interval x, int digits) {
  return x.is_empty() ? "empty" : "[" + format_down(x.lower(), digits) + ", " + format_up(x.upper(), digits) + "]";
}

std::optional<Interval> parse(std::string_view text) {
  // MPFR would also take spaces, words, `@` exponents and the locale's decimal mark.
  if (text.empty() || text.find_first_not_of("0123456789abcdefABCDEFxXpP+-.") != text.npos) return std::nullopt;
  const RoundNearest nearest;
  const std::string terminated(text);
  const int base = text.find_first_of("xX") == text.npos ? 10 : 16;
  kernels::LongFloat value(53);
  char* end = nullptr;
  mpfr_strtofr(value, terminated.c_str(), &end, base, MPFR_RNDD);
  if (*end != '\0') return std::nullopt;
  const double lower = mpfr_get_d(value, MPFR_RNDD);
  mpfr_strtofr(value, terminated.c_str(), &end, base, MPFR_RNDU);
  return Interval(lower, mpfr_get_d(value, MPFR_RNDU));
}

}  // namespace subdef::interval
