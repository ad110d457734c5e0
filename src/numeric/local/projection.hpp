#pragma once
// From a point to a near one that satisfies the rows, in floating point and with no guarantee. Each step is the
// shortest that satisfies their linearisation. It is dense and takes cubic time, so it is for small tapes.

#include <algorithm>
#include <cstdint>
#include <vector>

#include "model/run.hpp"
#include "numeric/jacobian.hpp"
#include "numeric/local/least_distance.hpp"

namespace subdef::numeric {

/// A point has a value for each input. It stays within `bounds`, which has a nonempty range for each.
class Projection {
 public:
  using Point = std::vector<double>;

  Projection(const Tape& tape, Jacobian& jacobian, const model::Stop& stop);

  /// Moves the point as little as it can until equations hold but for rounding, and each inequality with `margin`
  /// times its rounding error to spare. Returns whether it came close to that.
  bool project(Point& point, const Box& bounds, double margin);

  std::uint64_t work() const { return work_ + program_.work(); }

 private:
  /// A row's value and the values that it should have.
  struct Aim {
    double value, lower, upper, noise;

    double excess() const { return std::max({lower - value, value - upper, 0.0}); }
  };

  bool evaluate(const Point& point);
  bool linearise(const Point& point, double margin);
  void choose_scales(const Point& point, const Box& bounds);
  void solve_step(const Point& point, const Box& bounds);
  void advance(const Point& from, double length, const Box& bounds, Point& to) const;
  double distance() const;
  bool bands_hold() const;

  const Tape& tape_;
  Jacobian& jacobian_;
  const model::Stop& stop_;
  LeastDistance program_;
  Box values_;
  std::vector<Aim> aims_;
  std::vector<double> scales_, step_;  ///< by input; the step is in scaled inputs
  std::vector<double> lengths_;        ///< by row
  std::vector<SparseLu::Entry> entries_;
  Point trial_;
  std::uint64_t work_ = 0;
};

}  // namespace subdef::numeric
