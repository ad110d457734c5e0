// Products and quotients of a draft. They are flattened to monomials, so that equal ones meet however they are written.
#include "nonlinear/reformulation/draft.hpp"

namespace subdef::nonlinear {
namespace {

/// Multiplying out shares products, shows convexity and linearises Booleans exactly, and makes more columns.
constexpr std::size_t kMostExpandedProducts = 16;

}  // namespace

/// Whether the column is a quotient with this divisor, or a curve of one.
bool Draft::is_over(int column, int divisor) const {
  const Term* term = term_of(column);
  if (term != nullptr && term->kind == Term::Kind::curve) term = term_of(term->x);
  return term != nullptr && term->is_quotient() && term->y == divisor;
}

bool Draft::should_expand(const Sum& a, const Sum& b) const {
  if (is_constant(a) || is_constant(b) || (a.entries.size() == 1 && b.entries.size() == 1)) return true;
  const auto is_flat = [&](const Sum& sum) {
    return sum.entries.size() == 1 || std::ranges::all_of(sum.entries, [&](const auto& entry) {
             return term_of(entry.index) == nullptr || columns[entry.index].is_constant;
           });
  };
  return a.entries.size() * b.entries.size() <= kMostExpandedProducts && is_flat(a) && is_flat(b);
}

Sum Draft::distribute(const Sum& a, const Sum& b) {
  Sum result = a * b.constant;
  result.append({b.entries}, a.constant);
  for (const auto& [x, of_x] : a.entries) {
    for (const auto& [y, of_y] : b.entries) result.append(product(x, y, 1), of_x * of_y);
  }
  return result.tidy();
}

Sum Draft::multiply(const Sum& a, const Sum& b) {
  if (a.is_number() || b.is_number()) return a.is_number() ? b * a.constant : a * b.constant;
  const Fraction ratio = b.entries[0].value / a.entries[0].value;
  if (const Sum rest = b - a * ratio; rest.is_number() && !(a.is_single() || b.is_single())) {
    const Sum half = Sum::number(rest.constant / ratio / 2);  // the square is completed
    return (power(a + half, 2) - Sum::number(half.constant * half.constant)) * ratio;
  }
  for (const auto& [factor, other] : {std::pair(&a, &b), std::pair(&b, &a)}) {
    const std::optional<int> divisor = known_column(*factor);
    if (divisor &&
        std::ranges::any_of(other->entries, [&](const auto& entry) { return is_over(entry.index, *divisor); }))
      return distribute({{as_multiple(*factor)}}, *other);
  }
  return should_expand(a, b) ? distribute(a, b) : distribute({{as_multiple(a)}}, {{as_multiple(b)}});
}

Sum Draft::divide(const Sum& a, const Sum& b) {
  if (b.is_number() && b.constant.is_zero()) throw Unsupported{};
  if (a.is_number() || is_constant(b)) return multiply(a, power(b, -1));
  const Fraction ratio = a.entries[0].value / b.entries[0].value;
  if (const Sum rest = a - b * ratio; rest.is_number()) return Sum::number(ratio) + power(b, -1) * rest.constant;
  const auto [dividend, above] = as_multiple(a);
  const auto [divisor, below] = as_multiple(b);
  return product(dividend, divisor, -1) * (above / below);
}

Monomial Draft::monomial_of(int column) const {
  return columns[column].monomial.empty() ? Monomial{{column, 1}} : columns[column].monomial;
}

/// x * abs(x), x * ln(x), x * ln(x / y) and y * curve(x / y), where `a` is the first factor.
std::optional<Sum> Draft::special_product(int a, int b) {
  const Term* term = term_of(b);
  if (term == nullptr || term->kind != Term::Kind::curve) return std::nullopt;
  const Curve& curve = term->curve;
  const bool is_logarithm = term->is_curve_of(model::Op::ln) && curve.exact_shift.is_zero();
  if (term->x == a && term->is_curve_of(model::Op::abs) && curve.is_plain())
    return apply(Function(Function::Kind::signed_square), Sum::of(a));
  if (term->x == a && is_logarithm)
    return apply(Function(Function::Kind::entropy), argument_of(*term)) * curve.exact_scale.inverse();
  const Term* quotient = term_of(term->x);
  if (quotient == nullptr || !quotient->is_quotient() || !(range_of(a).lower() >= 0)) return std::nullopt;
  if (quotient->y == a)
    return Sum::of(intern({.kind = Term::Kind::perspective, .x = quotient->x, .y = a, .curve = curve}));
  if (quotient->x != a || !is_logarithm) return std::nullopt;
  return perspective(curve.function, Sum::of(quotient->y, curve.exact_scale.inverse()), Sum::of(a)) * -1;
}

Sum Draft::product(int a, int b, int exponent_of_b) {
  if (exponent_of_b == 1) {
    if (auto special = special_product(a, b)) return *special;
    if (auto special = special_product(b, a)) return *special;
  }
  Sum exponents{monomial_of(a)};
  exponents.append({monomial_of(b)}, exponent_of_b);
  // Exponentials join into one, which is convex.
  const auto is_exponential = [&](const lp::Entry<Fraction>& factor) {
    const Term* term = term_of(factor.index);
    return term != nullptr && term->is_curve_of(model::Op::exp) && !columns[factor.index].is_constant;
  };
  if (std::ranges::count_if(exponents.tidy().entries, is_exponential) > 1) {
    Sum argument;
    for (const lp::Entry<Fraction>& factor : exponents.entries) {
      if (is_exponential(factor)) argument.append(expanded(argument_of(*term_of(factor.index))), factor.value);
    }
    std::erase_if(exponents.entries, is_exponential);
    exponents = exponents + apply(Function::unary(model::Op::exp), argument.tidy());
  }
  return of_monomial(std::move(exponents.entries));
}

int Draft::chain(const std::vector<int>& factors) {
  int result = factors[0];
  for (std::size_t i = 1; i < factors.size(); ++i) {
    const auto [x, y] = std::minmax(result, factors[i]);
    result = x == y ? column_of(power(Sum::of(x), 2)) : intern({.kind = Term::Kind::binary, .x = x, .y = y});
  }
  return result;
}

Sum Draft::of_monomial(Monomial monomial) {
  if (monomial.empty()) return Sum::number(1);
  if (monomial.size() == 1) return power(Sum::of(monomial[0].index), monomial[0].value);
  std::vector<int> above, below, booleans, constants;
  for (const auto& [base, exponent] : monomial) {
    const bool divides = exponent == -1 && !columns[base].is_constant;
    const int factor = divides ? base : column_of(power(Sum::of(base), exponent));
    (divides ? below : columns[base].is_constant ? constants : is_boolean(factor) ? booleans : above).push_back(factor);
  }
  // Booleans come late, where their products are exact, and constants last, where they become coefficients.
  above.insert(above.end(), booleans.begin(), booleans.end());
  if (!below.empty()) {
    const Sum divisor = Sum::of(chain(below));
    above = {
        column_of(above.empty() ? power(divisor, -1) : binary(numeric::Code::divide, Sum::of(chain(above)), divisor))};
  }
  if (!constants.empty()) above.push_back(chain(constants));
  const int column = chain(above);
  if (columns[column].monomial.empty()) columns[column].monomial = std::move(monomial);
  return Sum::of(column);
}

}  // namespace subdef::nonlinear
