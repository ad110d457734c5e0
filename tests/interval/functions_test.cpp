#include "oracle.hpp"

namespace subdef::interval {
namespace {

struct Function {
  const char* name;
  Interval (*forward)(Interval);
  Interval (*reverse)(Interval, Interval);
  UnaryOracle oracle;
  double ulps;  ///< as functions.hpp states
};

int oracle_sign(mpfr_ptr out, mpfr_srcptr x, mpfr_rnd_t mode) { return mpfr_set_si(out, mpfr_sgn(x), mode); }

const Function kFunctions[] = {{"abs", abs, abs_reverse, mpfr_abs, 0},
                               {"sign", sign, sign_reverse, oracle_sign, 0},
                               {"floor", floor, floor_reverse, mpfr_rint_floor, 0},
                               {"ceil", ceil, ceil_reverse, mpfr_rint_ceil, 0},
                               {"sqr", sqr, sqr_reverse, mpfr_sqr, 0},
                               {"sqrt", sqrt, sqrt_reverse, mpfr_sqrt, 0},
                               {"exp", exp, exp_reverse, mpfr_exp, 2},
                               {"ln", ln, ln_reverse, mpfr_log, 2},
                               {"log2", log2, log2_reverse, mpfr_log2, 2},
                               {"log10", log10, log10_reverse, mpfr_log10, 2},
                               {"sin", sin, sin_reverse, mpfr_sin, 2},
                               {"cos", cos, cos_reverse, mpfr_cos, 2},
                               {"tan", tan, tan_reverse, mpfr_tan, 8},
                               {"cot", cot, cot_reverse, mpfr_cot, 8},
                               {"asin", asin, asin_reverse, mpfr_asin, 8},
                               {"acos", acos, acos_reverse, mpfr_acos, 8},
                               {"atan", atan, atan_reverse, mpfr_atan, 8},
                               {"sinh", sinh, sinh_reverse, mpfr_sinh, 2},
                               {"cosh", cosh, cosh_reverse, mpfr_cosh, 2},
                               {"tanh", tanh, tanh_reverse, mpfr_tanh, 8},
                               {"asinh", asinh, asinh_reverse, mpfr_asinh, 8},
                               {"acosh", acosh, acosh_reverse, mpfr_acosh, 8},
                               {"atanh", atanh, atanh_reverse, mpfr_atanh, 8}};

void PrintTo(const Function& function, std::ostream* out) { *out << function.name; }

class Unary : public testing::TestWithParam<Function> {};
INSTANTIATE_TEST_SUITE_P(All, Unary, testing::ValuesIn(kFunctions));

TEST_P(Unary, EnclosesWithinItsBoundAndItsReverseKeepsEverySolution) {
  const RoundUp up;
  const Function& f = GetParam();
  Samples samples;
  for (int i = 0; i < cases(4000); ++i) {
    const double x = samples.number();
    const Interval exact = tightest(f.oracle, x), found = f.forward(Interval(x)), wide = samples.around(x);
    ASSERT_EQ(found.is_empty(), exact.is_empty()) << hex(x);
    if (exact.is_empty()) continue;
    ASSERT_TRUE(found.contains(exact)) << hex(x);
    ASSERT_LE(excess(found, exact), f.ulps) << hex(x);
    ASSERT_TRUE(f.forward(wide).contains(exact)) << hex(x) << " in " << testing::PrintToString(wide);
    for (const Interval result : {exact, hull(exact, samples.around(exact.mid()))}) {
      const Interval kept = f.reverse(result, wide);
      ASSERT_TRUE(kept.contains(x) && wide.contains(kept)) << hex(x) << " in " << testing::PrintToString(wide);
    }
  }
  EXPECT_TRUE(f.forward(Interval::empty()).is_empty());
  EXPECT_TRUE(f.reverse(Interval::empty(), Interval::entire()).is_empty());
  EXPECT_TRUE(f.reverse(Interval::entire(), Interval::empty()).is_empty());
}

TEST_P(Unary, ReverseRecoversAnOrdinaryArgument) {
  const RoundUp up;
  const Function& f = GetParam();
  if (f.forward(Interval(0.25, 0.75)).is_point()) return;  // a step function
  const double x = f.oracle == mpfr_acosh ? 1.5 : 0.5;
  EXPECT_LE(excess(f.reverse(tightest(f.oracle, x), Interval(x - 0.25, x + 0.25)), Interval(x)), 16);
}

TEST(Functions, AreExactAtExactPoints) {
  const RoundUp up;
  const Interval zero(0), one(1);
  for (const Interval value : {ln(one), sin(zero), tan(zero), asin(zero), acos(one), atan(zero), sinh(zero), tanh(zero),
                               asinh(zero), acosh(one), atanh(zero), atan2(zero, one), log10(one), log2(one)}) {
    EXPECT_EQ(value, zero);
  }
  for (const Interval value : {exp(zero), cos(zero), cosh(zero), pow(one, Interval(0.3)), power(zero, 0)})
    EXPECT_EQ(value, one);
  for (const Interval value : {sqrt(Interval(9)), log2(Interval(8)), log10(Interval(1000)), root(Interval(27), 3),
                               root(Interval(59049), 10), pow(Interval(9), Interval(0.5))}) {
    EXPECT_EQ(value, Interval(3));
  }
  EXPECT_EQ(power(Interval(-3), 21), Interval(-10460353203.0));
}

TEST(Functions, FindExtremesAndPolesAndNothingElse) {
  const RoundUp up;
  EXPECT_EQ(sin(Interval(1, 2)).upper(), 1);
  EXPECT_LT(sin(Interval(2, 7)).upper(), 0.91);
  EXPECT_EQ(cos(Interval(-4, -3)).lower(), -1);
  EXPECT_TRUE(tan(half_pi()).is_entire());
  EXPECT_TRUE(tan(Interval(-half_pi().lower(), half_pi().lower())).is_bounded());
  EXPECT_TRUE(cot(pi()).is_entire());
  EXPECT_EQ(cot(Interval(0, 1)).upper(), kInfinity);
  EXPECT_GT(cot(Interval(0, 1)).lower(), 0.64);
  EXPECT_EQ(atan2(Interval(-1, 0), Interval(-1)), hull(-pi(), pi()));
  EXPECT_TRUE(atan2(Interval(0), Interval(0)).is_empty());
  EXPECT_TRUE(pow(Interval(0), Interval(-1, 0)).is_empty());
  EXPECT_TRUE(ln(Interval(-1, 0)).is_empty());
  EXPECT_TRUE(pi().contains(tightest(mpfr_acos, -1)) && ln2().contains(tightest(mpfr_log, 2)) &&
              ln10().contains(tightest(mpfr_log, 10)));
}

TEST(Functions, PowersAndRootsKeepTheirBounds) {
  const RoundUp up;
  Samples samples;
  for (int i = 0; i < cases(10000); ++i) {
    const double x = samples.number();
    const std::int64_t n = i % 8 == 0 ? samples.integer(-900, 900) : samples.integer(-10, 10);
    const Interval exact = tightest(mpfr_pow, x, static_cast<double>(n)), found = power(Interval(x), n),
                   wide = samples.around(x);
    ASSERT_EQ(found.is_empty(), exact.is_empty());
    if (exact.is_empty()) continue;
    ASSERT_TRUE(found.contains(exact) && power(wide, n).contains(exact)) << hex(x) << " " << n;
    ASSERT_LE(excess(found, exact), std::abs(n) <= 8 ? 2 * std::abs(n) : 3) << hex(x) << " " << n;
    ASSERT_TRUE(power_reverse(exact, n, wide).contains(x)) << hex(x) << " " << n;
    if (n < 1) continue;
    const Interval exact_root = tightest(
        [n](mpfr_ptr out, mpfr_srcptr a, mpfr_srcptr, mpfr_rnd_t mode) { mpfr_rootn_ui(out, a, n, mode); }, x, 0);
    ASSERT_TRUE(root(wide, n).contains(exact_root) && root(Interval(x), n).contains(exact_root)) << hex(x) << " " << n;
    ASSERT_TRUE(exact_root.is_empty() || excess(root(Interval(x), n), exact_root) <= 2) << hex(x) << " " << n;
  }
}

TEST(Functions, OfTwoArgumentsKeepTheirBoundsAndEverySolution) {
  const RoundUp up;
  Samples samples;
  for (int i = 0; i < cases(10000); ++i) {
    const double a = samples.number(), b = samples.number();
    const Interval x = samples.around(a), y = samples.around(b);
    SCOPED_TRACE(hex(a) + " " + hex(b) + " in " + testing::PrintToString(std::pair(x, y)));
    if (a > 0 || (a == 0 && b > 0)) {
      const Interval exact = tightest(mpfr_pow, std::fabs(a), b), found = pow(Interval(a), Interval(b));
      ASSERT_TRUE(found.contains(exact) && pow(x, y).contains(exact));
      ASSERT_LE(excess(found, exact), 2 + std::min(std::fabs(b) / 1000, 100.0));
      ASSERT_TRUE(pow_base_reverse(exact, y, x).contains(a) && pow_exponent_reverse(exact, x, y).contains(b));
    }
    if (a != 0 || b != 0) {
      const Interval exact = tightest(mpfr_atan2, a == 0 ? 0 : a, b), found = atan2(Interval(a), Interval(b));
      ASSERT_TRUE(found.contains(exact) && atan2(x, y).contains(exact));
      ASSERT_LE(excess(found, exact), 8);
      ASSERT_TRUE(atan2_y_reverse(exact, y, x).contains(a) && atan2_x_reverse(exact, x, y).contains(b));
    }
    ASSERT_TRUE(mul_reverse(tightest(mpfr_mul, a, b), y, x).contains(a));
    ASSERT_TRUE(min_reverse(Interval(std::min(a, b)), y, x).contains(a) &&
                max_reverse(Interval(std::max(a, b)), y, x).contains(a));
    const Interval ratio = tightest(mpfr_div, a, b);
    ASSERT_TRUE(b == 0 || (dividend_reverse(ratio, y, x).contains(a) && divisor_reverse(ratio, x, y).contains(b)));
  }
}

TEST(Functions, OfIntegersAgreeWithEnumeration) {
  const RoundUp up;
  Samples samples;
  for (int i = 0; i < cases(5000); ++i) {
    const auto a = static_cast<int>(samples.integer(-9, 9)), b = static_cast<int>(samples.integer(-5, 5));
    const Interval x = integers_in(samples.around(a)), y = integers_in(samples.around(b));
    if (b != 0) {
      const int whole = a / b;
      ASSERT_TRUE(quotient(x, y).contains(whole) && remainder(x, y).contains(a % b));
      ASSERT_EQ(remainder(Interval(a), Interval(b)), Interval(a % b));
    }
    int raised = 1;
    for (int k = 0; k < std::abs(b); ++k) raised *= a;
    if (b < 0 && a == 0) continue;
    raised = b < 0 ? 1 / raised : raised;
    ASSERT_TRUE(int_pow(x, y).contains(raised)) << a << " " << b;
  }
}

TEST(Reverse, KeepsGaps) {
  const RoundUp up;
  const Pieces quotients = mul_reverse_pieces(Interval(1), Interval(-2, 4), Interval(-9, 9));
  EXPECT_EQ(quotients.low, Interval(-9, -0.5));
  EXPECT_EQ(quotients.high, Interval(0.25, 9));
  const Pieces roots = power_reverse_pieces(Interval(16, 81), 4, Interval::entire());
  EXPECT_EQ(roots.low, Interval(-3, -2));
  EXPECT_EQ(roots.high, Interval(2, 3));

  std::vector<Interval> pieces;
  EXPECT_TRUE(periodic_reverse_pieces(Periodic::sin, Interval(0), Interval(-7, 7), 5, pieces));
  ASSERT_EQ(pieces.size(), 5);
  for (int n = -2; n <= 2; ++n) EXPECT_EQ(pieces[n + 2], n * pi());
  pieces.clear();
  EXPECT_FALSE(periodic_reverse_pieces(Periodic::cos, Interval(0.5, 1), Interval(0, 1e9), 3, pieces));
  ASSERT_EQ(pieces.size(), 3);
  EXPECT_GT(pieces[2].upper(), 1e9 - 7);
}

}  // namespace
}  // namespace subdef::interval
