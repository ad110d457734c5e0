#include "nonlinear/reformulation/convex_forms.hpp"

#include "nonlinear/reformulation/squares.hpp"

namespace subdef::nonlinear {
namespace {

using model::Op;

/// Bounds the work of taking a product of powers apart, where terms are shared.
constexpr std::size_t kMostFactors = 1000;
/// Each is tried as the one whose factors bound the cone.
constexpr int kMostProductsInCone = 4;

/// With each linear entry taken into the square of its column.
Sum with_squares_completed(Draft& draft, const Sum& sum) {
  Sum result = sum;
  for (const auto& [column, weight] : sum.entries) {
    const Term* term = draft.term_of(column);
    if (term == nullptr || !term->is_square() || !term->curve.is_plain()) continue;
    const Fraction linear = sum.coefficient_of(term->x), shift = linear / weight / 2;
    if (linear.is_zero()) continue;
    result.append(draft.power({{{term->x, 1}}, shift}, 2), weight);
    result.append({{{column, weight}, {term->x, linear}}, weight * shift * shift}, -1);
  }
  return result.tidy();
}

/// For `squares <= u * v`, where neither factor is negative: each square divided by u, less v.
Sum rotated_cone(Draft& draft, const Sum& squares, const Sum& u, const Sum& v) {
  Sum result = v * -1;
  if (!squares.constant.is_zero()) result.append(draft.apply(Function::power(-1), u), squares.constant);
  for (const auto& [column, weight] : squares.entries)
    result.append(draft.perspective(Function::power(2), Draft::argument_of(*draft.term_of(column)), u), weight);
  return result.tidy();
}

/// A sum as `rest - u * v`.
struct Split {
  Sum rest, u, v;
};

/// Takes a square, or a product with all that is linear in its factors, out of the sum.
Split split_off(Draft& draft, const Sum& sum, const lp::Entry<Fraction>& pivot) {
  const Term& term = *draft.term_of(pivot.index);
  const Fraction weight = -pivot.value;
  Sum rest = sum + Sum::of(pivot.index, weight), of_x, of_y;
  if (term.is_square()) return {rest, Draft::argument_of(term), Draft::argument_of(term) * weight};
  std::erase_if(rest.entries, [&](const lp::Entry<Fraction>& entry) {
    const Term* other = draft.term_of(entry.index);
    for (const auto& [factor, multiplier] : {std::pair(term.x, &of_x), std::pair(term.y, &of_y)}) {
      if (entry.index == factor) return multiplier->constant = entry.value, true;
      if (other == nullptr || !other->is_product() || (other->x != factor && other->y != factor)) continue;
      return multiplier->entries.push_back({other->x == factor ? other->y : other->x, entry.value}), true;
    }
    return false;
  });
  const Sum u = Sum::of(term.x) - of_y.tidy() * weight.inverse(), v = Sum::of(term.y, weight) - of_x.tidy();
  // The square of a Boolean stays a square here, as it is not at fractional values.
  const bool is_one_square = of_x.is_single() && of_y.is_single() && of_x.entries[0].index == of_y.entries[0].index;
  const Sum cross = is_one_square ? draft.apply(Function::power(2), Sum::of(of_x.entries[0].index)) *
                                        (of_x.entries[0].value * of_y.entries[0].value)
                                  : draft.multiply(of_x, of_y);
  return {rest + cross * weight.inverse(), u, v};
}

/// By its range, or since a constraint says so.
bool is_nonnegative(const Draft& draft, const Sum& sum, std::span<const Draft::Constraint> constraints) {
  if (draft.range(sum).lower() >= 0) return true;
  return !sum.is_number() && std::ranges::any_of(constraints, [&](const Draft::Constraint& each) {
    if (each.sum.entries.size() != sum.entries.size() || each.sum.entries[0].index != sum.entries[0].index)
      return false;
    const Fraction ratio = sum.entries[0].value / each.sum.entries[0].value;
    const Sum offset = sum - each.sum * ratio;
    return offset.is_number() && (ratio > 0 ? each.lower : each.upper) * ratio + offset.constant >= 0;
  });
}

std::optional<Sum> as_squares(Draft& draft, const Sum& sum) {
  const Sum squares = with_squares_completed(draft, with_squares(draft, draft.expanded(sum)));
  if (squares.is_number() || !is_sum_of_squares(draft, {squares.entries})) return std::nullopt;
  return squares.constant >= 0 ? std::optional(squares) : std::nullopt;
}

std::optional<Sum> as_log_sum_exp(Draft& draft, const Term& term) {
  const Sum inner = draft.expanded(Draft::argument_of(term)), result = Sum::of(term.w);
  const auto is_exponential = [&](const lp::Entry<Fraction>& entry) {
    const Term* part = draft.term_of(entry.index);
    return entry.value > 0 && part != nullptr && part->is_curve_of(Op::exp);
  };
  if (inner.constant < 0 || !std::ranges::all_of(inner.entries, is_exponential)) return std::nullopt;
  const Function exponential = Function::unary(Op::exp);
  Sum shares = Sum::number(-1);
  if (inner.constant > 0) shares.append(draft.apply(exponential, result * -1), inner.constant);
  for (const auto& [column, weight] : inner.entries)
    shares.append(draft.apply(exponential, Draft::argument_of(*draft.term_of(column)) - result), weight);
  return shares.tidy();
}

/// The term as a product of powers of columns that are not negative.
std::optional<Monomial> as_signomial(Draft& draft, const Term& whole) {
  Sum exponents;
  Monomial open{{whole.w, 1}};
  for (std::size_t steps = 0; !open.empty(); ++steps) {
    const auto [column, exponent] = open.back();
    open.pop_back();
    if (steps > kMostFactors || draft.columns[column].is_constant) return std::nullopt;
    const Term* term = draft.term_of(column);
    const auto has_sign = [&](int each) { return draft.range_of(each).lower() >= 0; };
    if (term != nullptr && (term->is_product() || term->is_quotient()) && has_sign(term->x) && has_sign(term->y)) {
      open.push_back({term->x, exponent});
      open.push_back({term->y, term->is_product() ? exponent : -exponent});
    } else if (term != nullptr && term->kind == Term::Kind::curve && term->curve.function.is_power() &&
               (!term->curve.function.exponent().is_integer() || draft.range(Draft::argument_of(*term)).lower() >= 0)) {
      const int base = draft.column_of(Draft::argument_of(*term));
      draft.columns[base].range = intersect(draft.range_of(base), Interval::nonnegative());
      open.push_back({base, exponent * term->curve.function.exponent()});
    } else if (has_sign(column)) {
      exponents.entries.push_back({column, exponent});
    } else {
      return std::nullopt;
    }
  }
  return exponents.tidy().entries.size() > 1 ? std::optional(exponents.entries) : std::nullopt;
}

/// The mean that is weighted by the exponents, which have one sign, as nested perspectives of roots.
Sum geometric_mean(Draft& draft, const Monomial& factors, Fraction& total) {
  Sum mean = Sum::of(factors[0].index);
  total = factors[0].value;
  for (std::size_t i = 1; i < factors.size(); ++i) {
    total += factors[i].value;
    mean = draft.perspective(Function::power(factors[i].value / total), Sum::of(factors[i].index), mean);
  }
  return mean;
}

/// Maranas and Floudas, "Finding all solutions of nonlinearly constrained systems of equations", list the cases.
std::optional<Sum> convex_signomial(Draft& draft, const Monomial& factors, Side side) {
  Monomial positive, negative;
  Fraction degree, total;
  for (const lp::Entry<Fraction>& factor : factors) {
    (factor.value > 0 ? positive : negative).push_back(factor);
    degree += factor.value;
  }
  if (side == Side::above) {
    if (!negative.empty() || degree > 1) return std::nullopt;
    return draft.power(geometric_mean(draft, positive, total), degree);
  }
  if (positive.empty()) {
    Sum logarithm;
    for (const auto& [base, exponent] : negative)
      logarithm.append(draft.apply(Function::unary(Op::ln), Sum::of(base)), exponent);
    return draft.apply(Function::unary(Op::exp), logarithm.tidy());
  }
  if (positive.size() > 1 || degree < 1) return std::nullopt;
  const Sum mean = geometric_mean(draft, negative, total);
  return draft.power(draft.perspective(Function::power(positive[0].value / degree), Sum::of(positive[0].index), mean),
                     degree);
}

}  // namespace

bool is_sum_of_squares(const Draft& draft, const Sum& sum) {
  return sum.constant >= 0 && std::ranges::all_of(sum.entries, [&](const lp::Entry<Fraction>& entry) {
           const Term* term = draft.term_of(entry.index);
           return entry.value > 0 && term != nullptr && term->is_square();
         });
}

std::optional<Sum> as_cone(Draft& draft, const Sum& sum, std::span<const Draft::Constraint> constraints) {
  const auto is_indefinite = [&](const lp::Entry<Fraction>& entry) {
    const Term* term = draft.term_of(entry.index);
    if (term == nullptr || draft.columns[term->x].is_constant || draft.columns[term->y].is_constant) return false;
    return term->is_product() || (term->is_square() && entry.value < 0);
  };
  const auto indefinite = std::ranges::count_if(sum.entries, is_indefinite);
  if (indefinite == 0 || indefinite > kMostProductsInCone) return std::nullopt;
  const Sum completed = with_squares_completed(draft, sum);
  for (const lp::Entry<Fraction>& pivot : completed.entries) {
    if (!is_indefinite(pivot)) continue;
    auto [squares, u, v] = split_off(draft, completed, pivot);
    if (draft.range(u).upper() <= 0) u = u * -1, v = v * -1;
    const bool is_trivial = squares.is_number() && squares.constant.is_zero();
    if (is_trivial || !is_sum_of_squares(draft, squares)) continue;
    if (!(draft.range(u).lower() >= 0) || (v.is_single() && draft.is_boolean(v.entries[0].index))) {
      if (draft.range(v).lower() >= 0) std::swap(u, v);
    }
    if (!(draft.range(u).lower() >= 0)) continue;
    // Where u is 0 the constraint says nothing of v.
    if (draft.range(u).lower() > 0 || squares.constant > 0 || is_nonnegative(draft, v, constraints))
      return rotated_cone(draft, squares, u, v);
  }
  return std::nullopt;
}

std::optional<Sum> as_convex(Draft& draft, const Term& term, Side side) {
  const Sum result = Sum::of(term.w);
  const bool is_power = term.kind == Term::Kind::curve && term.curve.function.is_power();
  if (side == Side::below) {
    if (term.is_curve_of(Op::ln)) return as_log_sum_exp(draft, term);
    if (is_power && term.curve.function.exponent() * 2 == 1) {
      if (auto squares = as_squares(draft, Draft::argument_of(term)))
        return rotated_cone(draft, *squares, result, result);
    } else if (term.is_quotient() && draft.range_of(term.y).lower() >= 0) {
      if (auto squares = as_squares(draft, Sum::of(term.x)))
        return rotated_cone(draft, *squares, Sum::of(term.y), result);
    }
  }
  if (!is_power && !term.is_product() && !term.is_quotient()) return std::nullopt;
  const std::optional<Monomial> factors = as_signomial(draft, term);
  const std::optional<Sum> convex = factors ? convex_signomial(draft, *factors, side) : std::nullopt;
  if (!convex) return std::nullopt;
  return side == Side::below ? *convex - result : result - *convex;
}

}  // namespace subdef::nonlinear
