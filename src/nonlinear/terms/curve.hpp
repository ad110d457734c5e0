#pragma once
// The functions of one argument in an extended formulation. Everything in this room needs an interval::RoundUp guard,
// unless it says otherwise.

#include "interval/interval.hpp"
#include "lp/exact/fraction.hpp"
#include "model/op.hpp"

namespace subdef::nonlinear {

using interval::Interval;
using interval::kInfinity;
using lp::Fraction;

inline Interval enclose(const Fraction& value) { return Interval(value.enclosure()); }

/// Encloses wherever it is defined, like the functions of `interval`.
class Function {
 public:
  enum class Kind : std::uint8_t {
    power,          ///< t^exponent. A whole exponent fits 32 bits; any other needs t >= 0
    signed_square,  ///< t * abs(t)
    entropy,        ///< t * ln(t), and 0 at 0
    unary,          ///< op(t), as in model/unary.hpp
  };

  Function() = default;
  explicit Function(Kind kind) : kind_(kind) {}
  static Function power(const Fraction& exponent);
  static Function unary(model::Op op);

  Kind kind() const { return kind_; }
  model::Op op() const { return op_; }
  const Fraction& exponent() const { return exponent_; }
  bool is_power() const { return kind_ == Kind::power; }
  bool is_square() const { return whole_ == 2; }
  bool is_step() const { return op_ >= model::Op::sign && op_ <= model::Op::ceil; }

  /// The closed hull of where it is defined.
  Interval domain() const;
  Interval image(Interval t) const;
  /// The members of `t` with a value in `result`.
  Interval preimage(Interval result, Interval t) const;
  /// Encloses the slope of every chord. It is the whole line across a jump or a pole.
  Interval slope(Interval t) const;
  /// Encloses the second derivative. It is the whole line unless there is one throughout.
  Interval second_derivative(Interval t) const;
  /// 1 if it is convex on this part of its domain, -1 if concave, and 0 if neither is known.
  int curvature(Interval t) const;

 private:
  Kind kind_ = Kind::unary;
  model::Op op_ = model::Op::neg;
  Fraction exponent_;
  Interval real_exponent_;
  std::int64_t whole_ = 0;  ///< the exponent, if it is whole
};

/// function(scale * x + shift)
struct Curve {
  Curve() = default;
  explicit Curve(Function f, const Fraction& factor = 1, const Fraction& offset = 0)
      : function(std::move(f)),
        exact_scale(factor),
        exact_shift(offset),
        scale(enclose(factor)),
        shift(enclose(offset)) {}

  bool is_plain() const { return scale == Interval(1) && shift == Interval(); }
  Interval argument(Interval x) const { return intersect(scale * x + shift, function.domain()); }
  Interval image(Interval x) const { return function.image(argument(x)); }
  Interval preimage(Interval result, Interval x) const {
    return intersect(x, (function.preimage(result, argument(x)) - shift) / scale);
  }
  Interval slope(Interval x) const { return scale * function.slope(argument(x)); }
  int curvature(Interval x) const { return function.curvature(argument(x)); }

  Function function;
  Fraction exact_scale = 1, exact_shift;
  Interval scale{1}, shift;
};

}  // namespace subdef::nonlinear
