#pragma once
// A second look at a box that doubles could not decide. Rounding errors in the constraints' values hide roots that lie
// close together, and misses by less than 1e-16. So the values at each centre are computed in MPFR, and the mean value
// form and Krawczyk's test are built on them. The boxes and the slopes stay doubles. A box with a pole in it has no
// slopes, and is expanded in series instead.

#include <optional>

#include "numeric/asymptotic/exact_poles.hpp"
#include "numeric/jacobian.hpp"
#include "search/real/problem.hpp"

namespace subdef::search::real {

class PreciseSearch {
 public:
  explicit PreciseSearch(const Problem& problem);

  /// A narrow box around each solution in the box, each with exactly one. Nothing if a part stays undecided.
  std::optional<std::vector<Box>> roots_in(const Box& box);

  struct Estimate {
    double least = -kInfinity;  ///< no solution in the box has a lower objective; infinity if there is no solution
    std::optional<Box> solution = {};  ///< the box's centre, if that is one
    bool is_blurred = false;           ///< in doubles, rounding errors exceed what a value varies over the box
  };
  /// The objective is the tape's here and below.
  Estimate estimate(const Box& box);
  /// Encloses the objective over a narrow box.
  Interval objective_over(const Box& box);

 private:
  enum class Verdict { open, empty, root };

  Verdict examine(Box& box);
  bool load(const Box& box);
  Interval objective_mean_value(const Box& box);
  Interval mean_value(std::size_t row, const Box& box) const;
  std::optional<Box> krawczyk(const Box& box) const;

  const Problem& problem_;
  std::vector<model::ExprId> comparisons_;
  std::vector<model::ExprId> wanted_, nodes_;  ///< the comparisons and any objective, and the nodes below them
  std::vector<std::size_t> equations_;
  numeric::Tape tape_;
  numeric::Jacobian jacobian_;
  std::optional<numeric::Jacobian> objective_slopes_;
  numeric::ExactPoles poles_;
  std::vector<double> centre_;
  std::vector<Interval> at_centre_;
  std::int64_t budget_;
};

/// Adds the two parts of the box across its widest range. Returns false if that is too narrow.
bool split_widest(Box box, std::vector<Box>& parts);

}  // namespace subdef::search::real
