#include "nonlinear/search/node.hpp"

namespace subdef::nonlinear {
namespace {

/// Relative to the term's value, and absolute below 1 unless the whole range is smaller.
constexpr double kLeastViolation = 1e-9;

}  // namespace

NodeView::NodeView(const Formulation& formulation)
    : box(formulation.box), root(formulation.box), formulation_(formulation), always_matters_(box.size()) {
  std::vector<char> is_result(box.size());
  for (const lp::Entry<Interval>& entry : formulation.costs) always_matters_[entry.index] = true;
  for (const Term& term : formulation.terms) {
    is_result[term.w] = true;
    if (term.needed_below || term.needed_above) always_matters_[term.x] = always_matters_[term.y] = true;
  }
  const auto may_be_harmless = [&](const auto& entry) {
    return is_result[entry.index] && !always_matters_[entry.index];
  };
  for (const Row& row : formulation.rows) {
    if (std::ranges::any_of(row.entries, may_be_harmless)) rows_of_terms_.push_back(&row);
  }
}

void NodeView::load(const lp::Subproblem& node) {
  const auto lower = node.lower(), upper = node.upper(), root_lower = node.root_lower(), root_upper = node.root_upper();
  for (std::size_t column = 0; column < box.size(); ++column) {
    box[column] = Interval(lower[column], upper[column]);
    root[column] = hull(box[column], Interval(root_lower[column], root_upper[column]));
  }
  point.assign(node.point().begin(), node.point().end());
  is_integral = true;
  violations.clear();
  if (point.empty()) return;
  for (std::size_t column = 0; column < box.size(); ++column) {
    double& value = point[column];
    value = std::clamp(std::isfinite(value) ? value : 0, lower[column], upper[column]);
    if (formulation_.is_integer[column] && std::fabs(value - std::floor(value + 0.5)) > 1e-6) is_integral = false;
  }
  find_violations();
  if (!rows_of_terms_.empty() && !violations.empty()) drop_harmless_violations();
}

void NodeView::find_violations() {
  for (const Term& term : formulation_.terms) {
    for (const Side side : kSides) {
      if (!term.is_needed(side)) continue;
      const Ranges ranges = ranges_of(term, box);
      const double amount = violation(term, side, ranges, values_of(term));
      if (!(amount > kLeastViolation * std::max(std::min(1.0, root[term.w].mag()), std::fabs(point[term.w])))) continue;
      violations.push_back({&term, side, amount, term.is_convex(side, ranges)});
      break;
    }
  }
}

void NodeView::drop_harmless_violations() {
  mended_ = point;
  matters_ = always_matters_;
  for (const Violation& each : violations) mended_[each.term->w] += sign_of(each.side) * std::min(each.amount, 1e30);
  for (const Row* row : rows_of_terms_) {
    double sum = 0;
    for (const auto& [column, value] : row->entries) sum += value.upper() * mended_[column];
    if (row->sides.contains(sum)) continue;
    for (const lp::Entry<Interval>& entry : row->entries) matters_[entry.index] = true;
  }
  std::erase_if(violations, [&](const Violation& each) { return !matters_[each.term->w] && each.amount < kInfinity; });
}

}  // namespace subdef::nonlinear
