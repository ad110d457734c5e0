#include "lp/weak_bound.hpp"

#include "interval/interval.hpp"
#include "lp/integer/domains.hpp"
#include "lp/integer/relaxation.hpp"

namespace subdef::lp {

double weak_bound(const ExactProgram& program, std::span<const double> multipliers) {
  using interval::Interval;
  const interval::RoundUp rounding;
  const std::vector<char> is_integer(program.columns());
  const std::optional<Relaxation> relaxation = relax(program, is_integer);
  if (!relaxation) return -kInfinity;
  Domains domains(relaxation->program, is_integer);
  if (!domains.propagate()) return -kInfinity;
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
      sum = sum + (Interval(program.cost[column].enclosure()) - share * prices[column]) *
                      Interval(domains.lower[column], domains.upper[column]);
    }
    best = std::max(best, sum.lower());
  }
  return best;
}

}  // namespace subdef::lp
