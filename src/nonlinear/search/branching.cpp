#include "nonlinear/search/branching.hpp"

#include "interval/functions.hpp"

namespace subdef::nonlinear {
namespace {

/// No range is split that is narrower than this, relative to its size, or that lies further out.
constexpr double kNarrowestSplit = 1e-9, kFarthestSplit = 1e12;
/// A split lies this far from the point toward the middle, and leaves each side this share. The point cuts off more
/// now, and the middle keeps the tree balanced.
constexpr double kPullToMiddle = 0.5, kLeastSideShare = 0.15;
/// A violation counts a little even where no dual value shows its effect.
constexpr double kWeightOfSize = 0.1;
constexpr double kLeastCandidateShare = 0.01;  ///< of the best score
/// Below this share of its first width a range is within the simplex method's tolerance, and its score fades.
constexpr double kBarelyVisibleWidth = 1e-5;
/// The tree splits an integer next to its value, which is too slow for a wider range.
constexpr double kMostEnumerated = 8;

bool can_split(Interval range) {
  return range.width() > kNarrowestSplit * std::max(range.mig(), 1e-3) && range.mig() < kFarthestSplit;
}

double split_point(Interval range, double value, bool is_integer) {
  if (range.is_entire()) return std::clamp(value, -1e3, 1e3);
  if (range.width() > 1e6 * (1 + range.mig())) {  // orders of magnitude are halved, not widths
    if (range.contains_strictly(Interval(-1, 1))) return 0;
    const double sign = range.upper() > -range.lower() ? 1 : -1, size = 1 + range.mig();
    return sign * std::clamp(sign * value, 2 * size, 30 * size);
  }
  const double pull = kPullToMiddle, margin = kLeastSideShare * range.width();
  const double point = std::clamp(value + pull * (range.mid() - value), range.lower() + margin, range.upper() - margin);
  return is_integer ? std::min(std::floor(point), range.upper() - 1) + 0.5 : point;
}

/// How much the bound depends on each column's rows.
std::vector<double> dual_weights(const lp::Simplex& simplex) {
  const lp::Program& program = simplex.program();
  const std::vector<double> duals = simplex.duals();
  std::vector<double> weights(program.columns());
  for (int column = 0; column < program.columns(); ++column) weights[column] = std::fabs(program.cost[column]);
  for (int row = 0; row < program.rows(); ++row) {
    if (duals[row] == 0) continue;
    for (const auto& [column, value] : program.matrix[row]) weights[column] += std::fabs(duals[row] * value);
  }
  return weights;
}

/// An estimator's slope may hide an operand, as a flat secant does. So each also gets its term's weight times the true
/// slope.
void pass_weights_down(const Formulation& formulation, const NodeView& view, std::vector<double>& weights) {
  const auto pass = [&](int from, int to, Interval slope) {
    if (slope.is_bounded()) weights[to] = std::max(weights[to], weights[from] * slope.mag());
  };
  auto row = formulation.rows.rbegin();
  for (auto term = formulation.terms.rbegin(); term != formulation.terms.rend(); ++term) {
    for (; row != formulation.rows.rend() && (row->defined < 0 || row->defined > term->w); ++row) {
      if (row->defined < 0) continue;
      for (const auto& [column, value] : row->entries) pass(row->defined, column, value / row->entries.back().value);
    }
    if (weights[term->w] == 0 || std::max(term->x, term->y) < formulation.variables) continue;
    const Interval x(view.point[term->x]), y(view.point[term->y]);
    const auto [of_x, of_y] = term->slopes(x, y);
    pass(term->w, term->x, term->is_quotient() ? 1 / y : of_x);
    pass(term->w, term->y, term->is_quotient() ? x / sqr(y) : of_y);
  }
}

double relative_width(const NodeView& view, int column) {
  const Interval range = view.box[column], root = view.root[column];
  if (!can_split(range)) return 0;
  if (!range.is_bounded()) return 2;
  return range.width() / (root.is_bounded() ? root.width() : std::max(range.mag(), range.width()));
}

/// Without a point, the operand with the widest range.
void propose_widest(const Formulation& formulation, const NodeView& view, std::vector<lp::Branch>& branches) {
  int best = -1;
  for (const Term& term : formulation.terms) {
    if (!term.needed_below && !term.needed_above) continue;
    for (const int column : {term.x, term.y}) {
      const auto rank = [&](int each) { return std::pair(view.box[each].width(), -view.box[each].mig()); };
      if (can_split(view.box[column]) && (best < 0 || rank(column) > rank(best))) best = column;
    }
  }
  if (best >= 0)
    branches.push_back(
        {best, split_point(view.box[best], numeric::anchor(view.box[best]), formulation.is_integer[best])});
}

}  // namespace

bool propose_integer(const Formulation& formulation, const NodeView& view, std::vector<lp::Branch>& branches) {
  double widest = 0;
  int best = -1;
  for (int column = 0; column < formulation.variables; ++column) {
    if (formulation.is_integer[column] && view.box[column].width() > widest) widest = view.box[best = column].width();
  }
  if (widest > kMostEnumerated && can_split(view.box[best]))
    branches.push_back({best, split_point(view.box[best], view.point[best], true), 0, 0});
  return best >= 0;
}

void propose_splits(const Formulation& formulation, const NodeView& view, const lp::Subproblem& node,
                    std::vector<lp::Branch>& branches) {
  if (view.point.empty()) return propose_widest(formulation, view, branches);
  std::vector<double> weights = dual_weights(node.simplex());
  pass_weights_down(formulation, view, weights);
  const auto size_of = [&](const Violation& each) {
    const Interval root = view.root[each.term->w];
    return std::min(each.amount / std::min(root.width() + 1e-9, 1e3 * (1 + std::fabs(view.point[each.term->w]))), 1.0);
  };
  const auto effect_of = [&](const Violation& each) { return std::min(each.amount, 1e20) * weights[each.term->w]; };
  const bool has_nonconvex =
      std::ranges::any_of(view.violations, [](const Violation& each) { return !each.is_convex; });
  double total_effect = 1e-300, total_size = 1e-300;
  for (const Violation& each : view.violations) {
    if (!each.is_convex || !has_nonconvex) total_effect += effect_of(each), total_size += size_of(each);
  }
  std::vector<double> scores(view.box.size());
  for (const Violation& each : view.violations) {
    if (each.is_convex && has_nonconvex) continue;
    const Term& term = *each.term;
    const double score = effect_of(each) / total_effect + kWeightOfSize * size_of(each) / total_size;
    const double of_x = relative_width(view, term.x), of_y = relative_width(view, term.y);
    if (of_x + of_y == 0) continue;
    const double total = std::max(of_x + of_y, kBarelyVisibleWidth);
    scores[term.x] += score * of_x / total;
    scores[term.y] += score * of_y / total;
  }
  const double best = std::ranges::max(scores);
  for (int column = 0; column < formulation.columns(); ++column) {
    if (!(scores[column] > 0) || scores[column] < kLeastCandidateShare * best) continue;
    const double change = scores[column] * (total_effect + 1e-6);
    branches.push_back(
        {column, split_point(view.box[column], view.point[column], formulation.is_integer[column]), change, change});
  }
}

}  // namespace subdef::nonlinear
