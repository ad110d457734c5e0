#include "interval/decimal.hpp"

#include "oracle.hpp"

namespace subdef::interval {
namespace {

TEST(Decimal, RoundsOutwardAndDropsNeedlessDigits) {
  EXPECT_EQ(format(Interval(0.1), 17), "[0.1, 0.10000000000000001]");
  EXPECT_EQ(format(Interval(-2.0 / 3), 3), "[-0.667, -0.666]");
  EXPECT_EQ(format(Interval(999.99), 3), "[999, 1000]");
  EXPECT_EQ(format(Interval(0x1p-30, 0x1p100), 2), "[9.3e-10, 1.3e+30]");
  EXPECT_EQ(format(Interval(0x1p-13, 12.5), 3), "[0.000122, 12.5]");
  EXPECT_EQ(format(Interval::at_least(-0.0)), "[0, inf]");
  EXPECT_EQ(format(Interval::empty()), "empty");
}

TEST(Decimal, ParsesToTheTightestDoubles) {
  EXPECT_EQ(parse("0.1"), Interval(next_down(0.1), 0.1));
  EXPECT_EQ(parse("-0x1.8p+1"), Interval(-3));
  EXPECT_EQ(parse("1e400"), Interval::at_least(kMaxDouble));
  EXPECT_EQ(parse("1e-99999999999999999999"), Interval(0, next_up(0)));
  for (const char* text : {"", " 1", "1,5", "nan", "inf", "1e", "--1", "abc", "."}) EXPECT_FALSE(parse(text)) << text;
}

TEST(Decimal, WhatIsWrittenReadsBackOnTheSafeSide) {
  const RoundUp up;
  Samples samples;
  for (int i = 0; i < cases(3000); ++i) {
    const double x = samples.number();
    const auto digits = static_cast<int>(samples.integer(1, 20));
    const Interval below = parse(format_down(x, digits)).value(), above = parse(format_up(x, digits)).value();
    ASSERT_TRUE(below.upper() <= x && x <= above.lower()) << hex(x) << " " << digits;
    ASSERT_TRUE(digits < 18 || excess(hull(below, above), Interval(x)) <= 1) << hex(x);
  }
}

}  // namespace
}  // namespace subdef::interval
