#pragma once

#include <gmpxx.h>

#include <compare>
#include <cstdint>
#include <memory>

#include "subdef/status.hpp"

namespace subdef::lp {

/// An exact rational number, or an infinity. It needs no memory of its own while both its parts fit 64 bits.
/// Very long ones are not brought to lowest terms, which would cost far more than the arithmetic.
/// An infinity may be compared, negated, added to anything but its opposite, and multiplied or divided by a finite
/// number other than zero.
class Fraction {
 public:
  Fraction() = default;
  Fraction(int whole) : numerator_(whole) {}
  explicit Fraction(const mpq_class& value);
  /// The denominator is positive.
  Fraction(mpz_class numerator, mpz_class denominator);
  static Fraction of_double(double value);
  /// Of any but the least one.
  static Fraction of_integer(std::int64_t whole) { return Fraction(Short{whole, 1}); }
  static Fraction infinity() { return Fraction(Short{1, 0}); }
  static Fraction power_of_two(long exponent);

  Fraction(const Fraction& other)
      : numerator_(other.numerator_), denominator_(other.denominator_), long_(other.long_ ? other.copy() : nullptr) {}
  Fraction(Fraction&&) noexcept = default;
  Fraction& operator=(const Fraction& other) { return *this = Fraction(other); }
  Fraction& operator=(Fraction&&) noexcept = default;

  int sign() const { return (numerator_ > 0) - (numerator_ < 0); }
  bool is_zero() const { return numerator_ == 0; }
  bool is_finite() const { return denominator_ != 0; }
  bool is_integer() const;
  /// The machine words that it holds besides its own.
  std::size_t words() const { return long_ ? mpz_size(long_->get_num_mpz_t()) + mpz_size(long_->get_den_mpz_t()) : 0; }
  /// The binary logarithm of its size, to within 1. It is finite and not zero.
  long exponent() const;
  mpz_class numerator() const;
  mpz_class denominator() const;

  /// Within a few units in the last place.
  double to_double() const {
    return long_ ? long_->get_d() : static_cast<double>(numerator_) / static_cast<double>(denominator_);
  }
  /// The tightest doubles around it, in any rounding mode.
  Range enclosure() const;
  /// The greatest multiple of 2^exponent that is not above it.
  Fraction floor(long exponent = 0) const;
  Fraction ceil() const { return -(-*this).floor(); }

  Fraction operator-() const;
  Fraction inverse() const;
  friend Fraction abs(const Fraction& x) { return x.sign() < 0 ? -x : x; }
  /// A number of which both finite ones are whole multiples; the greatest, unless they are very long.
  friend Fraction gcd(const Fraction& x, const Fraction& y);
  friend Fraction operator+(const Fraction& x, const Fraction& y) { return sum(x, y, false); }
  friend Fraction operator-(const Fraction& x, const Fraction& y) { return sum(x, y, true); }
  friend Fraction operator*(const Fraction& x, const Fraction& y) { return product(x, y); }
  friend Fraction operator/(const Fraction& x, const Fraction& y) { return product(x, y.inverse()); }
  Fraction& operator+=(const Fraction& y) { return y.is_zero() ? *this : *this = *this + y; }
  Fraction& operator-=(const Fraction& y) { return y.is_zero() ? *this : *this = *this - y; }

  friend int compare(const Fraction& x, const Fraction& y) {
    if (x.long_ || y.long_ || x.denominator_ != y.denominator_) return compare_unlike(x, y);
    return (x.numerator_ > y.numerator_) - (x.numerator_ < y.numerator_);
  }
  friend std::strong_ordering operator<=>(const Fraction& x, const Fraction& y) { return compare(x, y) <=> 0; }
  friend bool operator==(const Fraction& x, const Fraction& y) { return compare(x, y) == 0; }

 private:
  struct Short {
    std::int64_t numerator, denominator;
  };
  struct Delete {
    void operator()(mpq_class* value) const;
  };
  using Long = std::unique_ptr<mpq_class, Delete>;
  class Parts;

  explicit Fraction(Short parts) : numerator_(parts.numerator), denominator_(parts.denominator) {}
  explicit Fraction(Long value);
  Long copy() const;
  static Fraction sum(const Fraction& x, const Fraction& y, bool subtract);
  static Fraction product(const Fraction& x, const Fraction& y);
  static int compare_unlike(const Fraction& x, const Fraction& y);

  std::int64_t numerator_ = 0, denominator_ = 1;  ///< in lowest terms; of a long one, its sign and 1
  Long long_;
};

}  // namespace subdef::lp
