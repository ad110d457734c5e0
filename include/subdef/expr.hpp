#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

namespace subdef {

namespace detail {
struct Access;
struct ModelState;
}  // namespace detail

/// A variable, a constant or a formula over those of one model. Comparisons give conditions, not `bool`s.
/// A `double` means its exact binary value; write `decimal("0.1")` for one tenth.
class Expr {
 public:
  Expr(bool value);
  Expr(double value);
  template <std::integral Integer>
  Expr(Integer value) : Expr(static_cast<std::int64_t>(value), std::unsigned_integral<Integer>) {}
  Expr(const char*) = delete;

 private:
  friend struct detail::Access;
  Expr(std::int64_t value, bool was_unsigned);
  Expr(std::shared_ptr<detail::ModelState> state, std::uint32_t id, std::int64_t wording);

  std::shared_ptr<detail::ModelState> state_;
  std::uint32_t id_ = 0;
  std::int64_t wording_ = 0;
};

Expr decimal(std::string_view text);
Expr pi();

Expr operator+(const Expr& a, const Expr& b);
Expr operator-(const Expr& a, const Expr& b);
Expr operator-(const Expr& a);
Expr operator*(const Expr& a, const Expr& b);
Expr operator/(const Expr& a, const Expr& b);      ///< real division
Expr div(const Expr& a, const Expr& b);            ///< of integers, truncating
Expr mod(const Expr& a, const Expr& b);            ///< has the dividend's sign
Expr pow(const Expr& base, const Expr& exponent);  ///< as `^`: a constant integer exponent allows any base

Expr operator==(const Expr& a, const Expr& b);
Expr operator!=(const Expr& a, const Expr& b);
Expr operator<(const Expr& a, const Expr& b);
Expr operator<=(const Expr& a, const Expr& b);
Expr operator>(const Expr& a, const Expr& b);
Expr operator>=(const Expr& a, const Expr& b);
Expr operator!(const Expr& a);
Expr operator&&(const Expr& a, const Expr& b);
Expr operator||(const Expr& a, const Expr& b);
Expr implies(const Expr& a, const Expr& b);
Expr if_then_else(const Expr& condition, const Expr& then, const Expr& otherwise);

Expr abs(const Expr& x);
Expr sign(const Expr& x);
Expr floor(const Expr& x);
Expr ceil(const Expr& x);
Expr sqrt(const Expr& x);
Expr exp(const Expr& x);
Expr ln(const Expr& x);
Expr log2(const Expr& x);
Expr log10(const Expr& x);
Expr sin(const Expr& x);
Expr cos(const Expr& x);
Expr tan(const Expr& x);
Expr cot(const Expr& x);
Expr asin(const Expr& x);
Expr acos(const Expr& x);
Expr atan(const Expr& x);
Expr atan2(const Expr& y, const Expr& x);
Expr sinh(const Expr& x);
Expr cosh(const Expr& x);
Expr tanh(const Expr& x);
Expr asinh(const Expr& x);
Expr acosh(const Expr& x);
Expr atanh(const Expr& x);

Expr sum(const std::vector<Expr>& terms);
Expr min(const std::vector<Expr>& items);
Expr max(const std::vector<Expr>& items);
Expr element(const std::vector<Expr>& items, const Expr& index);  ///< counting from 0
Expr all_different(const std::vector<Expr>& items);
Expr cumulative(const std::vector<Expr>& starts, const std::vector<Expr>& durations, const std::vector<Expr>& demands,
                const Expr& capacity);
Expr disjunctive(const std::vector<Expr>& starts, const std::vector<Expr>& durations);
Expr circuit(const std::vector<Expr>& next);  ///< over the nodes 0, 1, ...

}  // namespace subdef
