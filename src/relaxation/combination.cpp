#include "relaxation/combination.hpp"

#include <algorithm>
#include <cmath>

namespace subdef::relaxation {
namespace {

/// Rounds to 30 bits of the largest, so that multipliers which are simple numbers but for noise become just those.
void round_off_noise(std::vector<double>& multipliers) {
  double largest = 0;
  for (const double multiplier : multipliers) largest = std::max(largest, std::fabs(multiplier));
  if (!std::isnormal(largest)) return;
  const double unit = std::ldexp(1, std::ilogb(largest) - 30);
  for (double& multiplier : multipliers) multiplier = std::round(multiplier / unit) * unit;
}

}  // namespace

void Combination::compute(const Program& program, std::vector<double> multipliers, bool with_objective) {
  add_up(program, multipliers, with_objective);
  if (least > -lp::kInfinity) return;
  // A column without a bound needs a rate of exactly 0.
  round_off_noise(multipliers);
  add_up(program, multipliers, with_objective);
}

void Combination::add_up(const Program& program, const std::vector<double>& multipliers, bool with_objective) {
  const lp::Program& data = program.data();
  rates.assign(data.columns(), Interval());
  conditions.clear();
  Interval sum;
  if (with_objective) {
    sum = program.objective()->constant;
    for (const auto& [column, cost] : program.objective()->terms) rates[column] = cost;
  }
  for (int row = 0; row < data.rows(); ++row) {
    const double multiplier = multipliers[row];
    const double side = (multiplier > 0 ? data.lower : data.upper)[data.columns() + row];
    if (!std::isnormal(multiplier) || std::isinf(side)) continue;
    const Interval factor(multiplier);
    sum += side * factor;
    for (const auto& [column, value] : data.matrix[row]) rates[column] -= value * factor;
    if (program.condition(row) != kernel::kTrue) conditions.push_back(program.condition(row));
    work += 2 * data.matrix[row].size();
  }
  for (int column = 0; column < data.columns(); ++column) {
    if (!(rates[column] == Interval())) sum += rates[column] * program.ranges()[column];
  }
  work += 2 * static_cast<std::uint64_t>(data.variables());
  least = sum.is_empty() ? -lp::kInfinity : sum.lower();
}

}  // namespace subdef::relaxation
