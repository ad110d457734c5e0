#pragma once

#include "interval/rounding.hpp"
#include "lp/tree.hpp"

namespace subdef::lp {

/// The best solution so far, and which bounds it makes hopeless.
class Incumbent {
 public:
  explicit Incumbent(const TreeQuestion& question) : question_(question) {
    improve(question.known_cost, question.known_point);
  }

  bool improve(double new_cost, std::span<const double> new_point) {
    if (!(new_cost < cost)) return false;
    cost = new_cost;
    point.assign(new_point.begin(), new_point.end());
    ceiling = is_whole(cost) ? std::ceil(cost) - 1 : cost;
    cutoff = std::min(cost, interval::sub_up(cost, question_.gap(cost)));
    return true;
  }

  /// The least cost that a solution can have, given this bound.
  double rounded(double bound) const { return is_whole(bound) ? std::ceil(bound) : bound; }
  bool is_hopeless(double bound) const { return rounded(bound) >= cutoff; }
  /// A relaxation whose optimum is above this closes its node.
  double threshold() const {
    return is_whole(cutoff) ? std::ceil(cutoff) - 1 + 1e-6 + 1e-12 * std::fabs(cutoff) : cutoff;
  }

  double cost = kInfinity;
  double ceiling = kInfinity, cutoff = kInfinity;  ///< as in Subproblem
  std::vector<double> point;                       ///< empty at first

 private:
  bool is_whole(double value) const { return question_.has_whole_objective && std::fabs(value) < 0x1p50; }

  const TreeQuestion& question_;
};

}  // namespace subdef::lp
