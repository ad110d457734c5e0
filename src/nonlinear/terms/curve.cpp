#include "nonlinear/terms/curve.hpp"

#include "interval/reverse.hpp"
#include "model/unary.hpp"
#include "numeric/operations.hpp"

namespace subdef::nonlinear {
namespace {

using model::Op;

const numeric::Step& entropy_step() {
  static const numeric::Step step{.code = numeric::Code::entropy};
  return step;
}

int sign_of_range(Interval t) { return t.lower() >= 0 ? 1 : t.upper() <= 0 ? -1 : 0; }
bool straddles_zero(Interval t) { return t.lower() < 0 && t.upper() > 0; }
Interval or_entire(Interval t) { return t.is_empty() ? Interval::entire() : t; }

int unary_curvature(Op op, Interval t) {
  if (!is_real_function(op)) return op == Op::abs ? 1 : 0;
  const model::RealFunction& function = real_function(op);
  if (function.domain.poles && !model::unary_defined(op, t)) return 0;
  switch (function.curvature) {
    // clang-format off
    case model::Curvature::convex: return 1;
    case model::Curvature::concave: return -1;
    case model::Curvature::as_argument: return sign_of_range(t);
    case model::Curvature::against_argument: return -sign_of_range(t);
    case model::Curvature::as_value: return sign_of_range(function.image(t));
    case model::Curvature::against_value: return -sign_of_range(function.image(t));
    default: return 0;
      // clang-format on
  }
}

Interval unary_second_derivative(Op op, Interval t) {
  if (!model::unary_defined(op, t)) return Interval::entire();
  const Interval value = model::unary_image(op, t);
  switch (op) {
    // clang-format off
    case Op::exp: case Op::sinh: case Op::cosh: return value;
    case Op::sin: case Op::cos: return -value;
    case Op::ln: return -1 / sqr(t);
    case Op::atan: return -2 * t / sqr(1 + sqr(t));
    case Op::tanh: return -2 * value * (1 - sqr(value));
    default: return Interval::entire();
      // clang-format on
  }
}

}  // namespace

Function Function::power(const Fraction& exponent) {
  Function function(Kind::power);
  function.exponent_ = exponent;
  function.real_exponent_ = enclose(exponent);
  if (exponent.is_integer()) function.whole_ = static_cast<std::int64_t>(function.real_exponent_.lower());
  return function;
}

Function Function::unary(Op op) {
  Function function;
  function.op_ = op;
  return function;
}

Interval Function::domain() const {
  if (kind_ == Kind::entropy || (kind_ == Kind::power && whole_ == 0)) return Interval::nonnegative();
  if (!is_real_function(op_)) return Interval::entire();
  return {real_function(op_).domain.lower, real_function(op_).domain.upper};
}

Interval Function::image(Interval t) const {
  switch (kind_) {
    case Kind::power:
      if (whole_ != 0) return whole_ == 2 ? sqr(t) : interval::power(t, whole_);
      return real_exponent_ == Interval(0.5) ? sqrt(t) : pow(t, real_exponent_);
    case Kind::signed_square:
      return hull(sqr(intersect(t, Interval::nonnegative())), -sqr(intersect(t, Interval::at_most(0))));
    case Kind::entropy:
      return numeric::image(entropy_step(), t, t);
    default:
      return model::unary_image(op_, t);
  }
}

Interval Function::preimage(Interval result, Interval t) const {
  switch (kind_) {
    case Kind::power:
      if (whole_ != 0) return whole_ == 2 ? sqr_reverse(result, t) : power_reverse(result, whole_, t);
      return real_exponent_ == Interval(0.5) ? sqrt_reverse(result, t) : pow_base_reverse(result, real_exponent_, t);
    case Kind::signed_square:
      return intersect(t, hull(sqrt(result), -sqrt(-result)));
    case Kind::entropy:
      return numeric::first_preimage(entropy_step(), result, t, t);
    default:
      return model::unary_reverse(op_, result, t);
  }
}

Interval Function::slope(Interval t) const {
  switch (kind_) {
    case Kind::power:
      if (whole_ == 2) return 2 * t;
      if (whole_ < 0 && straddles_zero(t)) return Interval::entire();
      if (real_exponent_ == Interval(0.5)) return or_entire(0.5 / sqrt(t));
      return or_entire(real_exponent_ * (whole_ != 0 ? interval::power(t, whole_ - 1) : pow(t, real_exponent_ - 1)));
    case Kind::signed_square:
      return 2 * abs(t);
    case Kind::entropy:
      return or_entire(ln(t) + 1);
    default:
      return or_entire(model::unary_derivative(op_, t, op_ == Op::ln ? t : image(t)));
  }
}

Interval Function::second_derivative(Interval t) const {
  if (kind_ == Kind::unary) return unary_second_derivative(op_, t);
  if (kind_ == Kind::signed_square) return straddles_zero(t) ? Interval(-2, 2) : Interval(2.0 * sign_of_range(t));
  if (whole_ < 0 ? t.contains_zero() : whole_ == 0 && !(t.lower() > 0)) return Interval::entire();
  if (kind_ == Kind::entropy) return 1 / t;
  const Interval factor = real_exponent_ * (real_exponent_ - 1);
  return factor * (whole_ != 0 ? interval::power(t, whole_ - 2) : pow(t, real_exponent_ - 2));
}

int Function::curvature(Interval t) const {
  if (kind_ == Kind::unary) return unary_curvature(op_, t);
  if (kind_ == Kind::entropy) return 1;
  if (kind_ == Kind::signed_square || whole_ % 2 != 0) return sign_of_range(t);
  if (whole_ != 0) return whole_ > 0 || !straddles_zero(t) ? 1 : 0;
  return real_exponent_.lower() >= 1 || real_exponent_.upper() <= 0 ? 1 : -1;
}

}  // namespace subdef::nonlinear
