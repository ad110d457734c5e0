#include "nonlinear/reformulation/draft.hpp"

#include "interval/functions.hpp"

namespace subdef::nonlinear {
namespace {

using model::Op;

/// A factor is taken out of a power up to this exponent. Beyond it the exact number would be long.
constexpr int kHighestExactPower = 16;

Fraction whole_power(const Fraction& base, int exponent) {
  Fraction result = 1;
  for (int i = 0; i < std::abs(exponent); ++i) result = result * base;
  return exponent < 0 ? result.inverse() : result;
}

bool is_small_whole(const Fraction& exponent) { return exponent.is_integer() && abs(exponent) <= kHighestExactPower; }

}  // namespace

int Draft::add_column(Column column) {
  if (column.is_integer) column.range = integers_in(column.range);
  if (column.range.is_empty() || (column.is_constant && !column.range.is_bounded())) throw Unsupported{};
  columns.push_back(std::move(column));
  return static_cast<int>(columns.size()) - 1;
}

Interval Draft::range(const Sum& sum) const {
  Interval total = enclose(sum.constant);
  for (const auto& [column, value] : sum.entries) total += enclose(value) * range_of(column);
  return total;
}

bool Draft::is_constant(const Sum& sum) const {
  return std::ranges::all_of(sum.entries, [&](const auto& entry) { return columns[entry.index].is_constant; });
}

Sum Draft::argument_of(const Term& term) { return {{{term.x, term.curve.exact_scale}}, term.curve.exact_shift}; }

Sum Draft::expanded(const Sum& sum) const {
  Sum result = Sum::number(sum.constant);
  for (const auto& [column, value] : sum.entries) result.append(columns[column].sum.value_or(Sum::of(column)), value);
  return result.tidy();
}

Draft::Key Draft::key_of(const Sum& sum) {
  Key key{{-1}, {sum.constant}};
  for (const auto& [column, value] : sum.entries) {
    key.first.push_back(column);
    key.second.push_back(value);
  }
  return key;
}

int Draft::column_of(const Sum& sum) {
  if (sum.is_single() && sum.entries[0].value == 1) return sum.entries[0].index;
  const auto [place, is_new] = known_.try_emplace(key_of(sum));
  if (!is_new) return place->second;
  const auto is_whole = [&](const auto& entry) { return columns[entry.index].is_integer && entry.value.is_integer(); };
  const bool is_integer = sum.constant.is_integer() && std::ranges::all_of(sum.entries, is_whole);
  return place->second = add_column({range(sum), is_integer, is_constant(sum), {}, sum});
}

Fraction Draft::normal_factor(const Sum& sum) const {
  if (sum.is_single()) return sum.entries[0].value;
  Fraction largest;
  bool is_whole = sum.constant.is_integer();
  for (const auto& [column, value] : sum.entries) {
    largest = std::max(largest, abs(value));
    is_whole = is_whole && columns[column].is_integer && value.is_integer();
  }
  const Interval values = range(sum);
  const bool is_negative = values.lower() < 0 && (values.upper() <= 0 || sum.entries[0].value < 0);
  return (is_whole ? Fraction(1) : largest) * (is_negative ? -1 : 1);
}

lp::Entry<Fraction> Draft::as_multiple(const Sum& sum) {
  const Fraction factor = normal_factor(sum);
  return {column_of(sum * factor.inverse()), factor};
}

std::optional<int> Draft::known_column(const Sum& sum) const {
  if (sum.is_single()) return sum.entries[0].index;
  const auto found = known_.find(key_of(sum * normal_factor(sum).inverse()));
  return found == known_.end() ? std::nullopt : std::optional(found->second);
}

int Draft::intern(Term term) {
  const Function& function = term.curve.function;
  Key key{{static_cast<int>(term.kind), static_cast<int>(term.code), static_cast<int>(function.kind()),
           static_cast<int>(function.op()), term.x, term.y},
          {function.exponent(), term.curve.exact_scale, term.curve.exact_shift}};
  const auto [place, is_new] = known_.try_emplace(std::move(key));
  if (!is_new) return place->second;
  const Column &x = columns[term.x], &y = columns[term.y];
  const bool is_integer =
      term.kind == Term::Kind::curve ? function.is_step() : term.is_product() && x.is_integer && y.is_integer;
  term.w = static_cast<int>(columns.size());
  return place->second = add_column({term.image(x.range, y.range), is_integer, x.is_constant && y.is_constant, term});
}

void Draft::require_within(const Sum& sum, Interval domain) {
  if (domain.contains(range(sum))) return;
  const auto end = [](double value) {
    return std::isinf(value) ? Fraction::infinity() * (value < 0 ? -1 : 1) : Fraction::of_double(value);
  };
  constraints.push_back({sum, end(domain.lower()), end(domain.upper())});
  if (sum.entries.size() != 1) return;
  Interval& values = columns[sum.entries[0].index].range;
  values = intersect(values, (domain - enclose(sum.constant)) / enclose(sum.entries[0].value));
  if (values.is_empty()) throw Unsupported{};
}

Sum Draft::apply(const Function& function, const Sum& argument) {
  Sum inner = argument;
  if (inner.is_number()) {
    inner = Sum::of(column_of(inner));
  } else if (inner.entries.size() > 1) {
    const auto [column, factor] = as_multiple({inner.entries});
    inner.entries = {{column, factor}};
  }
  require_within(inner, function.domain());
  const int x = inner.entries[0].index;
  Fraction scale = inner.entries[0].value, shift = inner.constant, outer = 1;
  if (function.op() == Op::abs || (function.is_power() && is_small_whole(function.exponent()))) {
    outer = function.is_power() ? whole_power(scale, static_cast<int>(function.exponent().to_double())) : abs(scale);
    shift = shift / scale;
    scale = 1;
  }
  const int column = intern({.x = x, .y = x, .curve = Curve(function, scale, shift)});
  if (function.is_power() && columns[column].term->curve.is_plain())
    columns[column].monomial = {{x, function.exponent()}};
  if (function.op() == Op::floor) constraints.push_back({inner - Sum::of(column), 0, 1});
  if (function.op() == Op::ceil) constraints.push_back({inner - Sum::of(column), -1, 0});
  return Sum::of(column, outer);
}

Sum Draft::power(const Sum& base, const Fraction& exponent) {
  if (abs(exponent) > 1'000'000) throw Unsupported{};
  if (exponent.is_zero()) return Sum::number(1);
  if (exponent == 1) return base;
  if (base.is_number() && is_small_whole(exponent) && !base.constant.is_zero()) {
    return Sum::number(whole_power(base.constant, static_cast<int>(exponent.to_double())));
  }
  if (base.is_single() && base.entries[0].value == 1) {
    const int column = base.entries[0].index;
    const Term* term = term_of(column);
    if (is_boolean(column) && exponent > 0) return base;
    if (term != nullptr && term->is_curve_of(Op::exp))
      return apply(term->curve.function, argument_of(*term) * exponent);
    if (term != nullptr && term->kind == Term::Kind::curve && term->curve.function.is_power()) {
      const Sum inner = argument_of(*term);
      if (exponent.is_integer() || range(inner).lower() >= 0)
        return power(inner, term->curve.function.exponent() * exponent);
    }
  }
  return apply(Function::power(exponent), base);
}

Sum Draft::binary(numeric::Code code, const Sum& a, const Sum& b) {
  return Sum::of(intern({.kind = Term::Kind::binary, .code = code, .x = column_of(a), .y = column_of(b)}));
}

Sum Draft::perspective(const Function& function, const Sum& x, const Sum& y) {
  const int divisor = column_of(y);
  require_within(Sum::of(divisor), Interval::nonnegative());
  const auto [column, factor] = as_multiple(x);
  return Sum::of(
      intern({.kind = Term::Kind::perspective, .x = column, .y = divisor, .curve = Curve(function, factor)}));
}

}  // namespace subdef::nonlinear
