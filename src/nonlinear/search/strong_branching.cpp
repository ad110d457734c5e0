#include "nonlinear/search/strong_branching.hpp"

namespace subdef::nonlinear {
namespace {

// More of each gives smaller trees and slower nodes.
constexpr int kRoundsInProbe = 2;
constexpr std::uint64_t kIterationsInSplitProbe = 30;
constexpr std::size_t kLookahead = 4;       ///< candidates that are tried after the best so far
constexpr double kSplitProbingShare = 0.5;  ///< of the tree's work
/// These keep a column in the race that has gained nothing so far, or on one side only.
constexpr double kWeightOfUsual = 0.05, kWeightOfGreaterGain = 0.1;

}  // namespace

StrongBranching::StrongBranching(const Formulation& formulation)
    : formulation_(formulation), propagator_(formulation), pseudocosts_(formulation.columns()) {}

/// The rise of the relaxation's optimum, up to the cutoff.
double StrongBranching::probe(const NodeView& view, const lp::Subproblem& node, lp::Simplex& simplex, int column,
                              Interval range) {
  const double objective = node.simplex().objective();
  const double most = node.cutoff() < kInfinity ? std::max(node.cutoff() - objective, 0.0) : 1 + std::fabs(objective);
  if (!propagator_.assume(column, range)) return propagator_.undo(), most;
  const Box& box = propagator_.box();
  for (const lp::Entry<Interval>& entry : propagator_.trail())
    simplex.set_bounds(entry.index, box[entry.index].lower(), box[entry.index].upper());
  simplex.set_basis(node.simplex().basis());
  std::vector<double> point = view.point;
  double gain = 0;
  for (int round = 0; round < kRoundsInProbe && gain < most; ++round) {
    for (const Term& term : formulation_.terms) {
      if (box[term.x] == view.box[term.x] && box[term.y] == view.box[term.y]) continue;
      const Values at{point[term.w], point[term.x], point[term.y]};
      const Ranges ranges = ranges_of(term, box);
      for (const Side side : kSides) {
        const auto plane = term.is_needed(side) ? estimate(term, side, ranges, ranges, at, false) : std::nullopt;
        if (!plane || !(plane->violation(at) > 1e-6 * std::fabs(at.w * plane->w))) continue;
        if (Inequality row = inequality_of(term, *plane); condition(row, box))
          simplex.add_row(row.entries, row.side, kInfinity);
      }
    }
    const lp::Status status = simplex.reoptimise({.iterations = kIterationsInSplitProbe, .cutoff = objective + most});
    gain = status == lp::Status::infeasible ? most : simplex.objective() - objective;
    if (status != lp::Status::optimal) break;
    simplex.get_values(point);
  }
  std::vector<bool> is_added(node.simplex().program().rows());
  is_added.resize(simplex.program().rows(), true);
  simplex.remove_rows(is_added);
  for (const lp::Entry<Interval>& entry : propagator_.trail())
    simplex.set_bounds(entry.index, view.box[entry.index].lower(), view.box[entry.index].upper());
  propagator_.undo();
  work_ += 20 * simplex.program().matrix.size();
  return gain > 0 ? std::min(gain, most) : 0;
}

void StrongBranching::choose(const NodeView& view, const lp::Subproblem& node, std::vector<lp::Branch>& candidates) {
  if (candidates.size() < 2) return;
  const auto expected = [&](const lp::Branch& branch) {
    const Pseudocost& own = pseudocosts_[branch.column];
    const double usual = overall_.mean > 0 ? overall_.mean : 1;
    return branch.up * (own.samples > 0 ? own.mean + kWeightOfUsual * usual : usual);
  };
  std::ranges::stable_sort(candidates, std::greater(), expected);
  const double share = static_cast<double>(work_) / static_cast<double>(node.work() + 1);
  if (share < kSplitProbingShare) {
    lp::Simplex simplex(node.simplex().program());
    propagator_.reset(view.box);
    const std::uint64_t before = propagator_.work();
    double best = -1;
    std::size_t chosen = 0;
    for (std::size_t i = 0; i < candidates.size() && i <= chosen + kLookahead; ++i) {
      const lp::Branch& branch = candidates[i];
      const double down = probe(view, node, simplex, branch.column, Interval::at_most(branch.point));
      const double up = probe(view, node, simplex, branch.column, Interval::at_least(branch.point));
      const double gain = std::sqrt(down * up) + kWeightOfGreaterGain * std::max(down, up);
      pseudocosts_[branch.column].add(gain / branch.up);
      overall_.mean += (std::min(gain / branch.up, 10.0) - overall_.mean) / ++overall_.samples;
      if (gain > best * 1.001) best = gain, chosen = i;
    }
    work_ += simplex.effort().work + 5 * (propagator_.work() - before);
    std::swap(candidates[0], candidates[chosen]);
  }
  candidates.resize(1);
}

}  // namespace subdef::nonlinear
