// The dual simplex method, after Koberstein, "The dual simplex method, techniques for a fast and stable
// implementation". The leaving row is chosen by dual steepest edge (Forrest and Goldfarb, "Steepest-edge simplex
// algorithms for linear programming"). Costs are perturbed against stalling, and shifted where rounding has left a
// reduced cost on the wrong side.
#pragma once

#include "lp/simplex/bound_flipping.hpp"
#include "lp/simplex/shortlist.hpp"
#include "lp/simplex/tableau.hpp"

namespace subdef::lp {

class DualSimplex {
 public:
  explicit DualSimplex(Tableau& tableau) : t_(tableau) {}

  /// Adds small random amounts to the costs, on the side that keeps the basis dual feasible.
  void perturb_costs();
  /// Phase 1: looks for a dual feasible basis, by solving the program with every variable in a small box.
  Status seek_dual_feasibility(const Limits& limits);
  /// Phase 2, from current reduced costs. `optimal` is for the tableau's costs, which it may have shifted.
  /// If it `is_hasty`, it does not confirm `cut_off` with the program's costs, nor `infeasible` with fresh factors.
  Status run(const Limits& limits, bool is_hasty = false);

  /// After `infeasible`: the basic variable that cannot reach its bounds.
  int stuck_position() const { return position_; }

 private:
  enum class Step { made, feasible, stuck, inaccurate };

  void restart();
  void rate(int position) {
    const double excess = t_.basic[position].excess();
    rows_.set(position, std::fabs(excess) > t_.tolerance ? excess * excess / t_.basic[position].weight : 0);
  }
  bool choose_row();
  Step iterate();
  void flip();
  void update_basics(double step);
  bool is_above(double cutoff);

  Tableau& t_;
  Shortlist rows_;
  BoundFlipping ratio_test_;
  int position_ = -1;
  double objective_ = 0;  ///< for the tableau's costs
};

}  // namespace subdef::lp
