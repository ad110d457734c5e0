#pragma once

#include <cstdint>
#include <limits>

namespace subdef {

/// Each status but `unknown` is a proof.
enum class Status { unknown, satisfied, optimal, unsatisfiable, unbounded };

/// What is known about the solutions in a listed box.
enum class Proof {
  candidate,  ///< not refuted at this precision
  exists,     ///< it holds at least one
  unique,     ///< it holds exactly one, and no other listed box holds that one
  inner,      ///< every point in it is one
  exact,      ///< it is a point, and that point is one
};

/// The reals from `lower` to `upper`.
struct Range {
  double lower = -std::numeric_limits<double>::infinity();
  double upper = std::numeric_limits<double>::infinity();

  friend bool operator==(const Range&, const Range&) = default;
};

/// A running search's state.
struct Progress {
  std::uint64_t nodes = 0;
  std::uint64_t solutions = 0;
  Range objective;  ///< encloses the optimum, if there is an objective
};

}  // namespace subdef
