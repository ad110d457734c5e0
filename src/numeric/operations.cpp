#include "numeric/operations.hpp"

#include "interval/reverse.hpp"
#include "model/unary.hpp"

namespace subdef::numeric {
namespace {

/// (a + p)(a + q) = (a + shift)^2 - depth
struct Vertex {
  explicit Vertex(const Step& step) : shift(0.5 * (step.p + step.q)), depth(sqr(0.5 * (step.p - step.q))) {}
  Interval shift, depth;
};

Interval quadratic_preimage(const Step& step, Interval result, Interval a) {
  const Vertex vertex(step);
  const Interval size = sqrt(result + vertex.depth);
  a = interval::Pieces{-size - vertex.shift, size - vertex.shift}.within(a).hull();
  // Near a zero of one factor the square root has lost the digits that a division keeps.
  const Interval first = a + step.p, second = a + step.q;
  if (first.mag() < 1e-3 * second.mig()) return intersect(a, result / second - step.p);
  if (second.mag() < 1e-3 * first.mig()) return intersect(a, result / first - step.q);
  return a;
}

Interval entropy_image(Interval a) {
  a = intersect(a, Interval::nonnegative());
  if (a.is_empty()) return a;
  const auto at = [](double x) {
    return x == 0 ? Interval() : x == kInfinity ? Interval::at_least(1e300) : x * ln(Interval(x));
  };
  const Interval ends = hull(at(a.lower()), at(a.upper()));
  const Interval inverse_e(0.36787944117144228, 0.36787944117144239);
  return a.intersects(inverse_e) ? hull(ends, -inverse_e) : ends;
}

Interval entropy_preimage(Interval result, Interval a) {
  a = intersect(a, Interval::nonnegative());
  if (!(a.lower() > 0)) return intersect(a, Interval::at_most(std::max(3.0, result.upper())));
  a = mul_reverse(result, ln(a), a);
  return intersect(a, exp(result / a));
}

Slopes minimum_slopes(Interval a, Interval b) {
  if (a.upper() <= b.lower()) return {Interval(1), Interval()};
  if (b.upper() <= a.lower()) return {Interval(), Interval(1)};
  return {Interval(0, 1), Interval(0, 1)};
}

}  // namespace

Interval quadratic_image(const Step& step, Interval a) {
  const Vertex vertex(step);
  if (!a.is_bounded()) return intersect(sqr(a + vertex.shift) - vertex.depth, (a + step.p) * (a + step.q));
  const Interval low(a.lower()), high(a.upper());
  const Interval ends = hull((low + step.p) * (low + step.q), (high + step.p) * (high + step.q));
  return a.intersects(-vertex.shift) ? hull(ends, -vertex.depth) : ends;
}

Interval other_image(const Step& step, Interval a, Interval b) {
  switch (step.code) {
    case Code::quadratic:
      return quadratic_image(step, a);
    case Code::entropy:
      return entropy_image(a);
    case Code::power:
      return power(a, step.exponent);
    case Code::divide:
      return a / b;
    case Code::min:
      return min(a, b);
    case Code::max:
      return max(a, b);
    case Code::pow:
      return pow(a, b);
    case Code::atan2:
      return atan2(a, b);
    default:
      return model::unary_image(step.op, a);
  }
}

Interval first_preimage(const Step& step, Interval result, Interval a, Interval b) {
  switch (step.code) {
    case Code::mul:
      return mul_reverse(result, b, a);
    case Code::square: {
      const Interval size = sqrt(result);
      return interval::Pieces{-size - step.p, size - step.p}.within(a).hull();
    }
    case Code::quadratic:
      return quadratic_preimage(step, result, a);
    case Code::entropy:
      return entropy_preimage(result, a);
    case Code::power:
      return power_reverse(result, step.exponent, a);
    case Code::divide:
      return dividend_reverse(result, b, a);
    case Code::min:
      return min_reverse(result, b, a);
    case Code::max:
      return max_reverse(result, b, a);
    case Code::pow:
      return pow_base_reverse(result, b, a);
    case Code::atan2:
      return atan2_y_reverse(result, b, a);
    default:
      return model::unary_reverse(step.op, result, a);
  }
}

Interval second_preimage(const Step& step, Interval result, Interval a, Interval b) {
  switch (step.code) {
    case Code::divide:
      return divisor_reverse(result, a, b);
    case Code::pow:
      return pow_exponent_reverse(result, a, b);
    case Code::atan2:
      return atan2_x_reverse(result, a, b);
    default:
      return first_preimage(step, result, b, a);
  }
}

bool is_partial(const Step& step) { return !is_defined(step, Interval::entire(), Interval::entire()); }

bool is_defined(const Step& step, Interval a, Interval b) {
  switch (step.code) {
    case Code::entropy:
      return a.lower() >= 0;
    case Code::power:
      return step.exponent > 0 || !a.contains_zero();
    case Code::unary:
      return model::unary_defined(step.op, a);
    case Code::divide:
      return !b.contains_zero();
    case Code::pow:
      return a.lower() > 0 || (a.lower() == 0 && b.lower() > 0);
    case Code::atan2:
      return !a.contains_zero() || !b.contains_zero();
    default:
      return true;
  }
}

Slopes slopes(const Step& step, Interval result, Interval a, Interval b) {
  const Slopes unknown = {Interval::entire(), Interval::entire()};
  switch (step.code) {
    case Code::mul:
      return {b, a};
    case Code::square:
    case Code::quadratic:
      return {2 * a + (step.p + step.q), {}};
    case Code::entropy:
      return a.upper() > 0 ? Slopes{ln(a) + 1, {}} : unknown;
    case Code::power:
      return {Interval::of_integer(step.exponent) * power(a, step.exponent - 1), {}};
    case Code::divide:
      return b.contains_zero() ? unknown : Slopes{1 / b, -(result / b)};
    case Code::min:
      return minimum_slopes(a, b);
    case Code::max:
      return minimum_slopes(-a, -b);
    case Code::pow:
      if (a.lower() > 0) return {b * pow(a, b - 1), result * ln(a)};
      return b.lower() > 1 && a.upper() > 0 ? Slopes{b * pow(a, b - 1), result * ln(a)} : unknown;
    case Code::atan2: {
      if (a.contains_zero() && b.lower() <= 0) return unknown;
      const Interval norm = sqr(a) + sqr(b);
      return norm.contains_zero() ? unknown : Slopes{b / norm, -(a / norm)};
    }
    default: {
      const Interval slope = model::unary_derivative(step.op, a, result);
      return {slope.is_empty() ? Interval::entire() : slope, {}};
    }
  }
}

}  // namespace subdef::numeric
