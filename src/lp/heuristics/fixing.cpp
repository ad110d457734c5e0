// Fixes one integer after another near its value at the point, the surest first, and propagates after each.
#include "lp/heuristics/heuristics.hpp"

namespace subdef::lp {
namespace {

bool fix_or_undo(Domains& domains, int column, double value) {
  const std::size_t length = domains.trail().size();
  if (domains.restrict({column, value, value}) && domains.propagate()) return true;
  domains.undo(length);
  return false;
}

}  // namespace

std::vector<double> round_and_propagate(Workspace& w, const std::vector<double>& point, std::uint64_t most_work) {
  Domains& domains = w.domains;
  // Columns at 0 come last: fixing them first would leave the fractional ones no way out.
  std::vector<std::pair<double, int>> order;
  for (const int column : w.integers) {
    if (domains.is_fixed(column)) continue;
    const bool is_zero = point[column] < domains.lower[column] + kIntegralWithin;
    order.emplace_back(
        is_zero ? 2 : std::ceil(point[column] - kIntegralWithin) - point[column] + 0.2 * w.random.share(), column);
  }
  std::sort(order.begin(), order.end());
  w.other_work += 30 * order.size();
  for (const auto& [rank, column] : order) {
    if (domains.is_fixed(column)) continue;
    const double value = std::clamp(point[column], domains.lower[column], domains.upper[column]);
    double first = std::round(value);
    if (distance_to_integer(value) > kIntegralWithin &&
        (domains.locks(column, true) == 0) != (domains.locks(column, false) == 0))
      first = domains.locks(column, true) == 0 ? std::ceil(value) : std::floor(value);
    const double second = first > value || first == domains.upper[column] ? first - 1 : first + 1;
    if (w.work() > most_work || (!fix_or_undo(domains, column, first) && !fix_or_undo(domains, column, second)))
      return {};
  }
  return solve_for_reals(w);
}

}  // namespace subdef::lp
