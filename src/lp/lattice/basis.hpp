#pragma once

#include <vector>

#include "lp/exact/fraction.hpp"
#include "model/poller.hpp"

namespace subdef::lp {

/// The points `origin` plus whole multiples of the vectors. Every change is exact, so floating point can only make the
/// vectors longer than they need be.
struct Lattice {
  using Vector = std::vector<Fraction>;

  /// Keeps the points at which a coordinate has this value, by Euclid's algorithm on the vectors, as for the Hermite
  /// normal form. Returns whether there are any.
  bool intersect(std::size_t coordinate, const Fraction& value, model::Poller& meter);

  /// Shortens the vectors in the norm with these weights (Lenstra, Lenstra and Lovasz, "Factoring polynomials with
  /// rational coefficients"), and moves the origin near a point (Babai, "On Lovasz' lattice reduction and the nearest
  /// lattice point problem").
  void reduce(const std::vector<double>& weights, const std::vector<double>& centre, model::Poller& meter);

  Vector origin;
  std::vector<Vector> vectors;
};

}  // namespace subdef::lp
