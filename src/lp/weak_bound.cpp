#include "lp/weak_bound.hpp"

#include "interval/interval.hpp"
#include "lp/integer/domains.hpp"
#include "lp/integer/relaxation.hpp"

namespace subdef::lp {
namespace {

using interval::Interval;

/// A stopped run has little time left, so rows imply bounds only in a program of up to so many entries.
constexpr std::size_t kMostEntriesToPropagate = 100'000;

std::vector<Interval> column_ranges(const ExactProgram& program) {
  std::vector<Interval> ranges;
  for (int column = 0; column < program.columns(); ++column)
    ranges.emplace_back(program.lower[column].enclosure().lower, program.upper[column].enclosure().upper);
  const std::vector<char> is_integer(program.columns());
  const std::optional<Relaxation> relaxation =
      program.matrix.size() <= kMostEntriesToPropagate ? relax(program, is_integer) : std::nullopt;
  if (!relaxation) return ranges;
  Domains domains(relaxation->program, is_integer);
  if (!domains.propagate()) return ranges;
  for (int column = 0; column < program.columns(); ++column)
    ranges[column] = Interval(domains.lower[column], domains.upper[column]);
  return ranges;
}

}  // namespace

double weak_bound(const ExactProgram& program, std::span<const double> multipliers) {
  const interval::RoundUp rounding;
  const std::vector<Interval> ranges = column_ranges(program);
  std::vector<Interval> costs;
  for (int column = 0; column < program.columns(); ++column) costs.emplace_back(program.cost[column].enclosure());
  Interval sides;
  std::vector<Interval> prices(program.columns());
  for (int row = 0; row < std::ssize(multipliers); ++row) {
    const double multiplier = multipliers[row];
    const Fraction& side = (multiplier > 0 ? program.lower : program.upper)[program.columns() + row];
    if (multiplier == 0 || !std::isfinite(multiplier) || !side.is_finite()) continue;
    sides = sides + multiplier * Interval(side.enclosure());
    for (const auto& [column, value] : program.matrix[row])
      prices[column] = prices[column] + multiplier * Interval(value.enclosure());
  }
  // Smaller multipliers leave more of each cost, which is the safe side for a column that is dear to move.
  double best = -kInfinity;
  for (const double share : {1.0, 1 - 1e-5, 1 - 1e-3, 0.9, 0.0}) {
    Interval sum = share * sides;
    for (int column = 0; column < program.columns(); ++column) {
      sum = sum + (costs[column] - share * prices[column]) * ranges[column];
    }
    best = std::max(best, sum.lower());
  }
  return best;
}

}  // namespace subdef::lp
