#pragma once
// The linear system of an interior point step: [H + D, J'; J, -E] with diagonal D and E. A slight regularisation makes
// it quasi-definite where the problem is convex, and iterative refinement takes that out again. Elsewhere H is shifted
// until the inertia is that of a minimum.

#include "nlp/algebra/ldl.hpp"
#include "nlp/local/program.hpp"

namespace subdef::nlp {

/// Vectors have an element for each variable and then one for each row.
class NewtonSystem {
 public:
  explicit NewtonSystem(const model::Stop& stop) : stop_(stop) {}

  /// Returns false if it is too large.
  bool analyse(const Program& program);
  /// Takes J, and as H the Hessian of this sum of nodes, from the differentiated functions.
  void load(Program& program, std::span<const Functions::Operand> lagrangian);
  /// `typical` is the size that each diagonal element has in a well-scaled problem. H is shifted by at least
  /// `least_shift` times that.
  bool factor(std::span<const double> diagonal, std::span<const double> typical, double least_shift);
  /// Multiplies by the inverse.
  void solve(std::vector<double>& x);

  double shift() const { return shift_; }
  std::uint64_t work() const { return work_; }

 private:
  double find_residual(const std::vector<double>& x);

  const model::Stop& stop_;
  Ldl ldl_;
  std::size_t variables_ = 0, size_ = 0;
  std::vector<Cell> cells_;  ///< H and then J
  std::vector<double> values_, diagonal_, regularised_, norms_, sides_, residual_, refined_;
  double shift_ = 0, last_shift_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace subdef::nlp
