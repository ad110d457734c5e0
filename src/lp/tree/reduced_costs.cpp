#include "lp/tree/reduced_costs.hpp"

namespace subdef::lp {

void narrow_by_reduced_costs(const CostProof& proof, double ceiling, const Domains& domains, bool with_reals,
                             std::vector<Domains::Change>& changes) {
  using namespace interval;
  // A real is narrowed only to less than this share of its width, and never to a bound so far that it is of no use.
  constexpr double kWidthLeft = 0.9, kFurthestReach = 1e9;
  const double room = std::max(0.0, sub_up(ceiling, proof.bound));
  if (!(room < kInfinity)) return;
  for (int column = 0; column < std::ssize(proof.reduced_costs); ++column) {
    const double rate = proof.reduced_costs[column].mig(), width = proof.upper[column] - proof.lower[column];
    if (!(rate * width > room) || domains.is_fixed(column)) continue;
    const bool is_integer = domains.is_integer[column], is_low = proof.reduced_costs[column].lower() > 0;
    const double exact_reach = div_up(room, rate), reach = is_integer ? std::floor(exact_reach) : exact_reach;
    if (!(reach < kFurthestReach) || (!is_integer && !(with_reals && reach < kWidthLeft * width))) continue;
    const Domains::Change change{column, is_low ? -kInfinity : sub_down(proof.upper[column], reach),
                                 is_low ? add_up(proof.lower[column], reach) : kInfinity};
    if (change.lower > domains.lower[column] || change.upper < domains.upper[column]) changes.push_back(change);
  }
}

}  // namespace subdef::lp
