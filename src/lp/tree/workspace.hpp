#pragma once

#include "lp/integer/random.hpp"
#include "lp/tree/conflicts.hpp"
#include "lp/tree/incumbent.hpp"
#include "lp/tree/node_lp.hpp"
#include "lp/tree/pseudocosts.hpp"

namespace subdef::lp {

/// A value nearer than this to a whole number counts as one.
inline constexpr double kIntegralWithin = 1e-6;

/// What the parts of a tree search share.
struct Workspace {
  Workspace(const TreeQuestion& asked, Domains root) : question(asked), domains(std::move(root)) {
    for (int column = 0; column < domains.columns(); ++column) {
      if (domains.is_integer[column] && !domains.is_fixed(column)) integers.push_back(column);
    }
  }

  /// The integers that are fractional at a point, as branches.
  void find_fractional(std::span<const double> point, std::vector<Branch>& branches) const {
    branches.clear();
    for (const int column : integers) {
      const double value = point[column];
      if (value <= domains.lower[column] || value >= domains.upper[column]) continue;
      const double down = value - std::floor(value);
      if (down > kIntegralWithin && down < 1 - kIntegralWithin) branches.push_back({column, value, down, 1 - down});
    }
  }
  /// Puts a point's columns within their bounds, and rounds its integers.
  std::vector<double> rounded(std::span<const double> point) const {
    std::vector<double> whole(point.begin(), point.begin() + domains.columns());
    for (int column = 0; column < domains.columns(); ++column) {
      const double value = domains.is_integer[column] ? std::round(whole[column]) : whole[column];
      whole[column] = std::clamp(value, domains.lower[column], domains.upper[column]);
    }
    return whole;
  }
  std::uint64_t work() const { return lp.work() + domains.work + clauses.work + conflicts.work + other_work; }

  // These two learn from a dead end, if that pays. The present node's changes start at `node_start` in the trail.

  bool propagate(std::size_t node_start) {
    if (clauses.propagate()) return true;
    if (may_learn()) conflicts.learn_from_failure(node_start);
    return false;
  }
  /// A safe bound from the last solve.
  double prove(std::size_t node_start) {
    const double bound = lp.prove(incumbent.threshold());
    if (bound > incumbent.ceiling || bound == kInfinity) {
      const double excess = bound == kInfinity ? lp.refutation() : interval::sub_down(bound, incumbent.ceiling);
      if (may_learn() && lp.is_proof_global()) conflicts.learn_from_proof(lp.reduced_costs(), excess, node_start);
    }
    return bound;
  }
  bool may_learn() const {
    // Clauses get this share of all work, and that of a node's work more for each deduction that they have made.
    constexpr double kLearningShare = 0.01, kWorthOfDeduction = 0.2;
    const double node_work = static_cast<double>(work()) / static_cast<double>(nodes + 1);
    return static_cast<double>(conflicts.work + clauses.work) <
           kLearningShare * static_cast<double>(work()) +
               kWorthOfDeduction * node_work * static_cast<double>(clauses.deductions);
  }

  const TreeQuestion& question;
  Domains domains;
  Clauses clauses{domains};
  Conflicts conflicts{domains, clauses};
  NodeLp lp{question, domains};
  Incumbent incumbent{question};
  Pseudocosts pseudocosts{domains.is_integer};
  std::vector<int> integers;  ///< those that were not fixed at first
  Random random;
  std::uint64_t nodes = 0, other_work = 0;
};

inline Domains::Change change_of(const Workspace& workspace, const Branch& branch, bool is_up) {
  const int column = branch.column;
  if (!workspace.domains.is_integer[column])
    return {column, is_up ? branch.point : -kInfinity, is_up ? kInfinity : branch.point};
  const double below = std::max(std::min(std::floor(branch.point), workspace.domains.upper[column] - 1),
                                workspace.domains.lower[column]);
  return {column, is_up ? below + 1 : -kInfinity, is_up ? kInfinity : below};
}

}  // namespace subdef::lp
