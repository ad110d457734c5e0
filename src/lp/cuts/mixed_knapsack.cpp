#include "lp/cuts/mixed_knapsack.hpp"

namespace subdef::lp {

using interval::Interval;

MixedKnapsack::MixedKnapsack(CutRound& round) : from(round.point.size(), From::nearest), round_(round) {
  combination_.resize(round.program().variables());
  scratch_.resize(round.program().variables());
}

void MixedKnapsack::add_row(int row, double multiplier) {
  combination_.add_row(round_.program().matrix[row], multiplier);
  combination_.add(round_.columns + row, Interval(-multiplier));
  round_.work += 2 * round_.program().matrix[row].size();
}

VariableBound MixedKnapsack::own_bound(int variable, double sign) const {
  const double end = sign > 0 ? round_.lower[variable] : round_.upper[variable];
  return {-1, 0, end, std::max(0.0, sign * (round_.point[variable] - end))};
}

/// A distance is not negative, so the least value of its coefficient keeps the inequality true.
bool MixedKnapsack::add_term(std::vector<Term>& terms, int variable, Interval coefficient, double sign,
                             VariableBound bound) {
  if (!(std::fabs(bound.offset) < 0x1p50)) return false;
  if (bound.offset != 0) side = interval::add_up(side, (-bound.offset * coefficient).upper());
  if (bound.binary >= 0) scratch_.add(bound.binary, bound.slope * coefficient);
  const double width = interval::sub_up(round_.upper[variable], round_.lower[variable]);
  const double range = bound.binary < 0 && width < 0x1p50 ? width : kInfinity;
  if (range > 0) terms.push_back({variable, sign > 0 ? coefficient.lower() : -coefficient.upper(), sign, bound, range});
  return true;
}

/// Between equally near bounds it takes the one that gives a positive coefficient, since a rounding drops such a term.
bool MixedKnapsack::add_real(int variable, Interval coefficient, bool uses_variable_bounds) {
  constexpr double kTie = 1e-7;
  const bool is_positive = coefficient.upper() > 0;
  VariableBound below = own_bound(variable, 1), above = own_bound(variable, -1);
  if (uses_variable_bounds && variable < round_.columns && round_.lower[variable] != round_.upper[variable]) {
    const VariableBound &low = round_.variable_lower[variable], &high = round_.variable_upper[variable];
    const bool is_free = from[variable] == From::nearest;
    if (is_free && low.distance < below.distance + (is_positive ? kTie : -kTie)) below = low;
    if (is_free ? high.distance < above.distance + (is_positive ? -kTie : kTie) : high.binary >= 0) above = high;
  }
  const bool is_low = from[variable] == From::nearest ? below.distance < above.distance + (is_positive ? kTie : -kTie)
                                                      : from[variable] == From::lower;
  return add_term(reals, variable, coefficient, is_low ? 1 : -1, is_low ? below : above);
}

bool MixedKnapsack::load(double sign, bool uses_variable_bounds) {
  integers.clear();
  reals.clear();
  scratch_.clear();
  side = 0;
  round_.work += 10 * combination_.support().size();
  for (const int variable : combination_.support()) {
    const Interval coefficient = sign > 0 ? combination_[variable] : -combination_[variable];
    if (coefficient.mag() == 0) continue;
    if (round_.is_integer[variable]) {
      scratch_.add(variable, coefficient);
    } else if (!add_real(variable, coefficient, uses_variable_bounds)) {
      return false;
    }
  }
  for (const int variable : scratch_.support()) {
    const double value = round_.point[variable];
    const bool is_low = from[variable] == From::nearest
                            ? value - round_.lower[variable] <= round_.upper[variable] - value
                            : from[variable] == From::lower;
    const double way = is_low ? 1 : -1;
    if (!add_term(integers, variable, scratch_[variable], way, own_bound(variable, way))) return false;
  }
  return std::isfinite(side);
}

void MixedKnapsack::complement(Term& term) {
  side = interval::add_up(side, interval::mul_up(-term.coefficient, term.range));
  term.coefficient = -term.coefficient;
  term.sign = -term.sign;
  term.bound = own_bound(term.variable, term.sign);
}

bool MixedKnapsack::offer() {
  scratch_.clear();
  for (const std::vector<Term>* terms : {&integers, &reals}) {
    for (const Term& term : *terms) {
      const double entry = term.sign * term.coefficient;
      if (entry == 0) continue;
      if (!std::isfinite(entry)) return false;
      side = interval::add_up(side, interval::mul_up(entry, term.bound.offset));
      if (term.bound.binary >= 0) scratch_.add(term.bound.binary, -entry * Interval(term.bound.slope));
      if (const int row = term.variable - round_.columns; row >= 0) {
        scratch_.add_row(round_.program().matrix[row], entry);
        round_.work += 2 * round_.program().matrix[row].size();
      } else {
        scratch_.add(term.variable, Interval(entry));
      }
    }
  }
  return round_.offer(scratch_, side);
}

}  // namespace subdef::lp
