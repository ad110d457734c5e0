#include "relaxation/discrete_rows.hpp"

#include <algorithm>
#include <cmath>

#include "relaxation/clause_rows.hpp"
#include "relaxation/product_rows.hpp"

namespace subdef::relaxation {
namespace {

using kernel::Outline;

Interval enclose_wide(kernel::Wide value) {
  const auto digit = [value](int shift) {
    return Interval::of_integer(static_cast<std::int64_t>((value >> shift) & ((std::int64_t{1} << 48) - 1)));
  };
  if (value > kernel::kMinInt && value < kernel::kMaxInt) return Interval::of_integer(static_cast<std::int64_t>(value));
  return Interval::of_integer(static_cast<std::int64_t>(value >> 96)) * 0x1p96 + digit(48) * 0x1p48 + digit(0);
}

void add_linear_rows(Formulation& formulation) {
  const Outline& outline = formulation.solver().outline();
  for (std::size_t index = 0; index < outline.linears.size(); ++index) {
    const Outline::Linear& linear = outline.linears[index];
    if (formulation.solver().is_false(linear.condition)) continue;
    Form form = Form::of_constant(enclose_wide(linear.constant));
    for (const auto& [coefficient, x] : outline.integers_of(index))
      form.add(formulation.of(x), Interval::of_integer(coefficient));
    for (const auto& [coefficient, literal] : outline.booleans_of(index))
      form.add(formulation.of(literal), Interval::of_integer(coefficient));
    formulation.require(std::move(form), linear.condition);
  }
}

void add_function_rows(Formulation& formulation, const Outline::Function& function) {
  const kernel::Solver& solver = formulation.solver();
  const auto is_fixed = [&](kernel::View x) { return solver.is_fixed(x); };
  const bool is_lookup = std::all_of(function.arguments.begin(), function.arguments.end(), is_fixed);
  if (!formulation.uses(function.result) && (is_lookup || !is_fixed(function.result))) return;
  const Form result = formulation.of(function.result);
  std::vector<Form> arguments;
  for (const kernel::View x : function.arguments) arguments.push_back(formulation.of(x));
  if (function.kind == Outline::Function::product)
    return add_envelope_rows(formulation, result, arguments[0], arguments[1]);
  if (function.kind == Outline::Function::maximum) return add_rows_above_maximum(formulation, result, arguments);
  add_choice_rows(formulation, result, function.picks, arguments);
  if (is_lookup) formulation.waive_bounds(result);
}

}  // namespace

void add_choice_rows(Formulation& formulation, const Form& result, std::span<const kernel::Lit> picks,
                     std::span<const Form> items) {
  // Among more items each pick is a small fraction, and its row under a big-M seldom binds.
  constexpr std::size_t kMostItemsWithRows = 8;
  if (std::all_of(items.begin(), items.end(), [](const Form& item) { return item.terms.empty(); })) {
    Form excess = result;
    for (std::size_t i = 0; i < picks.size(); ++i) excess.add(formulation.of(picks[i]), -items[i].constant);
    return formulation.equate(excess);
  }
  Form above = result.negated(), below = result;
  const Interval own = formulation.range(result);
  for (std::size_t i = 0; i < picks.size(); ++i) {
    if (formulation.solver().is_false(picks[i])) continue;
    const Form pick = formulation.of(picks[i]);
    const Interval item = formulation.range(items[i]), range = item.intersects(own) ? intersect(item, own) : item;
    above.add(pick, range.lower());
    below.add(pick, -range.upper());
    if (!items[i].terms.empty() && (picks.size() <= kMostItemsWithRows || formulation.solver().is_true(picks[i])))
      formulation.equate(Form(result).add(items[i], -1), picks[i]);
  }
  formulation.require(std::move(above));
  formulation.require(std::move(below));
}

void add_rows_above_maximum(Formulation& formulation, const Form& result, std::span<const Form> items) {
  if (items.size() == 2) {
    // The chord of max(d, 0) over the range of the items' difference d.
    Form difference = Form(items[0]).add(items[1], -1);
    difference.merge();
    const Interval range = hull(formulation.range(difference), Interval());
    const Interval least(range.lower()), most(range.upper());
    if (range.is_bounded())
      formulation.require(
          Form().add(result, most - least).add(items[1], least - most).add(difference, -most).add(most * least));
  }
  Form excess = result;
  double floor = -lp::kInfinity;
  for (const Form& item : items) floor = std::max(floor, formulation.range(item).lower());
  for (const Form& item : items) {
    const Interval range = formulation.range(item);
    if (range.upper() > floor) excess.add(item, -1).add(Interval(range.lower()));
  }
  formulation.require(std::move(excess.add(Interval(-floor))));
}

void add_discrete_rows(Formulation& formulation) {
  add_linear_rows(formulation);
  add_clause_rows(formulation);
  add_multiplied_rows(formulation);
  const std::vector<Outline::Function>& functions = formulation.solver().outline().functions;
  for (auto each = functions.rbegin(); each != functions.rend(); ++each) add_function_rows(formulation, *each);
}

}  // namespace subdef::relaxation
