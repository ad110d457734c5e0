#include "lp/safe_bound.hpp"

#include "interval/rounding.hpp"

namespace subdef::lp {
namespace {

using interval::Interval;

SafeBound combine_rows(const Program& program, std::span<const double> multipliers, bool with_costs) {
  const interval::RoundUp rounding;
  SafeBound safe{0, {}};
  safe.reduced_costs.reserve(program.variables());
  for (const double cost : program.cost) safe.reduced_costs.emplace_back(with_costs ? cost : 0.0);
  for (int row = 0; row < program.rows(); ++row) {
    const int variable = program.columns() + row;
    const double multiplier = multipliers[row], rate = multiplier + (with_costs ? program.cost[variable] : 0);
    // A multiplier on the side where the row has no bound is noise, and would cost the whole proof.
    if (multiplier == 0 || !std::isfinite(multiplier)) continue;
    if (rate != 0 && std::isinf(rate > 0 ? program.lower[variable] : program.upper[variable])) continue;
    const Interval factor(multiplier);
    safe.reduced_costs[variable] = safe.reduced_costs[variable] + factor;
    for (const auto& [column, value] : program.matrix[row]) {
      safe.reduced_costs[column] = safe.reduced_costs[column] - factor * Interval(value);
    }
  }
  Interval sum(0.0);
  for (int variable = 0; variable < program.variables(); ++variable) {
    sum = sum + safe.reduced_costs[variable] * Interval(program.lower[variable], program.upper[variable]);
  }
  safe.objective = sum.lower();
  return safe;
}

/// Returns whether any multiplier has changed.
bool shrink_multipliers(const Program& program, Columns columns, std::span<double> multipliers,
                        const std::vector<Interval>& reduced_costs) {
  // A free column needs a reduced cost of exactly zero, so it can be helped only where all its prices are noise.
  constexpr double kNoisyPrice = 1e-9, kSpareShare = 1e-13;
  struct Fault {
    double below, above, price;  ///< how far it is on each wrong side, and the sum that pushes it there
  };
  std::vector<Fault> faults;
  for (int column = 0; column < program.columns(); ++column) {
    faults.push_back({columns.upper[column] == kInfinity ? -reduced_costs[column].lower() : 0,
                      columns.lower[column] == -kInfinity ? reduced_costs[column].upper() : 0, 0});
  }
  const auto for_each_push = [&](auto visit) {
    for (int row = 0; row < program.rows(); ++row) {
      const double multiplier = multipliers[row];
      if (multiplier == 0) continue;
      for (const auto& [column, value] : program.matrix[row]) {
        const double excess = multiplier * value > 0 ? faults[column].below : faults[column].above;
        if (excess > 0) visit(row, multiplier, column, std::fabs(multiplier * value), excess);
      }
    }
  };
  for_each_push([&](int, double, int column, double price, double) { faults[column].price += price; });
  bool has_changed = false, is_hopeless = false;
  for_each_push([&](int row, double multiplier, int column, double, double excess) {
    const bool is_free = std::isinf(columns.lower[column]) && std::isinf(columns.upper[column]);
    is_hopeless = is_hopeless || (is_free && faults[column].price > kNoisyPrice);
    const double share = is_free ? 0 : std::max(0.0, 1 - kSpareShare - 2 * excess / faults[column].price);
    if (is_hopeless || std::fabs(multiplier * share) >= std::fabs(multipliers[row])) return;
    multipliers[row] = multiplier * share;
    has_changed = true;
  });
  return has_changed && !is_hopeless;
}

}  // namespace

double repaired_safe_bound(const Program& program, Columns columns, std::span<double> multipliers,
                           std::vector<Interval>& reduced_costs) {
  constexpr int kMostRepairs = 6;
  double bound = safe_bound(program, columns, multipliers, reduced_costs);
  for (int turn = 0; bound == -kInfinity && turn < kMostRepairs; ++turn) {
    // The bound has passed over these.
    for (int row = 0, variable = program.columns(); row < program.rows(); ++row, ++variable) {
      if (std::isinf((multipliers[row] > 0 ? program.lower : program.upper)[variable])) multipliers[row] = 0;
    }
    if (!shrink_multipliers(program, columns, multipliers, reduced_costs)) break;
    bound = safe_bound(program, columns, multipliers, reduced_costs);
  }
  return bound;
}

SafeBound safe_bound(const Program& program, std::span<const double> duals) {
  return combine_rows(program, duals, true);
}

double safe_bound(const Program& program, Columns columns, std::span<const double> multipliers,
                  std::vector<Interval>& reduced_costs) {
  using interval::Pair;
  const int count = program.columns();
  reduced_costs.resize(count);
  for (int column = 0; column < count; ++column) {
    const double cost = columns.cost.empty() ? 0 : columns.cost[column];
    reduced_costs[column] = Interval::from_lanes({-cost, cost});
  }
  double negated = 0;
  for (int row = 0; row < program.rows(); ++row) {
    const double multiplier = multipliers[row];
    if (multiplier == 0) continue;
    const double side = multiplier > 0 ? program.lower[count + row] : program.upper[count + row];
    if (std::isinf(side) || !std::isfinite(multiplier)) continue;
    negated = interval::add_up(negated, interval::mul_up(-multiplier, side));
    const Pair factor(multiplier, -multiplier);
    for (const auto& [column, value] : program.matrix[row]) {
      reduced_costs[column] = reduced_costs[column] + Interval::from_lanes(factor * Pair(value, value));
    }
  }
  for (int column = 0; column < count; ++column) {
    const double lower = columns.lower[column], upper = columns.upper[column];
    if (lower == 0 && (upper == 0 || reduced_costs[column].lower() >= 0)) continue;
    negated = interval::add_up(negated, -(reduced_costs[column] * Interval::from_lanes({-lower, upper})).lower());
  }
  return std::isnan(negated) ? -kInfinity : -negated;
}

SafeBound safe_refutation(const Program& program, std::span<const double> ray) {
  return combine_rows(program, ray, false);
}

}  // namespace subdef::lp
