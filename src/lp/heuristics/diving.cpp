// Rounds one integer, propagates, solves again, and so on until the point is integral. After a dead end the other
// direction is tried once. Each dive takes one of several rules.
#include "lp/heuristics/heuristics.hpp"

namespace subdef::lp {
namespace {

enum class DiveRule { upward, locks, pseudocosts, vector_length, guided, count };

struct DiveStep {
  double penalty;
  bool is_up;
};

DiveStep rate_step(const Workspace& w, DiveRule rule, const Branch& branch, const std::vector<double>& first_point) {
  const int column = branch.column;
  const int up_locks = w.domains.locks(column, true), down_locks = w.domains.locks(column, false);
  const auto distance = [&](bool is_up) { return is_up ? branch.up : branch.down; };
  switch (rule) {
    case DiveRule::locks: {
      // A column that can always be rounded is best left for last.
      const bool is_up = up_locks == down_locks ? branch.up < branch.down : up_locks < down_locks;
      return {std::min(up_locks, down_locks) + distance(is_up) + (up_locks == 0 || down_locks == 0 ? 1e6 : 0), is_up};
    }
    case DiveRule::pseudocosts: {
      const double down = w.pseudocosts.gain(branch, false), up = w.pseudocosts.gain(branch, true);
      const double drift = branch.point - first_point[column];
      const bool is_up = std::fabs(drift) > 0.4               ? drift > 0
                         : std::fabs(branch.down - 0.5) > 0.2 ? branch.down > 0.5
                                                              : up < down;
      return {-std::sqrt(distance(!is_up)) * (1 + (is_up ? down : up)) / (1 + (is_up ? up : down)), is_up};
    }
    case DiveRule::vector_length: {
      const double cost = w.question.program.cost[column];
      return {(std::fabs(cost) + 1e-6) * distance(cost >= 0) / (1 + up_locks + down_locks), cost >= 0};
    }
    case DiveRule::guided:
      if (!w.incumbent.point.empty()) {
        const bool is_up = w.incumbent.point[column] > branch.point;
        return {distance(is_up), is_up};
      }
      return {std::min(branch.down, branch.up), branch.up < branch.down};
    default:
      return {branch.up, true};
  }
}

bool take_step(Workspace& w, const Branch& branch, bool is_up) {
  const std::size_t length = w.domains.trail().size();
  const double threshold = w.incumbent.threshold();
  if (w.domains.restrict(change_of(w, branch, is_up)) && w.propagate(length) &&
      w.lp.solve(threshold) == Status::optimal && w.lp.objective() < threshold)
    return true;
  w.domains.undo(length);
  return false;
}

}  // namespace

std::vector<double> dive(Workspace& w, const std::vector<double>& point, std::uint64_t most_work) {
  const auto rule = static_cast<DiveRule>(w.random.below(static_cast<std::size_t>(DiveRule::count)));
  std::vector<Branch> fractional;
  w.find_fractional(point, fractional);
  // A wide integer could creep for ever.
  for (std::size_t steps = 0; !fractional.empty() && w.work() < most_work && steps < 100 + 2 * w.integers.size();
       ++steps) {
    DiveStep best{kInfinity, true};
    Branch chosen = fractional[0];
    for (const Branch& branch : fractional) {
      const DiveStep step = rate_step(w, rule, branch, point);
      if (step.penalty < best.penalty) best = step, chosen = branch;
    }
    if (!take_step(w, chosen, best.is_up) && !take_step(w, chosen, !best.is_up)) return {};
    w.find_fractional(w.lp.point(), fractional);
    if (fractional.empty()) return w.rounded(w.lp.point());
  }
  return {};
}

}  // namespace subdef::lp
