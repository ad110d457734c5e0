#pragma once
// Functions of some variables, with sparse gradients and the sparse Hessian of any weighted sum of them. Gradients
// go forward through the nodes. The Hessian is the sum, over the nonlinear nodes, of each one's adjoint times its
// curvature times the outer product of its operands' gradients.
// Griewank and Walther, "Evaluating derivatives".

#include <cstdint>

#include "nlp/algebra/ordering.hpp"
#include "nlp/local/step_derivatives.hpp"

namespace subdef::nlp {

/// A node's operands are older than it.
class Functions {
 public:
  struct Operand {
    int node;
    double slope;
  };

  void clear();
  // Each returns the new node. Variables are numbered as they come.
  int add_variable();
  int add_sum(double constant, std::span<const Operand> terms);
  /// The step must outlive this. One of a single operand ignores `b`.
  int add_step(const numeric::Step& step, int a, int b);

  int variables() const { return static_cast<int>(variable_nodes_.size()); }
  /// The variables that a node depends on.
  std::span<const int> support(int node) const { return {support_.data() + nodes_[node].first, nodes_[node].count}; }
  /// The Hessian's, in one triangle or the other and with repeats.
  const std::vector<Cell>& cells() const { return cells_; }
  bool has_kinks() const { return has_kinks_; }

  /// Returns whether all values are finite.
  bool evaluate(std::span<const double> x, double smoothing);
  double value(int node) const { return values_[node]; }
  /// At the point last evaluated.
  void differentiate();
  /// In the order of `support`.
  std::span<const double> gradient(int node) const { return {slopes_.data() + nodes_[node].first, nodes_[node].count}; }
  /// After `differentiate`: a value for each cell, of the sum of these multiples of nodes.
  void hessian(std::span<const Operand> weights, std::span<double> values);

  std::uint64_t work() const { return work_; }

 private:
  struct Node {
    const numeric::Step* step = nullptr;  ///< null for a sum or a variable
    double constant = 0;
    std::uint32_t first_operand = 0, last_operand = 0;
    std::uint32_t first = 0, count = 0;  ///< in `support_` and `slopes_`
    std::uint32_t first_target = 0;
    bool is_linear = true;
  };
  /// One of the outer products that make up the Hessian.
  struct Block {
    int node, left, right;
    double StepDerivatives::*curvature;
    std::size_t step;  ///< in `derivatives_`
  };

  std::span<const Operand> operands(const Node& node) const {
    return {operands_.data() + node.first_operand, node.last_operand - node.first_operand};
  }
  int add_node(Node node, std::span<const Operand> operands);
  void add_block(Block block);
  void spread_gradient(const Node& node);

  std::vector<Node> nodes_;
  std::vector<Operand> operands_;
  std::vector<int> variable_nodes_, computed_, nonlinear_;
  std::vector<int> support_, place_;
  std::vector<std::uint32_t> targets_;  ///< where in `slopes_` each entry of each operand's gradient goes
  std::vector<double> values_, slopes_, adjoints_;
  std::vector<StepDerivatives> derivatives_;
  std::vector<Block> blocks_;
  std::vector<Cell> cells_;
  bool has_kinks_ = false;
  std::uint64_t work_ = 0;
};

}  // namespace subdef::nlp
