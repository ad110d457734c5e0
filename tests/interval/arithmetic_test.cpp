#include <cfenv>

#include "oracle.hpp"

namespace subdef::interval {
namespace {

Interval by_corners(BinaryOracle f, Interval x, Interval y) {
  Interval result = Interval::empty();
  for (const double a : {x.lower(), x.upper()}) {
    for (const double b : {y.lower(), y.upper()}) result = hull(result, tightest(f, a, b));
  }
  return result;
}

TEST(Arithmetic, IsTightestOnBoundedIntervalsAndSoundOnAll) {
  const RoundUp up;
  Samples samples;
  const std::pair<Interval (*)(Interval, Interval), BinaryOracle> operations[] = {
      {[](Interval x, Interval y) { return x + y; }, mpfr_add},
      {[](Interval x, Interval y) { return x - y; }, mpfr_sub},
      {[](Interval x, Interval y) { return x * y; }, mpfr_mul},
      {[](Interval x, Interval y) { return x / y; }, mpfr_div},
      {min, mpfr_min},
      {max, mpfr_max}};
  for (int i = 0; i < cases(10000); ++i) {
    const double a = samples.number(), b = samples.number();
    const Interval x = samples.around(a), y = samples.around(b);
    for (const auto& [operation, oracle] : operations) {
      const Interval result = operation(x, y);
      ASSERT_TRUE(result.contains(tightest(oracle, a, b))) << hex(a) << " " << hex(b);
      if (x.is_bounded() && y.is_bounded() && !(oracle == mpfr_div && y.contains_zero())) {
        ASSERT_EQ(result, by_corners(oracle, x, y));
      }
      ASSERT_TRUE(operation(x, Interval::empty()).is_empty() && operation(Interval::empty(), y).is_empty());
    }
    ASSERT_EQ(a * y, Interval(a) * y);
    ASSERT_EQ(intersect(x, y), Interval(std::max(x.lower(), y.lower()), std::min(x.upper(), y.upper())));
    ASSERT_EQ(x.intersects(y), !intersect(x, y).is_empty());
    ASSERT_TRUE(x.contains(x.mid()) && std::isfinite(x.mid()));
  }
}

TEST(Arithmetic, TreatsInfinityAsABoundAndZeroAsANumber) {
  const RoundUp up;
  EXPECT_EQ(Interval(0) * Interval::entire(), Interval(0));
  EXPECT_EQ(0.0 * Interval::entire(), Interval(0));
  EXPECT_EQ(Interval(-0.0, 2) * Interval::at_least(1), Interval::nonnegative());
  EXPECT_EQ(Interval(1, 2) / Interval(0), Interval::empty());
  EXPECT_EQ(Interval(1, 2) / Interval(-0.0, 4), Interval::at_least(0.25));
  EXPECT_EQ(Interval(1, 2) / Interval(-4, 0), Interval::at_most(-0.25));
  EXPECT_EQ(Interval(0) / Interval(-1, 1), Interval(0));
  EXPECT_EQ(Interval::at_least(1) / Interval::at_least(1), Interval::nonnegative());
  EXPECT_EQ(Interval(kMaxDouble) + Interval(kMaxDouble), Interval::at_least(kMaxDouble));
}

TEST(Interval, NeverTurnsAnOverflowIntoAProof) {
  const RoundUp up;
  EXPECT_TRUE(Interval(kInfinity).is_entire());
  EXPECT_TRUE(Interval(std::nan("")).is_entire());
  EXPECT_TRUE((kInfinity * Interval(1, 2)).is_entire());
  EXPECT_EQ(Interval(std::nan(""), 1), Interval::at_most(1));
  EXPECT_TRUE(Interval(kInfinity, kInfinity).is_empty());
  EXPECT_TRUE(Interval(2, 1).is_empty());
  EXPECT_TRUE(Interval(Interval::empty().range()).is_empty());
  EXPECT_EQ(Interval::of_integer((std::int64_t{1} << 53) + 1), Interval(0x1p53, 0x1p53 + 2));
  EXPECT_EQ(Interval::of_integer(INT64_MAX), Interval(next_down(0x1p63), 0x1p63));
  EXPECT_FALSE(std::signbit(Interval().range().lower));
}

TEST(Pair, VectorRegistersAgreeWithThePortableDefinition) {
  const RoundUp up;
  Samples samples;
  const auto results = [](auto x, auto y) {
    std::vector<double> all{1.0 * x.any_nan(y), 1.0 * x.all_le(y), 1.0 * x.all_lt(y), 1.0 * x.all_eq(y)};
    for (const auto pair : {x + y, x * y, x / y, -x, x.min(y), x.max(y), x.swapped(), x.firsts(), x.seconds(),
                            x.if_nonnegative(y, -y), x.nan_unless_le(x, y)}) {
      for (const double lane : {pair.first(), pair.second()}) all.push_back(std::isnan(lane) ? 12345 : lane);
    }
    return all;
  };
  for (int i = 0; i < cases(5000); ++i) {
    const Pair x = samples.around(samples.number()).lanes();
    const Pair y = (i % 50 == 0 ? Interval::empty() : samples.around(samples.number())).lanes();
    ASSERT_EQ(results(x, y), results(PortablePair(x.first(), x.second()), PortablePair(y.first(), y.second())));
  }
}

TEST(Rounding, GuardsNestAndRestoreTheCallersMode) {
  for (const int mode : {FE_DOWNWARD, FE_TOWARDZERO, FE_UPWARD, FE_TONEAREST}) {
    std::fesetround(mode);
    Interval third;
    {
      const RoundUp up;
      {
        const RoundNearest nearest;
        EXPECT_FALSE(is_rounding_up());
      }
      EXPECT_TRUE(is_rounding_up());
      third = Interval(1) / Interval(3);
    }
    EXPECT_EQ(std::fegetround(), mode);
    EXPECT_EQ(third, Interval(0x1.5555555555555p-2, 0x1.5555555555556p-2));
  }
}

#if defined(__SSE2__)
TEST(Rounding, KeepsSubnormalsForACallerThatFlushesThem) {
  const unsigned usual = __builtin_ia32_stmxcsr(), flushing = usual | 0x8040;
  __builtin_ia32_ldmxcsr(flushing);
  Interval product;
  {
    const RoundUp up;
    product = Interval(0x1p-1000) * Interval(0x1p-70);
  }
  const unsigned after = __builtin_ia32_stmxcsr();
  __builtin_ia32_ldmxcsr(usual);
  EXPECT_EQ(after, flushing);
  EXPECT_EQ(product, Interval(0x1p-1070));
}
#endif

}  // namespace
}  // namespace subdef::interval
