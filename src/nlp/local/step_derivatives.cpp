#include "nlp/local/step_derivatives.hpp"

#include <cmath>
#include <numbers>

namespace subdef::nlp {
namespace {

using model::Op;
using numeric::Code;

StepDerivatives of_one(double value, double slope, double curvature) {
  return {.value = value, .a = slope, .aa = curvature};
}

StepDerivatives smooth_abs(double x, double smoothing) {
  if (smoothing == 0) return of_one(std::fabs(x), (x > 0) - (x < 0), 0);
  const double size = std::hypot(x, smoothing), part = smoothing / size;
  return of_one(size, x / size, part * part / size);
}

/// Of an inverse function whose slope is `sign / sqrt(radicand)`, where the radicand has the slope `2 * half_slope`.
StepDerivatives of_arc(double value, double sign, double radicand, double half_slope) {
  const double slope = sign / std::sqrt(radicand);
  return of_one(value, slope, -slope * half_slope / radicand);
}

StepDerivatives of_logarithm(double x, double factor) {
  return of_one(factor * std::log(x), factor / x, -factor / (x * x));
}

StepDerivatives of_unary(Op op, double x, double smoothing) {
  double y = 0;
  switch (op) {
    case Op::abs:
      return smooth_abs(x, smoothing);
    case Op::sign:
      return of_one((x > 0) - (x < 0), 0, 0);
    case Op::floor:
      return of_one(std::floor(x), 0, 0);
    case Op::ceil:
      return of_one(std::ceil(x), 0, 0);
    case Op::sqrt:
      y = std::sqrt(x);
      return of_one(y, 0.5 / y, -0.25 / (x * y));
    case Op::exp:
      y = std::exp(x);
      return of_one(y, y, y);
    case Op::ln:
      return of_logarithm(x, 1);
    case Op::log2:
      return of_logarithm(x, std::numbers::log2e);
    case Op::log10:
      return of_logarithm(x, std::numbers::log10e);
    case Op::sin:
      y = std::sin(x);
      return of_one(y, std::cos(x), -y);
    case Op::cos:
      y = std::cos(x);
      return of_one(y, -std::sin(x), -y);
    case Op::tan:
      y = std::tan(x);
      return of_one(y, 1 + y * y, 2 * y * (1 + y * y));
    case Op::cot:
      y = 1 / std::tan(x);
      return of_one(y, -1 - y * y, 2 * y * (1 + y * y));
    case Op::asin:
      return of_arc(std::asin(x), 1, 1 - x * x, -x);
    case Op::acos:
      return of_arc(std::acos(x), -1, 1 - x * x, -x);
    case Op::atan:
      y = 1 / (1 + x * x);
      return of_one(std::atan(x), y, -2 * x * y * y);
    case Op::sinh:
      y = std::sinh(x);
      return of_one(y, std::cosh(x), y);
    case Op::cosh:
      y = std::cosh(x);
      return of_one(y, std::sinh(x), y);
    case Op::tanh:
      y = std::tanh(x);
      return of_one(y, 1 - y * y, -2 * y * (1 - y * y));
    case Op::asinh:
      return of_arc(std::asinh(x), 1, x * x + 1, x);
    case Op::acosh:
      return of_arc(std::acosh(x), 1, x * x - 1, x);
    case Op::atanh:
      y = 1 / (1 - x * x);
      return of_one(std::atanh(x), y, 2 * x * y * y);
    default:
      return {.value = NAN};
  }
}

StepDerivatives of_power(double x, std::int64_t exponent) {
  const auto n = static_cast<double>(exponent);
  if (exponent == 3) return of_one(x * x * x, 3 * x * x, 6 * x);
  const double lowest = exponent == -1 ? 1 / (x * x * x) : std::pow(x, n - 2);
  return of_one(exponent == -1 ? 1 / x : lowest * x * x, n * lowest * x, n * (n - 1) * lowest);
}

StepDerivatives of_real_power(double x, double y) {
  if (!(x > 0)) return {.value = x == 0 && y > 0 ? 0 : NAN};
  const double log = std::log(x), value = std::pow(x, y), lower = value / x;
  return {value, y * lower, value * log, y * (y - 1) * lower / x, lower * (1 + y * log), value * log * log};
}

/// (a + b + sign |a - b|) / 2
StepDerivatives of_extremum(double a, double b, double sign, double smoothing) {
  const StepDerivatives gap = smooth_abs(a - b, smoothing);
  const double slope = 0.5 * sign * gap.a, curvature = 0.5 * sign * gap.aa;
  const double value = (sign > 0 ? std::fmax(a, b) : std::fmin(a, b)) + 0.5 * sign * (gap.value - std::fabs(a - b));
  return {value, 0.5 + slope, 0.5 - slope, curvature, -curvature, curvature};
}

}  // namespace

StepDerivatives differentiate_step(const numeric::Step& step, double a, double b, double smoothing) {
  switch (step.code) {
    case Code::mul:
      return {.value = a * b, .a = b, .b = a, .ab = 1};
    case Code::square:
    case Code::quadratic: {
      const double first = a + step.p.mid(), second = a + step.q.mid();
      return of_one(first * second, first + second, 2);
    }
    case Code::power:
      return of_power(a, step.exponent);
    case Code::entropy: {
      const double log = std::log(a);
      return of_one(a == 0 ? 0 : a * log, log + 1, 1 / a);
    }
    case Code::divide: {
      const double inverse = 1 / b, value = a / b;
      return {value, inverse, -value * inverse, 0, -inverse * inverse, 2 * value * inverse * inverse};
    }
    case Code::min:
    case Code::max:
      return of_extremum(a, b, step.code == Code::max ? 1 : -1, smoothing);
    case Code::pow:
      return of_real_power(a, b);
    case Code::atan2: {
      const double norm = a * a + b * b, x = b / norm, y = a / norm;
      return {norm == 0 ? NAN : std::atan2(a, b), x, -y, -2 * x * y, y * y - x * x, 2 * x * y};
    }
    default:
      return of_unary(step.op, a, smoothing);
  }
}

bool has_kink(const numeric::Step& step) {
  return step.code == Code::min || step.code == Code::max || (step.code == Code::unary && step.op == Op::abs);
}

}  // namespace subdef::nlp
