#include "model/rational.hpp"

#include <gtest/gtest.h>
#include <mpfr.h>

#include <cfloat>
#include <random>

namespace subdef::model {
namespace {

double rounded_by_mpfr(const mpq_class& value, mpfr_rnd_t direction) {
  mpfr_t x;
  mpfr_init2(x, 53);
  mpfr_set_q(x, value.get_mpq_t(), direction);
  const double result = mpfr_get_d(x, direction);
  mpfr_clear(x);
  return result;
}

TEST(Rational, EnclosuresAreTheTightest) {
  std::mt19937_64 random(1);
  for (int i = 0; i < 20000; ++i) {
    const std::string text = (i % 2 == 0 ? "-" : "") + std::to_string(random() >> random() % 64) + "e" +
                             std::to_string(static_cast<int>(random() % 700) - 360);
    const mpq_class value = *parse_rational(text);
    ASSERT_EQ(enclose(value), (Range{rounded_by_mpfr(value, MPFR_RNDD), rounded_by_mpfr(value, MPFR_RNDU)})) << text;
  }
  for (const double exact : {DBL_MAX, DBL_MIN, DBL_TRUE_MIN, 1.0, -0.5})
    EXPECT_EQ(enclose(exact), (Range{exact, exact}));
}

TEST(Rational, ReadsEveryWayToWriteANumber) {
  EXPECT_EQ(*parse_rational("0.1"), mpq_class(1, 10));
  EXPECT_EQ(*parse_rational("-1.5E+2"), -150);
  EXPECT_EQ(*parse_rational(".5"), mpq_class(1, 2));
  EXPECT_EQ(*parse_rational("010."), 10);
  EXPECT_EQ(*parse_rational("0x1.8p+1"), 3);
  for (const char* bad : {"", ".", "1e", "1.2.3", "0x", "1e999999999", "1 ", "e5", "--1"})
    EXPECT_FALSE(parse_rational(bad)) << bad;
}

TEST(Rational, SimplestFractionHasTheLeastDenominator) {
  std::mt19937 random(2);
  for (int i = 0; i < 2000; ++i) {
    const double lower = std::uniform_real_distribution(-5.0, 5.0)(random);
    const Range range{lower, lower + 0.01};
    const mpq_class found = simplest_in(range);
    ASSERT_TRUE(found >= range.lower && found <= range.upper);
    for (long denominator = 1; denominator < found.get_den(); ++denominator) {
      ASSERT_GT(std::ceil(range.lower * denominator), range.upper * denominator);
    }
  }
}

}  // namespace
}  // namespace subdef::model
