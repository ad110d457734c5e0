#include "lp/cuts/round.hpp"

namespace subdef::lp {
namespace {

/// Probing in one round may take this much work for each entry of the rows, beyond a fixed allowance.
constexpr std::uint64_t kProbingForEachEntry = 30, kProbingAllowance = 100'000;

/// For `sign * column <= end`, where `end` is the column's own bound.
VariableBound nearest_bound(const CutRound& round, int column, double sign, double end) {
  VariableBound best;
  for (const auto& [binary, ends] : round.implications.bounds(column, sign > 0)) {
    const double at_zero = std::min(ends[0], end), at_one = std::min(ends[1], end);
    const double slope = interval::sub_up(at_one, at_zero);
    if (!std::isfinite(slope) || slope == 0 || !round.is_binary(binary)) continue;
    const double distance = std::max(0.0, at_zero + slope * round.point[binary] - sign * round.point[column]);
    // Among equals, a fractional column is the one that a rounding can work with.
    const double tie = 1e-9 * std::fabs(slope);
    if (distance < best.distance - tie ||
        (distance <= best.distance + tie && round.room(binary) > round.room(best.binary)))
      best = {binary, sign * slope, sign * at_zero, distance};
  }
  return best;
}

}  // namespace

void CutRound::load(Simplex& solved, std::span<const double> least, std::span<const double> most) {
  simplex = &solved;
  solved.get_values(point);
  lower = program().lower;
  upper = program().upper;
  std::copy_n(least.begin(), columns, lower.begin());
  std::copy_n(most.begin(), columns, upper.begin());
  work += 4 * point.size();
  if (effort == CutEffort::pool) return;
  const int known_rows = std::min(model_rows, static_cast<int>(sizes.size()));
  is_integer.resize(program().variables());
  sizes.resize(program().rows());
  for (int row = known_rows; row < program().rows(); ++row) {
    bool is_whole = true;
    sizes[row] = 0;
    for (const auto& [column, value] : program().matrix[row]) {
      is_whole = is_whole && is_integer[column] && value == std::floor(value);
      sizes[row] = std::max(sizes[row], std::fabs(value));
    }
    is_integer[columns + row] = is_whole;
    work += program().matrix[row].size();
  }
  fractional.clear();
  for (int variable = 0; variable < program().variables(); ++variable) {
    if (!is_integer[variable]) continue;
    lower[variable] = std::ceil(lower[variable]), upper[variable] = std::floor(upper[variable]);
    if (variable < columns && distance_to_integer(point[variable]) > 1e-5) fractional.push_back(variable);
  }
  std::stable_sort(fractional.begin(), fractional.end(),
                   [&](int a, int b) { return distance_to_integer(point[a]) > distance_to_integer(point[b]); });
}

void CutRound::find_variable_bounds() {
  const std::uint64_t before = implications.work();
  implications.narrow(lower, upper);
  for (const int column : fractional) {
    if (implications.work() - before > kProbingAllowance + kProbingForEachEntry * by_column.size()) break;
    implications.probe(column);
  }
  variable_lower.resize(columns);
  variable_upper.resize(columns);
  for (int column = 0; column < columns; ++column) {
    if (is_integer[column]) continue;
    variable_lower[column] = nearest_bound(*this, column, -1, -lower[column]);
    variable_upper[column] = nearest_bound(*this, column, 1, upper[column]);
  }
  work += implications.work() - before + 10 * point.size();
}

}  // namespace subdef::lp
