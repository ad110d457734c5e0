#include "nonlinear/search/tightening.hpp"

namespace subdef::nonlinear {
namespace {

/// A bound is not tried once some point of the relaxation has come within this share of the width of it.
constexpr double kReachedShare = 0.01;
constexpr std::uint64_t kMostTighteningIterations = 500;

}  // namespace

std::vector<int> nonconvex_operands(const Formulation& formulation, const NodeView& view) {
  std::vector<int> columns;
  std::vector<char> is_listed(view.box.size());
  const auto list = [&](const Term& term) {
    for (const int column : {term.x, term.y}) {
      const Interval range = view.box[column];
      const bool is_boolean = formulation.is_integer[column] && range.width() <= 1;
      if (is_boolean || is_listed[column] || range.width() <= 1e-7 * (1 + range.mig())) continue;
      is_listed[column] = true;
      columns.push_back(column);
    }
  };
  for (const Violation& each : view.violations) {
    if (!each.is_convex) list(*each.term);
  }
  for (const Term& term : formulation.terms) {
    if (term.needs_splitting(ranges_of(term, view.box))) list(term);
  }
  return columns;
}

double tighten(lp::Subproblem& node, std::span<const int> columns, std::span<const double> point,
               std::uint64_t most_work) {
  Box reached(columns.size(), Interval::empty());
  const auto note = [&](std::span<const double> values) {
    for (std::size_t i = 0; i < columns.size() && !values.empty(); ++i)
      reached[i] = hull(reached[i], Interval(values[columns[i]]));
  };
  note(point);
  double lost = 0;
  std::vector<double> values;
  for (const double sign : {-1.0, 1.0}) {
    for (std::size_t i = 0; i < columns.size() && node.work() < most_work; ++i) {
      const int column = columns[i];
      const Interval range = sign * Interval(node.lower()[column], node.upper()[column]);
      const double scale = range.is_bounded() ? range.width() : 1;
      if ((sign * reached[i]).lower() <= range.lower() + kReachedShare * scale || range.is_point()) continue;
      const lp::Entry<double> sum[] = {{column, sign}};
      const double least = node.minimise(sum, kMostTighteningIterations, values);
      note(values);
      if (!(least > range.lower() + 0.1 * kReachedShare * scale)) continue;
      if (least > range.upper() || least == kInfinity) return node.raise_bound(kInfinity), 1;
      if (!(sign > 0 ? node.restrict(column, least, kInfinity) : node.restrict(column, -kInfinity, -least))) return 1;
      lost += range.is_bounded() ? (least - range.lower()) / scale : std::isinf(range.lower()) ? 1 : 0;
    }
  }
  return columns.empty() ? 0 : std::min(lost / static_cast<double>(columns.size()), 0.99);
}

}  // namespace subdef::nonlinear
