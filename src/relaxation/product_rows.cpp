#include "relaxation/product_rows.hpp"

#include <cmath>
#include <map>

#include "kernel/wide.hpp"

namespace subdef::relaxation {
namespace {

using kernel::Outline;
using kernel::View;

/// A row is multiplied by at most so many factors, or a dense quadratic model would get a row for every product.
constexpr int kMostFactorsPerRow = 4;

struct KnownProduct {
  View own, factor, result;
};

/// By the variables of `own` and of `factor`.
using KnownProducts = std::map<std::pair<std::uint32_t, std::uint32_t>, KnownProduct>;

/// `sum <= 0`, times both distances of the factor from its bounds. False if a product is missing.
bool multiply_row(Formulation& formulation, const KnownProducts& products, std::span<const kernel::Term> terms,
                  Interval constant, View factor) {
  for (const kernel::Term term : terms) {
    const auto found = products.find({term.view.variable(), factor.variable()});
    if (found == products.end() || found->second.factor != factor) return false;
  }
  const Form by = formulation.of(factor);
  Form sum = Form::of_constant(constant), multiplied = Form().add(by, constant);
  for (const auto& [whole, x] : terms) {
    const KnownProduct& known = products.at({x.variable(), factor.variable()});
    const Interval coefficient = Interval::of_integer(whole);
    const double sign = x.side == known.own.side ? 1 : -1, shift = x.offset - sign * known.own.offset;
    sum.add(formulation.of(x), coefficient);
    multiplied.add(formulation.of(known.result), sign * coefficient).add(by, shift * coefficient);
  }
  const Interval range = formulation.range(by);
  formulation.require(Form(multiplied).add(sum, -range.lower()));
  formulation.require(multiplied.negated().add(sum, range.upper()));
  return true;
}

}  // namespace

void add_envelope_rows(Formulation& formulation, const Form& product, const Form& x, const Form& y) {
  const Interval across = formulation.range(x), along = formulation.range(y);
  for (const bool x_upper : {false, true}) {
    for (const bool y_upper : {false, true}) {
      const double a = x_upper ? across.upper() : across.lower(), b = y_upper ? along.upper() : along.lower();
      if (std::isinf(a) || std::isinf(b)) continue;
      Form distances = product;  // of x and y from these bounds, multiplied
      distances.add(x, -b).add(y, -a).add(Interval(a) * b);
      formulation.require(x_upper == y_upper ? distances.negated() : distances);
    }
  }
}

void add_multiplied_rows(Formulation& formulation) {
  const Outline& outline = formulation.solver().outline();
  KnownProducts products;
  for (const Outline::Function& function : outline.functions) {
    for (std::size_t place = 0; function.kind == Outline::Function::product && place < 2; ++place) {
      const View own = function.arguments[place], factor = function.arguments[1 - place];
      products.insert({{own.variable(), factor.variable()}, {own, factor, function.result}});
    }
  }
  for (std::size_t index = 0; index < outline.linears.size() && !products.empty(); ++index) {
    const Outline::Linear& linear = outline.linears[index];
    const std::span<const kernel::Term> terms = outline.integers_of(index);
    if (!formulation.solver().is_true(linear.condition) || terms.size() < 2 || !outline.booleans_of(index).empty() ||
        !kernel::fits(linear.constant))
      continue;
    const Interval constant = Interval::of_integer(static_cast<std::int64_t>(linear.constant));
    auto each = products.lower_bound({terms[0].view.variable(), 0});
    for (int left = kMostFactorsPerRow; left > 0 && each != products.end(); ++each) {
      if (each->first.first != terms[0].view.variable()) break;
      left -= multiply_row(formulation, products, terms, constant, each->second.factor) ? 1 : 0;
    }
  }
}

}  // namespace subdef::relaxation
