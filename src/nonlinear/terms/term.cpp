#include "nonlinear/terms/term.hpp"

#include "interval/reverse.hpp"
#include "numeric/operations.hpp"

namespace subdef::nonlinear {
namespace {

bool is_homogeneous_power(const Curve& curve) { return curve.function.is_power() && curve.exact_shift.is_zero(); }

Interval perspective_image(const Curve& curve, Interval x, Interval y) {
  Interval image = y * curve.image(ratio_of(x, y));
  if (is_homogeneous_power(curve)) {
    image = intersect(image, curve.image(x) * pow(y, 1 - enclose(curve.function.exponent())));
  }
  return y.contains_zero() ? hull(image, Interval()) : image;
}

/// Through x^r = w * y^(r - 1) or w = x^r * y^(1 - r), whichever also holds at y = 0.
void narrow_power_perspective(const Curve& curve, Ranges& r) {
  const bool is_steep = curve.function.exponent() > 1;
  const Interval exponent = abs(enclose(curve.function.exponent()) - 1);
  const bool is_linear = exponent == Interval(1);
  Interval of_x = curve.image(r.x), of_y = is_linear ? r.y : pow(r.y, exponent);
  if (is_steep) {
    of_x = intersect(of_x, r.w * of_y);
    of_y = mul_reverse(of_x, r.w, of_y);
  } else {
    of_x = mul_reverse(r.w, of_y, of_x);
    of_y = mul_reverse(r.w, of_x, of_y);
  }
  r.x = curve.preimage(of_x, r.x);
  r.y = is_linear ? of_y : pow_base_reverse(of_y, exponent, r.y);
}

void narrow_perspective(const Curve& curve, Ranges& r) {
  if (is_homogeneous_power(curve) && curve.function.exponent() > 0) return narrow_power_perspective(curve, r);
  if (!(r.y.lower() > 0)) return;
  const Interval ratio = curve.preimage(r.w / r.y, r.x / r.y);
  r.x = intersect(r.x, ratio * r.y);
  r.y = mul_reverse(r.x, ratio, r.y);
}

}  // namespace

Interval Term::image(Interval of_x, Interval of_y) const {
  if (kind == Kind::curve) return curve.image(of_x);
  return kind == Kind::binary ? numeric::image({.code = code}, of_x, of_y) : perspective_image(curve, of_x, of_y);
}

bool Term::narrow(Ranges& r) const {
  const Interval natural = image(r.x, r.y);
  r.w = intersect(r.w, natural);
  if (r.w.is_empty()) return false;
  if (kind == Kind::curve) {
    if (r.w != natural || !natural.is_bounded()) r.y = r.x = curve.preimage(r.w, r.x);
  } else if (kind == Kind::perspective) {
    narrow_perspective(curve, r);
  } else if (r.w != natural) {
    r.x = numeric::first_preimage({.code = code}, r.w, r.x, r.y);
    if (!r.x.is_empty()) r.y = numeric::second_preimage({.code = code}, r.w, r.x, r.y);
  }
  return !r.x.is_empty() && !r.y.is_empty();
}

std::pair<Interval, Interval> Term::slopes(Interval of_x, Interval of_y) const {
  if (kind == Kind::curve) return {curve.slope(of_x), {}};
  if (kind == Kind::perspective) {
    const Interval ratio = ratio_of(of_x, of_y), value = curve.image(ratio), slope = curve.slope(ratio);
    if (is_homogeneous_power(curve)) return {slope, (1 - enclose(curve.function.exponent())) * value};
    return {slope, value - ratio * slope};
  }
  if (is_quotient() && (of_y.lower() >= 0 || of_y.upper() <= 0)) return {of_y, -of_x};
  const numeric::Slopes both = numeric::slopes({.code = code}, image(of_x, of_y), of_x, of_y);
  return {both.a, both.b};
}

bool Term::is_convex(Side side, const Ranges& r) const {
  if (kind != Kind::binary) return is_convex_from(side, curve, kind == Kind::curve ? r.x : ratio_of(r.x, r.y));
  if (is_product()) return r.x.is_point() || r.y.is_point();
  return code == (side == Side::below ? numeric::Code::max : numeric::Code::min);
}

}  // namespace subdef::nonlinear
