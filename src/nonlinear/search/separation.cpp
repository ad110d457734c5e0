// The rounds of cuts and bound tightening at a node.
#include <utility>

#include "nonlinear/search/handler.hpp"
#include "nonlinear/search/tightening.hpp"

namespace subdef::nonlinear {
namespace {

/// A round is idle unless it closes this share of the node's gap. More rounds give better bounds and slower nodes.
constexpr double kPatientRoundGain = 0.002, kIntegralRoundGain = 0.05, kFractionalRoundGain = 0.1;
constexpr int kRootRounds = 60, kConvexRounds = 500, kIntegralRounds = 10, kFractionalRounds = 2;
/// A cut that is violated by less lies within the simplex method's tolerance.
constexpr double kLeastScaledViolation = 2e-7;
/// While integers are fractional, a term is left alone if it is within this share of its value.
constexpr double kPrecisionAtRoot = 1e-5, kPrecisionInTree = 1e-3;
/// An envelope must mend this share of a violation. The rest is for branching.
constexpr double kLeastMendedShare = 0.03;
constexpr std::size_t kRltCutsAtRoot = 100, kRltCutsInTree = 10;  ///< in one round
/// Interval Hessians get a small share of the work, and earn more with each cut.
constexpr double kHessianShare = 0.01, kHessianWorkPerCut = 3000;
/// Bound tightening gets this share of the work in the tree, and some 0.1 s for one pass. It is repeated while the
/// ranges lose the given share of their widths.
constexpr double kTighteningShare = 0.05, kRootTighteningGain = 0.03, kTreeTighteningGain = 0.15;
constexpr std::uint64_t kMostTighteningWork = 30'000'000;

}  // namespace

bool Handler::rounds_pay(const lp::Subproblem& node, int round) {
  const double objective = node.simplex().objective(), gain = objective - last_objective_;
  last_objective_ = objective;
  if (round == 0) {
    first_objective_ = objective;
    idle_rounds_ = rounds_ = tightenings_ = 0;
    tightening_pays_ = true;
    return true;
  }
  const bool is_root = node.depth() == 0;
  const bool only_convex = view_.is_integral && std::ranges::all_of(view_.violations, &Violation::is_convex);
  const double gap = node.cutoff() < kInfinity ? node.cutoff() - objective
                                               : objective - first_objective_ + 0.01 * std::fabs(objective);
  const double share = is_root || only_convex ? kPatientRoundGain
                       : view_.is_integral    ? kIntegralRoundGain
                                              : kFractionalRoundGain;
  idle_rounds_ = gain > share * gap + 1e-12 * std::fabs(objective) ? 0 : idle_rounds_ + 1;
  ++rounds_;
  if (only_convex) return idle_rounds_ < (has_integers_ ? 6 : 30) && rounds_ < kConvexRounds;
  if (is_root) return idle_rounds_ < 3 && rounds_ < kRootRounds;
  return view_.is_integral ? idle_rounds_ < 1 && rounds_ < kIntegralRounds
                           : idle_rounds_ < 1 && rounds_ < kFractionalRounds;
}

bool Handler::add_cut(lp::Subproblem& node, Inequality cut, lp::Scope scope, double least_violation) {
  if (!condition(cut, scope == lp::Scope::tree ? view_.root : view_.box)) return false;
  double unit = 0;
  for (const auto& [column, value] : cut.entries) unit = std::max(unit, std::fabs(value) * units_[column]);
  if (!(cut.violation(view_.point) > std::max(least_violation, kLeastScaledViolation * unit))) return false;
  node.add_row(cut.entries, cut.side, kInfinity, scope);
  return true;
}

bool Handler::add_estimators(lp::Subproblem& node) {
  const std::uint64_t before = estimators_ + perspective_cuts_;
  const double precision = view_.is_integral ? 0 : node.depth() == 0 ? kPrecisionAtRoot : kPrecisionInTree;
  std::vector<char> is_cut(view_.box.size());
  for (const Term& term : formulation_.terms) {
    for (const Side side : kSides) {
      std::optional<Inequality> cut = term.is_needed(side) && !view_.is_integral
                                          ? indicators_.cut(term, side, view_.root, view_.point)
                                          : std::nullopt;
      if (cut && add_cut(node, std::move(*cut), lp::Scope::tree, precision * std::fabs(view_.point[term.w])))
        is_cut[term.w] = true, ++perspective_cuts_;
    }
  }
  for (const Violation& each : view_.violations) {
    if (incumbent_.stop().requested()) throw model::Interrupted{};
    const Term& term = *each.term;
    const Values at = view_.values_of(term);
    const double least = std::max(precision * std::min(std::fabs(at.w), view_.root[term.w].width()),
                                  each.is_convex ? 0 : kLeastMendedShare * std::min(each.amount, 1 + std::fabs(at.w)));
    if (is_cut[term.w] || each.amount < least) continue;
    const auto plane = estimate(term, each.side, ranges_of(term, view_.box), ranges_of(term, view_.root), at,
                                formulation_.is_integer[term.x]);
    if (!plane) continue;
    const double scale = term.is_quotient() ? std::fabs(plane->w) : 1;
    if (!(plane->violation(at) > least * scale)) continue;
    estimators_ +=
        add_cut(node, inequality_of(term, *plane), plane->is_global ? lp::Scope::tree : lp::Scope::subtree, 0);
  }
  return estimators_ + perspective_cuts_ > before;
}

bool Handler::add_rlt_cuts(lp::Subproblem& node) {
  if (view_.violations.empty()) return false;
  std::vector<Inequality> cuts;
  rlt_.separate(view_.box, view_.point, cuts);
  std::vector<std::pair<double, std::size_t>> order;
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    double norm = 1e-300;
    for (const auto& [column, value] : cuts[i].entries) norm += value * value * units_[column] * units_[column];
    order.emplace_back(-cuts[i].violation(view_.point) / std::sqrt(norm), i);
  }
  std::ranges::sort(order);
  order.resize(std::min<std::size_t>(order.size(), node.depth() == 0 ? kRltCutsAtRoot : kRltCutsInTree));
  const std::uint64_t before = rlt_cuts_;
  for (const auto& [efficacy, i] : order)
    rlt_cuts_ += add_cut(node, std::move(cuts[i]), node.depth() == 0 ? lp::Scope::tree : lp::Scope::subtree, 0);
  return rlt_cuts_ > before;
}

bool Handler::add_hessian_cuts(lp::Subproblem& node) {
  if (!view_.is_integral || std::ranges::all_of(view_.violations, &Violation::is_convex)) return false;
  const std::uint64_t before = hessian_cuts_;
  for (const SmoothGroup& group : groups_) {
    if (hessian_work_ > kHessianShare * node.work() + kHessianWorkPerCut * (hessian_cuts_ + 10)) break;
    if (incumbent_.stop().requested()) throw model::Interrupted{};
    hessian_work_ += group.cost();
    const std::optional<std::vector<double>> weights = group.convexifiers(view_.box);
    if (!weights) continue;
    for (const std::span<const double> near : {std::span(std::as_const(view_.point)), std::span(incumbent_.point())}) {
      std::optional<Inequality> cut = near.empty() ? std::nullopt : group.tangent(view_.box, *weights, near);
      hessian_cuts_ += cut && add_cut(node, std::move(*cut), lp::Scope::subtree, 0);
    }
  }
  return hessian_cuts_ > before;
}

void Handler::tighten_bounds(lp::Subproblem& node) {
  if (!tightening_pays_ || std::ranges::all_of(view_.violations, &Violation::is_convex)) return;
  const bool is_root = node.depth() == 0;
  const std::uint64_t before = node.work();
  if (!is_root &&
      (!view_.is_integral || static_cast<double>(tightening_work_) > kTighteningShare * static_cast<double>(before)))
    return;
  const double lost = tighten(node, nonconvex_operands(formulation_, view_), view_.point, before + kMostTighteningWork);
  tightening_work_ += node.work() - before;
  tightening_pays_ = lost > (is_root ? kRootTighteningGain : kTreeTighteningGain) && ++tightenings_ < 20;
  idle_rounds_ = rounds_ = lost > 0 ? -1 : 1000;
}

void Handler::separate(lp::Subproblem& node, int round) {
  view_.load(node);
  if (view_.point.empty()) return;
  if (units_.empty()) {
    for (int column = 0; column < formulation_.columns(); ++column) units_.push_back(node.simplex().unit(column));
  }
  if (rounds_pay(node, round)) {
    const bool has_estimators = add_estimators(node);
    const bool has_products = add_rlt_cuts(node);
    if (add_hessian_cuts(node) || has_products || has_estimators) return;
  }
  tighten_bounds(node);
}

}  // namespace subdef::nonlinear
