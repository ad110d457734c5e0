#include "discrete/arithmetic/arithmetic.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "discrete/harness.hpp"

namespace subdef::testing {
namespace {

using discrete::Sum;
using kernel::Lit;
using kernel::View;
using kernel::Wide;

/// Its coefficients are sometimes so large that the sum passes 64 bits.
Sum random_sum(Trial& t) {
  const std::int64_t scale = t.chance(15) ? std::int64_t{1} << 61 : 1, reach = t.chance(40) ? 1 : 3;
  const auto coefficient = [&] { return t.number(-reach, reach) * scale + (scale > 1 ? t.number(0, 1) : 0); };
  Sum sum{{}, {}, Wide{t.number(-4, 4)} * scale};
  for (std::int64_t i = t.number(0, 3); i > 0; --i) sum.integers.push_back({coefficient(), t.view(-2, 3)});
  for (std::int64_t i = t.chance(50) ? t.number(0, 5) : 0; i > 0; --i)
    sum.booleans.push_back({coefficient(), t.literal()});
  return sum;
}

Wide value_of(const Sum& sum, const Point& p) {
  Wide total = sum.constant;
  for (const kernel::Term& term : sum.integers) total += Wide{term.coefficient} * p(term.view);
  for (const discrete::BooleanTerm& term : sum.booleans) total += p(term.literal) ? term.coefficient : 0;
  return total;
}

void check_linear(void (discrete::Arithmetic::*post)(Sum, Lit), bool (*holds)(Wide)) {
  for_each_trial(200, [&](Trial& t) {
    const Lit condition = t.chance(50) ? t.literal() : kernel::kTrue;
    const Sum sum = random_sum(t);
    (t.arithmetic.*post)(sum, condition);
    t.check([&](const Point& p) { return !p(condition) || holds(value_of(sum, p)); });
  });
}

TEST(Linear, InequalityAgreesWithEnumeration) {
  check_linear(&discrete::Arithmetic::post_at_most_zero, [](Wide sum) { return sum <= 0; });
}

TEST(Linear, EquationAgreesWithEnumeration) {
  check_linear(&discrete::Arithmetic::post_zero, [](Wide sum) { return sum == 0; });
}

TEST(Linear, DisequalityAgreesWithEnumeration) {
  check_linear(&discrete::Arithmetic::post_nonzero, [](Wide sum) { return sum != 0; });
}

TEST(Precedences, AgreeWithEnumeration) {
  struct Precedence {
    View x;
    std::int64_t gap;
    View y;
    Lit condition;
  };
  for_each_trial(100, [](Trial& t) {
    const Views xs = t.views(3, -2, 3);
    const auto any = [&] { return t.chance(85) ? xs[t.number(0, 2)] : -xs[t.number(0, 2)]; };
    std::vector<Precedence> all(t.number(1, 4));
    for (Precedence& each : all) each = {any(), t.number(-2, 2), any(), t.chance(60) ? t.literal() : kernel::kTrue};
    for (const Precedence& each : all) t.arithmetic.post_precedence(each.x, each.gap, each.y, each.condition);
    t.check([&](const Point& p) {
      return std::all_of(all.begin(), all.end(),
                         [&](const Precedence& e) { return !p(e.condition) || p(e.x) + e.gap <= p(e.y); });
    });
  });
}

TEST(Maximum, AgreesWithEnumeration) {
  for_each_trial(100, [](Trial& t) {
    const View z = t.view(-2, 3);
    const Views xs = t.views(t.number(1, 4), -2, 2);
    t.arithmetic.post_maximum(z, xs);
    t.check([&](const Point& p) {
      const Values values = p(xs);
      return p(z) == *std::max_element(values.begin(), values.end());
    });
  });
}

TEST(Product, AgreesWithEnumeration) {
  for_each_trial(150, [](Trial& t) {
    const View x = t.view(t.number(-4, 0), t.number(1, 4)), y = t.view(t.number(-4, 0), t.number(1, 4)),
               z = t.view(-12, 12);
    discrete::post_product(t.solver, z, x, y);
    t.check([&](const Point& p) { return p(z) == p(x) * p(y); });
  });
}

std::int64_t power(std::int64_t base, std::int64_t exponent) {
  std::int64_t result = 1;
  for (std::int64_t i = 0; i < std::abs(exponent); ++i) result *= base;
  return exponent >= 0 || result == 0 ? result : 1 / result;
}

TEST(Power, OfAConstantExponentAgreesWithEnumeration) {
  for_each_trial(60, [](Trial& t) {
    const std::int64_t exponent = t.number(1, 4);
    const View x = t.view(exponent % 2 == 0 ? 0 : -3, 4), z = t.view(-30, 30);
    discrete::post_monotone_power(t.solver, z, x, exponent);
    t.check([&](const Point& p) { return p(z) == power(p(x), exponent); });
  });
}

TEST(Power, AgreesWithEnumeration) {
  for_each_trial(60, [](Trial& t) {
    const View x = t.view(-3, 3), y = t.view(-2, 3), z = t.view(-10, 28);
    discrete::post_power(t.solver, z, x, y);
    t.check([&](const Point& p) { return p(z) == power(p(x), p(y)); });
  });
}

std::vector<Lit> choices_of(Trial& t, View index, std::int64_t count) {
  std::vector<Lit> choices;
  t.solver.encode_values(index);
  for (std::int64_t i = 0; i < count; ++i) choices.push_back(t.solver.equals(index, i));
  return choices;
}

TEST(Element, AgreesWithEnumeration) {
  for_each_trial(120, [](Trial& t) {
    const std::int64_t count = t.number(1, 4);
    const View index = t.view(0, count - 1), z = t.view(-1, 3);
    const Views items = t.views(count, 0, 3);
    if (t.chance(50)) t.solver.encode_values(z);
    discrete::post_element(t.solver, z, choices_of(t, index, count), items);
    t.check([&](const Point& p) { return p(z) == p(items[p(index)]); });
  });
}

TEST(Lookup, AgreesWithEnumeration) {
  for_each_trial(100, [](Trial& t) {
    const std::int64_t count = t.number(1, 9);
    const View index = t.view(0, count - 1), z = t.view(-3, 6);
    const Values items = t.numbers(count, -4, 6);
    discrete::post_lookup(t.solver, z, choices_of(t, index, count), items);
    t.check([&](const Point& p) { return p(z) == items[p(index)]; });
  });
}

TEST(Membership, AgreesWithEnumeration) {
  for_each_trial(100, [](Trial& t) {
    const View x = t.view(-5, 5);
    const Lit truth = t.literal();
    const auto values = domain::IntSet::of_values(t.numbers(t.number(0, 9), -6, 6));
    const Lit is_in = discrete::membership(t.solver, x, values);
    t.solver.add_clause({~is_in, truth});
    t.solver.add_clause({is_in, ~truth});
    t.check([&](const Point& p) { return p(truth) == values.contains(p(x)); });
  });
}

TEST(UsersFilter, AgreesWithEnumeration) {
  const std::function<bool(std::span<Range>)> less = [](std::span<Range> x) {
    x[0].upper = std::min(x[0].upper, x[1].upper - 1);
    x[1].lower = std::max(x[1].lower, x[0].lower + 1);
    return x[0].lower <= x[0].upper && x[1].lower <= x[1].upper;
  };
  for_each_trial(60, [&](Trial& t) {
    const Views xs = t.views(2, -2, 3);
    const Lit condition = t.literal();
    const bool truth = t.chance(50);
    discrete::post_filter(t.solver, less, xs, condition, truth);
    t.check([&](const Point& p) { return !p(condition) || (p(xs[0]) < p(xs[1])) == truth; });
  });
}

}  // namespace
}  // namespace subdef::testing
