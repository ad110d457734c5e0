#include "model/unary.hpp"

#include <stdexcept>

#include "interval/reverse.hpp"

namespace subdef::model {
namespace {

using interval::Interval;

struct Unary {
  Interval (*image)(Interval x);
  Interval (*reverse)(Interval result, Interval x);
};

[[noreturn]] void not_unary() { throw std::logic_error("the op does not take one real argument"); }

[[gnu::always_inline]] inline Unary functions_of(Op op) {
  using namespace interval;
  switch (op) {
    // clang-format off
    case Op::neg: return {[](Interval x) { return -x; }, [](Interval y, Interval x) { return intersect(x, -y); }};
    case Op::abs: return {abs, abs_reverse};
    case Op::sign: return {sign, sign_reverse};
    case Op::floor: return {floor, floor_reverse};
    case Op::ceil: return {ceil, ceil_reverse};
    case Op::sqrt: return {sqrt, sqrt_reverse};
    case Op::exp: return {exp, exp_reverse};
    case Op::ln: return {ln, ln_reverse};
    case Op::log2: return {log2, log2_reverse};
    case Op::log10: return {log10, log10_reverse};
    case Op::sin: return {sin, sin_reverse};
    case Op::cos: return {cos, cos_reverse};
    case Op::tan: return {tan, tan_reverse};
    case Op::cot: return {cot, cot_reverse};
    case Op::asin: return {asin, asin_reverse};
    case Op::acos: return {acos, acos_reverse};
    case Op::atan: return {atan, atan_reverse};
    case Op::sinh: return {sinh, sinh_reverse};
    case Op::cosh: return {cosh, cosh_reverse};
    case Op::tanh: return {tanh, tanh_reverse};
    case Op::asinh: return {asinh, asinh_reverse};
    case Op::acosh: return {acosh, acosh_reverse};
    case Op::atanh: return {atanh, atanh_reverse};
    default: not_unary();
      // clang-format on
  }
}

/// 1 / y for y >= 0, where y = 0 is a vertical tangent and not a gap in the domain.
Interval steepness(Interval y) {
  y = intersect(y, Interval::nonnegative());
  return y == Interval() ? Interval::nonnegative() : 1 / y;
}

}  // namespace

Interval unary_image(Op op, Interval x) { return functions_of(op).image(x); }
Interval unary_reverse(Op op, Interval result, Interval x) { return functions_of(op).reverse(result, x); }

bool unary_defined(Op op, Interval x) {
  switch (op) {
    // clang-format off
    case Op::sqrt: return x.lower() >= 0;
    case Op::ln: case Op::log2: case Op::log10: return x.lower() > 0;
    case Op::tan: return tan(x).is_bounded();
    case Op::cot: return cot(x).is_bounded();
    case Op::asin: case Op::acos: return x.mag() <= 1;
    case Op::acosh: return x.lower() >= 1;
    case Op::atanh: return x.mag() < 1;
    default: return true;
      // clang-format on
  }
}

Interval unary_derivative(Op op, Interval x, Interval image) {
  if (x.is_empty()) return x;
  switch (op) {
    // clang-format off
    case Op::neg: return Interval(-1);
    case Op::abs: return x.lower() >= 0 ? Interval(1) : x.upper() <= 0 ? Interval(-1) : Interval(-1, 1);
    case Op::sign: case Op::floor: case Op::ceil: return unary_image(op, x).is_point() ? Interval() : Interval::entire();
    case Op::sqrt: return 0.5 * steepness(image);
    case Op::exp: return image;
    case Op::ln: return steepness(x);
    case Op::log2: return steepness(x) / interval::ln2();
    case Op::log10: return steepness(x) / interval::ln10();
    case Op::sin: return cos(x);
    case Op::cos: return -sin(x);
    case Op::tan: return unary_defined(op, x) ? 1 + sqr(image) : Interval::entire();
    case Op::cot: return unary_defined(op, x) ? -1 - sqr(image) : Interval::entire();
    case Op::asin: return steepness(sqrt(1 - sqr(x)));
    case Op::acos: return -steepness(sqrt(1 - sqr(x)));
    case Op::atan: return 1 / (1 + sqr(x));
    case Op::sinh: return cosh(x);
    case Op::cosh: return sinh(x);
    case Op::tanh: return 1 / sqr(cosh(x));
    case Op::asinh: return 1 / sqrt(1 + sqr(x));
    case Op::acosh: return steepness(sqrt(sqr(intersect(x, Interval::at_least(1))) - 1));
    case Op::atanh: return steepness(1 - sqr(x));
    default: not_unary();
      // clang-format on
  }
}

}  // namespace subdef::model
