#pragma once

#include "interval/kernels/estimate.hpp"

namespace subdef::interval::kernels {

/// A finite double as `steps * pi / 64 + rest`, where |rest| < 2^-5.3 is known to 2^-58 of its size.
class Angle {
 public:
  explicit Angle(double x) : x_(x) {
    // The first two parts of pi / 64 have 32 bits, so their multiples are exact; the third errs by 2^-119 a step.
    // Cody and Waite, "Software manual for the elementary functions".
    if (std::fabs(x) < 50000) {
      steps_ = nearest_integer(x * 0x1.45f306dc9c883p+4);
      const auto k = static_cast<double>(steps_);
      const Split rough = fast_sum(x - k * 0x1.921fb544p-5, -k * 0x1.0b4611a8p-39);
      rest_ = fast_sum(rough.head, rough.tail - k * -0x1.d9cceba3f91f2p-71);
      if (std::fabs(rough.head) >= 0x1p-61 * std::fabs(k)) return;
    }
    reduce_with_long_pi();
  }

  /// floor(x / (pi / 2)), right in its low 32 bits.
  std::uint32_t quadrant() const { return static_cast<std::uint32_t>((steps_ - (rest_.head < 0)) >> 5); }
  Interval sin() const { return std::fabs(x_) < kTiny ? just_inside(x_) : sine(steps_); }
  Interval cos() const { return std::fabs(x_) < kTiny ? Interval(x_ == 0 ? 1 : next_down(1), 1) : sine(steps_ + 32); }

 private:
  void reduce_with_long_pi();

  /// sin(a + r) = S + C r + C (sin r - r) + S (cos r - 1), with the heads of the first two terms added exactly.
  /// The result is at least |r| and |S| / 2. The two series are below 2^-13 r and 2^-11.6 and err by 11u and 8u, which
  /// with the error of r stays below 2^-57 of the result.
  Interval sine(std::int64_t steps) const {
    const Split s = kSines[steps & 127], c = kSines[(steps + 32) & 127], r = split(rest_.head);
    const double r2 = rest_.head * rest_.head, r4 = r2 * r2;
    const double sin_series = rest_.head * r2 *
                              (-0x1.5555555555555p-3 + (r2 * 0x1.1111111111111p-7 +
                                                        r4 * (-0x1.a01a01a01a01ap-13 + r2 * 0x1.71de3a556c734p-19)));
    const double cos_series =
        r2 * (-0.5 + (r2 * 0x1.5555555555555p-5 + r4 * (-0x1.6c16c16c16c17p-10 + r2 * 0x1.a01a01a01a01ap-16)));
    const Split sum = fast_sum(s.head, c.head * r.head);
    const double small = sum.tail + s.tail + c.tail * r.head + (c.head + c.tail) * ((r.tail + rest_.tail) + sin_series);
    return Estimate{sum.head, small + (s.head + s.tail) * cos_series, 0x1p-56 * std::fabs(sum.head)}.enclosure();
  }

  double x_;
  std::int64_t steps_ = 0;
  Split rest_{};
};

}  // namespace subdef::interval::kernels
