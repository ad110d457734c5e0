#include "nlp/local/functions.hpp"

#include <algorithm>
#include <cmath>

namespace subdef::nlp {
namespace {

/// Where a slope is infinite, as that of sqrt at 0, none is a better guide than a huge one.
double finite_or_zero(double x) { return std::fabs(x) < 1e150 ? x : 0; }

}  // namespace

void Functions::clear() {
  for (std::vector<int>* each : {&variable_nodes_, &computed_, &nonlinear_, &support_, &place_}) each->clear();
  nodes_.clear();
  operands_.clear();
  targets_.clear();
  values_.clear();
  slopes_.clear();
  derivatives_.clear();
  blocks_.clear();
  cells_.clear();
  has_kinks_ = false;
}

int Functions::add_variable() {
  nodes_.push_back({.first = static_cast<std::uint32_t>(support_.size()), .count = 1});
  support_.push_back(variables());
  slopes_.push_back(1);
  place_.push_back(-1);
  values_.push_back(0);
  return variable_nodes_.emplace_back(nodes_.size() - 1);
}

int Functions::add_node(Node node, std::span<const Operand> operands) {
  node.first_operand = operands_.size();
  operands_.insert(operands_.end(), operands.begin(), operands.end());
  node.last_operand = operands_.size();
  node.first = support_.size();
  node.first_target = targets_.size();
  for (const Operand& operand : operands) {
    const Node& below = nodes_[operand.node];
    node.is_linear = node.is_linear && below.is_linear;
    for (std::uint32_t at = below.first; at < below.first + below.count; ++at) {
      const int variable = support_[at];
      if (place_[variable] < static_cast<int>(node.first)) {
        place_[variable] = static_cast<int>(support_.size());
        support_.push_back(variable);
      }
      targets_.push_back(place_[variable]);
    }
  }
  node.count = support_.size() - node.first;
  slopes_.resize(support_.size());
  work_ += 8 + 2 * (targets_.size() - node.first_target);
  const auto index = static_cast<int>(nodes_.size());
  if (node.is_linear) {
    spread_gradient(node);
  } else {
    nonlinear_.push_back(index);
  }
  nodes_.push_back(node);
  values_.push_back(0);
  return computed_.emplace_back(index);
}

int Functions::add_sum(double constant, std::span<const Operand> terms) {
  return add_node({.constant = constant}, terms);
}

int Functions::add_step(const numeric::Step& step, int a, int b) {
  using numeric::Code;
  const Operand operands[] = {{a, 0}, {b, 0}};
  const int node = add_node({.step = &step, .is_linear = false}, std::span(operands, step.is_binary() ? 2 : 1));
  const std::size_t place = derivatives_.size();
  derivatives_.emplace_back();
  has_kinks_ = has_kinks_ || has_kink(step);
  if (step.code != Code::mul && step.code != Code::divide) add_block({node, a, a, &StepDerivatives::aa, place});
  if (step.is_binary()) add_block({node, a, b, &StepDerivatives::ab, place});
  if (step.is_binary() && step.code != Code::mul) add_block({node, b, b, &StepDerivatives::bb, place});
  return node;
}

void Functions::add_block(Block block) {
  const std::span<const int> left = support(block.left), right = support(block.right);
  if (left.empty() || right.empty()) return;
  for (std::size_t i = 0; i < left.size(); ++i) {
    const std::size_t count = block.curvature == &StepDerivatives::ab ? right.size() : i + 1;
    for (const int other : right.first(count)) cells_.push_back({left[i], other});
  }
  blocks_.push_back(block);
}

bool Functions::evaluate(std::span<const double> x, double smoothing) {
  double* const values = values_.data();
  for (int variable = 0; variable < variables(); ++variable) values[variable_nodes_[variable]] = x[variable];
  work_ += (nodes_.size() + operands_.size()) / 2 + 6 * derivatives_.size();
  StepDerivatives* derivatives = derivatives_.data();
  for (const int index : computed_) {
    const Node& node = nodes_[index];
    double value = node.constant;
    if (node.step == nullptr) {
      for (const Operand& term : operands(node)) value += term.slope * values[term.node];
    } else {
      Operand &a = operands_[node.first_operand], &b = operands_[node.last_operand - 1];
      *derivatives = differentiate_step(*node.step, values[a.node], values[b.node], smoothing);
      b.slope = finite_or_zero(derivatives->b);
      a.slope = finite_or_zero(derivatives->a);
      value = derivatives++->value;
    }
    if (!(std::fabs(value) < 1e150)) return false;
    values[index] = value;
  }
  return true;
}

void Functions::spread_gradient(const Node& node) {
  double* const slopes = slopes_.data();
  std::fill_n(slopes + node.first, node.count, 0);
  const std::uint32_t* target = targets_.data() + node.first_target;
  for (const Operand& operand : operands(node)) {
    for (const double slope : gradient(operand.node)) slopes[*target++] += operand.slope * slope;
  }
  work_ += 2 + (target - targets_.data() - node.first_target) / 2;
}

void Functions::differentiate() {
  for (const int index : nonlinear_) spread_gradient(nodes_[index]);
}

void Functions::hessian(std::span<const Operand> weights, std::span<double> values) {
  if (blocks_.empty()) return;
  adjoints_.assign(nodes_.size(), 0);
  for (const Operand& weight : weights) adjoints_[weight.node] += weight.slope;
  for (auto index = nonlinear_.rbegin(); index != nonlinear_.rend(); ++index) {
    for (const Operand& operand : operands(nodes_[*index]))
      adjoints_[operand.node] += adjoints_[*index] * operand.slope;
  }
  std::size_t cell = 0;
  for (const Block& block : blocks_) {
    const double weight = finite_or_zero(adjoints_[block.node] * (derivatives_[block.step].*block.curvature));
    const std::span<const double> left = gradient(block.left), right = gradient(block.right);
    const bool is_mixed = block.curvature == &StepDerivatives::ab;
    for (std::size_t i = 0; i < left.size(); ++i) {
      for (const double slope : right.first(is_mixed ? right.size() : i + 1)) {
        // A mixed product comes with its transpose, and on the diagonal the two meet.
        const double times = is_mixed && cells_[cell].row == cells_[cell].column ? 2 : 1;
        values[cell++] = times * weight * left[i] * slope;
      }
    }
  }
  work_ += cell / 2 + 4 * blocks_.size();
}

}  // namespace subdef::nlp
