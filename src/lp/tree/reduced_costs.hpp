#pragma once

#include "interval/interval.hpp"
#include "lp/integer/domains.hpp"

namespace subdef::lp {

/// A safe bound with all that it was made of.
struct CostProof {
  double bound;
  std::span<const interval::Interval> reduced_costs;
  std::span<const double> lower, upper;
};

/// Reduced-cost fixing: a column cannot move so far from the bound that the proof took for it that the cost passes the
/// ceiling. Adds the changes that narrow the domains. Needs upward rounding.
void narrow_by_reduced_costs(const CostProof& proof, double ceiling, const Domains& domains, bool with_reals,
                             std::vector<Domains::Change>& changes);

}  // namespace subdef::lp
