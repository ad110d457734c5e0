#pragma once
// Interval Newton with the Hansen-Sengupta operator (preconditioned interval Gauss-Seidel), which is at least as tight
// as Krawczyk's. Every root x in a box with centre m solves J (x - m) = -f(m) for some J in the interval Jacobian.
// Multiplied by the inverse of J's midpoint, that system bounds each unknown by the others. If the bounds fall strictly
// inside the box, a root exists. If the matrix is diagonally dominant, there are no two.
// Hansen and Sengupta, "Bounding solutions of systems of equations using interval analysis".

#include <cstdint>
#include <span>
#include <vector>

#include "model/run.hpp"
#include "numeric/algebra/sparse_lu.hpp"
#include "numeric/jacobian.hpp"

namespace subdef::numeric {

/// It reads and writes only the inputs' ranges in a box.
/// Of more equations than unknowns it uses an independent part. Of fewer, it treats some inputs as parameters.
class Newton {
 public:
  struct Equation {
    std::uint32_t row;
    Interval value;
    int tier = 0;  ///< of equations that depend on each other, those of the lowest tiers are used
  };
  enum class Verdict {
    unknown,
    no_root,
    at_most_one,  ///< in the box as it was given
  };

  /// Starts with the tape's equations, and all inputs that are not fixed as unknowns.
  Newton(const Tape& tape, Jacobian& jacobian, const model::Stop& stop);

  const std::vector<Equation>& equations() const { return equations_; }
  void set_equations(std::vector<Equation> equations);
  std::size_t unknowns() const { return unknowns_; }
  /// By input: a greater weight is preferred as an unknown. Those with weight 0 are parameters.
  void set_weights(std::span<const double> weights);
  /// How nearly equations may depend on each other and still all be used; see SparseLu.
  void set_cancelled(double cancelled) { cancelled_ = cancelled; }

  Verdict contract(Box& box);

  /// Runs Newton's iteration from the middle of the box, then proves that there is a root near its end, whatever
  /// values the parameters have in their ranges. On success the box is a narrow one around that root, which may lie
  /// outside the box given. The root is one of `solved` only.
  bool enclose_root(Box& box);
  /// The rows of the independent equations that the last call used.
  const std::vector<Equation>& solved() const { return solved_; }

  std::uint64_t work() const { return work_; }

 private:
  struct Sweep {
    bool empty = false, inside = true, dominant = false;
  };

  bool factor(const Box& box, bool prefer_wide);
  bool evaluate_centre(const Box& box);
  Sweep sweep(Box& box, bool intersecting);
  bool converge(Box& box);
  bool enclose_by_factors();

  const Tape& tape_;
  Jacobian& jacobian_;
  const model::Stop& stop_;
  std::vector<Equation> equations_, solved_;
  std::vector<double> weights_, scaled_weights_;
  std::size_t unknowns_ = 0;
  double cancelled_ = SparseLu::kCancelled;
  SparseLu lu_;
  std::vector<SparseLu::Entry> entries_;
  std::vector<double> vector_, by_width_, by_size_;
  Box centre_, offsets_, combined_, residuals_, trial_;
  std::uint64_t work_ = 0;
};

}  // namespace subdef::numeric
