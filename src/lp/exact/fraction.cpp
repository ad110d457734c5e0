#include "lp/exact/fraction.hpp"

#include <cmath>
#include <numeric>

#include "interval/rounding.hpp"
#include "model/rational.hpp"

namespace subdef::lp {
namespace {

/// Common factors are looked for where one of two numbers has at most this many words; the search is quadratic.
constexpr std::size_t kMostWordsToReduce = 12;

bool fits_word(__int128 value) { return value >= -INT64_MAX && value <= INT64_MAX; }
bool fits_word(mpz_srcptr value) { return mpz_sizeinbase(value, 2) < 64; }

std::int64_t common_factor(std::int64_t a, std::int64_t b) { return a == 1 || b == 1 || a == -1 ? 1 : std::gcd(a, b); }

/// Divides two numbers by what they share with `a` and `b`, if that is cheap to find.
void cancel(mpz_srcptr a, mpz_srcptr b, mpz_ptr numerator, mpz_ptr denominator) {
  if (mpz_cmpabs_ui(a, 1) == 0 || mpz_cmp_ui(b, 1) == 0 || std::min(mpz_size(a), mpz_size(b)) > kMostWordsToReduce)
    return;
  mpz_class factor;
  mpz_gcd(factor.get_mpz_t(), a, b);
  if (factor == 1) return;
  mpz_divexact(numerator, numerator, factor.get_mpz_t());
  mpz_divexact(denominator, denominator, factor.get_mpz_t());
}

}  // namespace

/// A view of any fraction as two of GMP's integers.
class Fraction::Parts {
 public:
  explicit Parts(const Fraction& x) {
    if (x.long_) {
      top = x.long_->get_num_mpz_t();
      bottom = x.long_->get_den_mpz_t();
      return;
    }
    words_[0] = std::abs(x.numerator_);
    words_[1] = x.denominator_;
    top = mpz_roinit_n(views_[0], &words_[0], x.sign());
    bottom = mpz_roinit_n(views_[1], &words_[1], 1);
  }
  Parts(const Parts&) = delete;
  Parts& operator=(const Parts&) = delete;

  mpz_srcptr top, bottom;

 private:
  mp_limb_t words_[2];
  mpz_t views_[2];
};

void Fraction::Delete::operator()(mpq_class* value) const { delete value; }

Fraction::Long Fraction::copy() const { return Long(new mpq_class(*long_)); }

Fraction::Fraction(Long value) {
  if (sgn(*value) == 0) return;
  if (fits_word(value->get_num_mpz_t()) && fits_word(value->get_den_mpz_t())) {
    const std::int64_t top = value->get_num().get_si(), bottom = value->get_den().get_si();
    const std::int64_t factor = common_factor(top, bottom);
    numerator_ = top / factor;
    denominator_ = bottom / factor;
  } else {
    numerator_ = sgn(*value);
    long_ = std::move(value);
  }
}

Fraction::Fraction(const mpq_class& value) {
  if (fits_word(value.get_num_mpz_t()) && fits_word(value.get_den_mpz_t())) {
    numerator_ = value.get_num().get_si();
    denominator_ = value.get_den().get_si();
  } else {
    *this = Fraction(Long(new mpq_class(value)));
  }
}

Fraction::Fraction(mpz_class numerator, mpz_class denominator) {
  Long value(new mpq_class);
  value->get_num().swap(numerator);
  value->get_den().swap(denominator);
  cancel(value->get_num_mpz_t(), value->get_den_mpz_t(), value->get_num_mpz_t(), value->get_den_mpz_t());
  *this = Fraction(std::move(value));
}

Fraction Fraction::of_double(double value) {
  if (std::isinf(value)) return value > 0 ? infinity() : -infinity();
  if (std::fabs(value) < 0x1p62 && value == std::floor(value)) return of_integer(static_cast<std::int64_t>(value));
  return Fraction(mpq_class(value));
}

Fraction Fraction::power_of_two(long exponent) {
  const mpz_class power = mpz_class(1) << std::abs(exponent);
  return exponent < 0 ? Fraction(1, power) : Fraction(power, 1);
}

bool Fraction::is_integer() const {
  return long_ ? mpz_divisible_p(long_->get_num_mpz_t(), long_->get_den_mpz_t()) != 0 : denominator_ == 1;
}

long Fraction::exponent() const {
  const Parts x(*this);
  return static_cast<long>(mpz_sizeinbase(x.top, 2)) - static_cast<long>(mpz_sizeinbase(x.bottom, 2));
}

mpz_class Fraction::numerator() const { return mpz_class(Parts(*this).top); }
mpz_class Fraction::denominator() const { return mpz_class(Parts(*this).bottom); }

Range Fraction::enclosure() const {
  constexpr std::int64_t kExactUpTo = std::int64_t{1} << 53;
  if (long_) return model::enclose(*long_);
  if (std::abs(numerator_) > kExactUpTo || denominator_ > kExactUpTo) {
    return model::enclose(mpq_class(numerator(), denominator()));
  }
  const double near = to_double();
  if (denominator_ <= 1) return {near, near};
  const double error = std::fma(near, static_cast<double>(denominator_), -static_cast<double>(numerator_));
  return {error > 0 ? interval::next_down(near) : near, error < 0 ? interval::next_up(near) : near};
}

Fraction Fraction::floor(long exponent) const {
  if (!is_finite()) return *this;
  if (!long_ && exponent == 0) return Fraction(Short{numerator_ / denominator_ - (numerator_ % denominator_ < 0), 1});
  mpz_class top = numerator(), bottom = denominator();
  (exponent < 0 ? top : bottom) <<= std::abs(exponent);
  mpz_fdiv_q(top.get_mpz_t(), top.get_mpz_t(), bottom.get_mpz_t());
  return exponent < 0 ? Fraction(top, mpz_class(1) << -exponent) : Fraction(top << exponent, 1);
}

Fraction gcd(const Fraction& x, const Fraction& y) {
  if (x.is_zero() || y.is_zero()) return abs(x + y);
  if (!x.long_ && !y.long_) {
    const __int128 bottom = __int128{x.denominator_ / common_factor(x.denominator_, y.denominator_)} * y.denominator_;
    const std::int64_t top = common_factor(x.numerator_, y.numerator_);
    if (fits_word(bottom)) return Fraction(Fraction::Short{top, static_cast<std::int64_t>(bottom)});
  }
  return Fraction(gcd(x.numerator(), y.numerator()), lcm(x.denominator(), y.denominator()));
}

Fraction Fraction::operator-() const {
  Fraction negated = *this;
  negated.numerator_ = -numerator_;
  if (long_) mpz_neg(negated.long_->get_num_mpz_t(), negated.long_->get_num_mpz_t());
  return negated;
}

Fraction Fraction::inverse() const {
  if (!long_) return Fraction(Short{sign() * denominator_, std::abs(numerator_)});
  Long value = copy();
  mpq_inv(value->get_mpq_t(), value->get_mpq_t());
  return Fraction(std::move(value));
}

// Knuth, "The Art of Computer Programming", 4.5.1.
Fraction Fraction::sum(const Fraction& x, const Fraction& y, bool subtract) {
  if (y.is_zero() || !x.is_finite()) return x;
  if (x.is_zero() || !y.is_finite()) return subtract ? -y : y;
  if (!x.long_ && !y.long_) {
    const __int128 whole = __int128{x.numerator_} + (subtract ? -y.numerator_ : y.numerator_);
    if (x.denominator_ == 1 && y.denominator_ == 1 && fits_word(whole))
      return of_integer(static_cast<std::int64_t>(whole));
    const std::int64_t shared =
        x.denominator_ == y.denominator_ ? x.denominator_ : common_factor(x.denominator_, y.denominator_);
    const std::int64_t x_rest = x.denominator_ / shared, y_rest = y.denominator_ / shared;
    const __int128 top = __int128{x.numerator_} * y_rest + __int128{subtract ? -y.numerator_ : y.numerator_} * x_rest;
    const __int128 bottom = __int128{x.denominator_} * y_rest;
    if (top == 0) return {};
    if (fits_word(top) && fits_word(bottom)) {
      const std::int64_t factor = common_factor(static_cast<std::int64_t>(top), shared);
      return Fraction(Short{static_cast<std::int64_t>(top) / factor, static_cast<std::int64_t>(bottom) / factor});
    }
  }
  const Parts a(x), b(y);
  Long value(new mpq_class);
  const mpz_ptr top = value->get_num_mpz_t(), bottom = value->get_den_mpz_t();
  mpz_class shared, a_rest;
  mpz_gcd(shared.get_mpz_t(), a.bottom, b.bottom);  // quick for long ones that differ by small factors
  mpz_divexact(a_rest.get_mpz_t(), a.bottom, shared.get_mpz_t());
  mpz_divexact(bottom, b.bottom, shared.get_mpz_t());
  mpz_mul(top, a.top, bottom);
  (subtract ? mpz_submul : mpz_addmul)(top, b.top, a_rest.get_mpz_t());
  mpz_mul(bottom, bottom, a.bottom);
  cancel(top, shared.get_mpz_t(), top, bottom);
  return Fraction(std::move(value));
}

Fraction Fraction::product(const Fraction& x, const Fraction& y) {
  if (x.is_zero() || y.is_zero()) return {};
  if (!x.is_finite() || !y.is_finite()) return Fraction(Short{std::int64_t{x.sign()} * y.sign(), 0});
  if (!x.long_ && !y.long_) {
    const __int128 whole = __int128{x.numerator_} * y.numerator_;
    if (x.denominator_ == 1 && y.denominator_ == 1 && fits_word(whole))
      return of_integer(static_cast<std::int64_t>(whole));
    const std::int64_t f = common_factor(x.numerator_, y.denominator_), g = common_factor(y.numerator_, x.denominator_);
    const __int128 top = __int128{x.numerator_ / f} * (y.numerator_ / g);
    const __int128 bottom = __int128{x.denominator_ / g} * (y.denominator_ / f);
    if (fits_word(top) && fits_word(bottom)) {
      return Fraction(Short{static_cast<std::int64_t>(top), static_cast<std::int64_t>(bottom)});
    }
  }
  const Parts a(x), b(y);
  Long value(new mpq_class);
  const mpz_ptr top = value->get_num_mpz_t(), bottom = value->get_den_mpz_t();
  mpz_mul(top, a.top, b.top);
  mpz_mul(bottom, a.bottom, b.bottom);
  cancel(a.top, b.bottom, top, bottom);
  cancel(b.top, a.bottom, top, bottom);
  return Fraction(std::move(value));
}

int Fraction::compare_unlike(const Fraction& x, const Fraction& y) {
  if (x.sign() != y.sign()) return x.sign() > y.sign() ? 1 : -1;
  if (!x.is_finite() || !y.is_finite()) return x.is_finite() ? -y.sign() : x.sign();
  if (!x.long_ && !y.long_) {
    const __int128 left = __int128{x.numerator_} * y.denominator_, right = __int128{y.numerator_} * x.denominator_;
    return (left > right) - (left < right);
  }
  const Parts a(x), b(y);
  mpz_class difference;
  mpz_mul(difference.get_mpz_t(), a.top, b.bottom);
  mpz_submul(difference.get_mpz_t(), b.top, a.bottom);
  return sgn(difference);
}

}  // namespace subdef::lp
