#pragma once

#include "verify/rows.hpp"

namespace subdef::verify {

/// A small box with a point in it at which some rows are zero.
struct Root {
  Box box;
  Relations equalities;  ///< what is proved of that point, beyond what evaluating the box shows
};

/// Solves as many of the rows as are independent, earlier ones first, by moving variables that `region` leaves open
/// away from `start`. Linear rows are solved in fractions, and others by Newton's method and Krawczyk's test. The root
/// may lie outside the region, and then its equalities need not hold.
std::optional<Root> find_root(Evaluation& evaluation, const std::vector<Row>& rows, const Box& region, Box start);

}  // namespace subdef::verify
