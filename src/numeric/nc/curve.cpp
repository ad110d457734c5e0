#include "numeric/nc/curve.hpp"

#include "interval/reverse.hpp"
#include "model/unary.hpp"

namespace subdef::numeric::nc {

Interval Curve::image(Interval x) const {
  switch (kind) {
    // clang-format off
    case Kind::times: return constant * x;
    case Kind::over: return x / constant;
    case Kind::power: return power(x, degree);
    case Kind::root: return root(x, degree);
    case Kind::pow: return pow(x, constant);
    case Kind::unary: return model::unary_image(op, x);
    default: return x;
      // clang-format on
  }
}

Interval Curve::preimage(Interval result, Interval x) const {
  switch (kind) {
    // clang-format off
    case Kind::times: return intersect(x, result / constant);
    case Kind::over: return intersect(x, constant * result);
    case Kind::power: return power_reverse(result, degree, x);
    case Kind::root: return intersect(x, power(result, degree));
    case Kind::pow: return pow_base_reverse(result, constant, x);
    case Kind::unary: return model::unary_reverse(op, result, x);
    default: return intersect(x, result);
      // clang-format on
  }
}

bool Curve::is_defined(Interval x) const {
  if (kind == Kind::unary) return model::unary_defined(op, x);
  return x.lower() >= 0 || !(kind == Kind::pow || (kind == Kind::root && degree % 2 == 0));
}

Interval Curve::slope(Interval x, Interval image) const {
  switch (kind) {
    // clang-format off
    case Kind::times: return constant;
    case Kind::over: return 1 / constant;
    case Kind::power: return Interval::of_integer(degree) * power(x, degree - 1);
    case Kind::root: return 1 / (Interval::of_integer(degree) * power(image, degree - 1));
    case Kind::pow: return constant * pow(x, constant - 1);
    case Kind::unary: return model::unary_derivative(op, x, image);
    default: return Interval(1);
      // clang-format on
  }
}

}  // namespace subdef::numeric::nc
