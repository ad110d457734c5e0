#pragma once
// Two doubles operated on at once: all that interval arithmetic needs from the processor.

#include <cmath>
#include <limits>

#if !defined(SUBDEF_PORTABLE_INTERVALS) && defined(__SSE2__)
#include <emmintrin.h>
#elif !defined(SUBDEF_PORTABLE_INTERVALS) && defined(__aarch64__)
#include <arm_neon.h>
#endif

namespace subdef::interval {

/// Returns its argument, but the compiler can no longer fold it or move its computation across a rounding guard.
[[gnu::always_inline]] inline double pinned(double x) {
#if defined(__SSE2__)
  asm volatile("" : "+x"(x));
#elif defined(__aarch64__)
  asm volatile("" : "+w"(x));
#else
  asm volatile("" : "+m"(x));
#endif
  return x;
}

/// The definition of a pair's operations, and the fallback for processors without vector registers.
class PortablePair {
 public:
  PortablePair(double first, double second) : a_(first), b_(second) {}

  double first() const { return a_; }
  double second() const { return b_; }
  PortablePair swapped() const { return {b_, a_}; }
  PortablePair firsts() const { return {a_, a_}; }
  PortablePair seconds() const { return {b_, b_}; }
  PortablePair operator-() const { return {-a_, -b_}; }
  PortablePair operator+(PortablePair y) const { return {pinned(pinned(a_) + y.a_), pinned(pinned(b_) + y.b_)}; }
  PortablePair operator*(PortablePair y) const { return {pinned(pinned(a_) * y.a_), pinned(pinned(b_) * y.b_)}; }
  PortablePair operator/(PortablePair y) const { return {pinned(pinned(a_) / y.a_), pinned(pinned(b_) / y.b_)}; }
  /// These two give NaN in a lane where `y` has it. A NaN in this pair alone may be lost.
  PortablePair min(PortablePair y) const { return {a_ < y.a_ ? a_ : y.a_, b_ < y.b_ ? b_ : y.b_}; }
  PortablePair max(PortablePair y) const { return {a_ > y.a_ ? a_ : y.a_, b_ > y.b_ ? b_ : y.b_}; }
  /// Per lane: `this >= 0 ? yes : no`.
  PortablePair if_nonnegative(PortablePair yes, PortablePair no) const {
    return {a_ >= 0 ? yes.a_ : no.a_, b_ >= 0 ? yes.b_ : no.b_};
  }
  /// Per lane: `x <= y ? this : NaN`.
  PortablePair nan_unless_le(PortablePair x, PortablePair y) const {
    constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
    return {x.a_ <= y.a_ ? a_ : kNan, x.b_ <= y.b_ ? b_ : kNan};
  }
  bool any_nan(PortablePair y) const { return std::isunordered(a_, y.a_) || std::isunordered(b_, y.b_); }
  bool all_le(PortablePair y) const { return a_ <= y.a_ && b_ <= y.b_; }
  bool all_lt(PortablePair y) const { return a_ < y.a_ && b_ < y.b_; }
  bool all_eq(PortablePair y) const { return a_ == y.a_ && b_ == y.b_; }

 private:
  double a_, b_;
};

#if !defined(SUBDEF_PORTABLE_INTERVALS) && defined(__SSE2__)

class Pair {
 public:
  Pair(double first, double second) : v_(_mm_set_pd(second, first)) {}

  double first() const { return _mm_cvtsd_f64(v_); }
  double second() const { return _mm_cvtsd_f64(_mm_unpackhi_pd(v_, v_)); }
  Pair swapped() const { return _mm_shuffle_pd(v_, v_, 1); }
  Pair firsts() const { return _mm_unpacklo_pd(v_, v_); }
  Pair seconds() const { return _mm_unpackhi_pd(v_, v_); }
  Pair operator-() const { return _mm_xor_pd(v_, _mm_set1_pd(-0.0)); }
  Pair operator+(Pair y) const { return pin(_mm_add_pd(pin(v_), y.v_)); }
  Pair operator*(Pair y) const { return pin(_mm_mul_pd(pin(v_), y.v_)); }
  Pair operator/(Pair y) const { return pin(_mm_div_pd(pin(v_), y.v_)); }
  Pair min(Pair y) const { return _mm_min_pd(v_, y.v_); }
  Pair max(Pair y) const { return _mm_max_pd(v_, y.v_); }
  Pair if_nonnegative(Pair yes, Pair no) const {
    const __m128d mask = _mm_cmpge_pd(v_, _mm_setzero_pd());
    return _mm_or_pd(_mm_and_pd(mask, yes.v_), _mm_andnot_pd(mask, no.v_));
  }
  Pair nan_unless_le(Pair x, Pair y) const { return _mm_or_pd(v_, _mm_cmpnle_pd(x.v_, y.v_)); }
  bool any_nan(Pair y) const { return _mm_movemask_pd(_mm_cmpunord_pd(v_, y.v_)) != 0; }
  bool all_le(Pair y) const { return _mm_movemask_pd(_mm_cmple_pd(v_, y.v_)) == 3; }
  bool all_lt(Pair y) const { return _mm_movemask_pd(_mm_cmplt_pd(v_, y.v_)) == 3; }
  bool all_eq(Pair y) const { return _mm_movemask_pd(_mm_cmpeq_pd(v_, y.v_)) == 3; }

 private:
  Pair(__m128d v) : v_(v) {}
  [[gnu::always_inline]] static __m128d pin(__m128d v) {
    asm volatile("" : "+x"(v));
    return v;
  }

  __m128d v_;
};

#elif !defined(SUBDEF_PORTABLE_INTERVALS) && defined(__aarch64__)

class Pair {
 public:
  Pair(double first, double second) : v_(vcombine_f64(vdup_n_f64(first), vdup_n_f64(second))) {}

  double first() const { return vgetq_lane_f64(v_, 0); }
  double second() const { return vgetq_lane_f64(v_, 1); }
  Pair swapped() const { return vextq_f64(v_, v_, 1); }
  Pair firsts() const { return vdupq_laneq_f64(v_, 0); }
  Pair seconds() const { return vdupq_laneq_f64(v_, 1); }
  Pair operator-() const { return vnegq_f64(v_); }
  Pair operator+(Pair y) const { return pin(vaddq_f64(pin(v_), y.v_)); }
  Pair operator*(Pair y) const { return pin(vmulq_f64(pin(v_), y.v_)); }
  Pair operator/(Pair y) const { return pin(vdivq_f64(pin(v_), y.v_)); }
  Pair min(Pair y) const { return vminq_f64(v_, y.v_); }
  Pair max(Pair y) const { return vmaxq_f64(v_, y.v_); }
  Pair if_nonnegative(Pair yes, Pair no) const { return vbslq_f64(vcgezq_f64(v_), yes.v_, no.v_); }
  Pair nan_unless_le(Pair x, Pair y) const {
    return vbslq_f64(vcleq_f64(x.v_, y.v_), v_, vdupq_n_f64(std::numeric_limits<double>::quiet_NaN()));
  }
  bool any_nan(Pair y) const { return !all(vandq_u64(vceqq_f64(v_, v_), vceqq_f64(y.v_, y.v_))); }
  bool all_le(Pair y) const { return all(vcleq_f64(v_, y.v_)); }
  bool all_lt(Pair y) const { return all(vcltq_f64(v_, y.v_)); }
  bool all_eq(Pair y) const { return all(vceqq_f64(v_, y.v_)); }

 private:
  Pair(float64x2_t v) : v_(v) {}
  static bool all(uint64x2_t mask) { return vminvq_u32(vreinterpretq_u32_u64(mask)) != 0; }
  [[gnu::always_inline]] static float64x2_t pin(float64x2_t v) {
    asm volatile("" : "+w"(v));
    return v;
  }

  float64x2_t v_;
};

#else

using Pair = PortablePair;

#endif

}  // namespace subdef::interval
