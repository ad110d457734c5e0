#include "nonlinear/reformulation/sides.hpp"

#include <set>
#include <utility>

#include "nonlinear/reformulation/convex_forms.hpp"
#include "nonlinear/reformulation/squares.hpp"

namespace subdef::nonlinear {
namespace {

class NeededSides {
 public:
  explicit NeededSides(Draft& draft) : draft_(draft), given_(std::exchange(draft.constraints, {})) {}

  void find() {
    draft_.objective = with_squares(draft_, draft_.objective);
    need_small(draft_.objective);
    for (const Draft::Constraint& constraint : given_) restate(constraint);
    while (!open_.empty()) {
      const auto [column, side, restated] = open_.back();
      open_.pop_back();
      restated_ = restated;
      if (draft_.columns[column].sum) need_definition(column, side);
      if (draft_.columns[column].term) need_term(*draft_.columns[column].term, side);
    }
  }

 private:
  struct Need {
    int column;
    Side side;
    int restated;
  };

  void need(int column, Side side) {
    if (column == restated_ || draft_.columns[column].is_constant) return;
    if (seen_.emplace(column, side).second) open_.push_back({column, side, restated_});
  }
  void need_small(const Sum& sum) {
    for (const auto& [column, value] : sum.entries) need(column, value > 0 ? Side::below : Side::above);
  }
  void require_nonpositive(Sum sum) {
    need_small(sum);
    draft_.constraints.push_back({std::move(sum)});
  }

  /// Returns whether `sum <= 0` is now stated in another way, or always holds.
  bool restate_side(const Sum& sum) {
    if (sum.is_single() && sum.entries[0].value < 0 && draft_.columns[sum.entries[0].index].sum &&
        is_sum_of_squares(draft_, with_squares(draft_, draft_.expanded(sum * -1)))) {
      return true;
    }
    const Sum squares = with_squares(draft_, sum);
    const std::optional<Sum> cone = as_cone(draft_, squares, given_);
    if (!cone && (squares - sum).is_number()) {
      need_small(sum);
      return false;
    }
    require_nonpositive(cone.value_or(squares));
    return true;
  }

  void restate(Draft::Constraint constraint) {
    if (constraint.upper.is_finite() && restate_side(constraint.sum - Sum::number(constraint.upper)))
      constraint.upper = Fraction::infinity();
    if (constraint.lower.is_finite() && restate_side(Sum::number(constraint.lower) - constraint.sum))
      constraint.lower = -Fraction::infinity();
    if (constraint.lower.is_finite() || constraint.upper.is_finite())
      draft_.constraints.push_back(std::move(constraint));
  }

  void need_definition(int column, Side side) {
    const Fraction sign = static_cast<int>(side);
    const Sum sum = *draft_.columns[column].sum * sign, squares = with_squares(draft_, sum);
    (squares - sum).is_number() ? need_small(sum) : require_nonpositive(squares - Sum::of(column, sign));
  }

  void need_term(Term& term, Side side) {
    if (term.is_product() && (draft_.columns[term.x].is_residual || draft_.columns[term.y].is_residual)) return;
    if (std::optional<Sum> convex = as_convex(draft_, term, side)) {
      restated_ = term.w;
      return require_nonpositive(std::move(*convex));
    }
    (side == Side::below ? term.needed_below : term.needed_above) = true;
    const auto [of_x, of_y] = term.slopes(draft_.range_of(term.x), draft_.range_of(term.y));
    for (const auto& [column, slope] : {std::pair(term.x, of_x), std::pair(term.y, of_y)}) {
      if (!(slope.upper() <= 0)) need(column, side);
      if (!(slope.lower() >= 0)) need(column, opposite(side));
    }
  }

  Draft& draft_;
  const std::vector<Draft::Constraint> given_;
  std::set<std::pair<int, Side>> seen_;
  std::vector<Need> open_;
  /// The column whose convex form is being followed. That form uses the column, but asks nothing of its term.
  int restated_ = -1;
};

}  // namespace

void find_needed_sides(Draft& draft) { NeededSides(draft).find(); }

}  // namespace subdef::nonlinear
