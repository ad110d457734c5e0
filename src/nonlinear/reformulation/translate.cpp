#include "nonlinear/reformulation/translate.hpp"

#include <unordered_map>

#include "linear/sums.hpp"
#include "model/functions.hpp"
#include "model/poller.hpp"
#include "nonlinear/reformulation/aliases.hpp"
#include "presolve/conjuncts.hpp"

namespace subdef::nonlinear {
namespace {

using model::ExprId;
using model::Op;

class Translator {
 public:
  Translator(const model::Model& model, const model::Stop& stop) : model_(model), dag_(model.dag), poller_(&stop) {}

  Draft run(std::span<const Interval> ranges, double eq_tolerance) {
    for (const model::Variable& variable : model_.variables) {
      const Interval range = ranges[draft_.columns.size()];
      const int column = draft_.add_column({range, variable.type != model::Type::real});
      images_[variable.expr] = range.is_point() ? Sum::number(Fraction::of_double(range.lower())) : Sum::of(column);
    }
    for (const model::Constraint& constraint : presolve::conjuncts(dag_, model_.constraints)) {
      const Op op = dag_[constraint.condition].op;
      if (op != Op::eq && op != Op::le && op != Op::lt) throw Unsupported{};
      comparisons_.push_back(constraint.condition);
    }
    const std::vector<ExprId> nodes = nonlinear_nodes();
    find_aliases(nodes, eq_tolerance);
    for (const ExprId id : nodes) images_[id] = translate(id);
    for (const ExprId comparison : comparisons_) require(comparison, eq_tolerance);
    draft_.objective = sum_of(model_.objective->expr) * (model_.objective->maximize ? -1 : 1);
    return std::move(draft_);
  }

 private:
  /// In dependency order.
  std::vector<ExprId> nonlinear_nodes() {
    std::vector<ExprId> nodes;
    const auto visit = [&](ExprId expr) {
      for (const auto& entry : sums_.of(expr).entries) {
        poller_.count();
        if (images_.try_emplace(entry.first).second) nodes.push_back(entry.first);
      }
    };
    for (const ExprId comparison : comparisons_) {
      for (const ExprId side : dag_.arguments(comparison)) visit(side);
    }
    visit(model_.objective->expr);
    for (std::size_t next = 0; next < nodes.size(); ++next) {
      for (const ExprId argument : dag_.arguments(nodes[next])) visit(argument);
    }
    std::sort(nodes.begin(), nodes.end());
    return nodes;
  }

  Sum sum_of(ExprId expr, std::optional<ExprId> subtracted = {}) {
    const linear::Sum& linear = sums_.of(expr, subtracted);
    Sum sum = Sum::number(linear.constant);
    for (const auto& [id, coefficient] : linear.entries) {
      poller_.count();
      sum.append(images_.at(id), coefficient);
    }
    return std::move(sum.tidy());
  }

  bool is_over_variables(ExprId expr, std::optional<ExprId> subtracted = {}) {
    const auto is_variable = [&](const auto& entry) { return dag_[entry.first].op == Op::variable; };
    return std::ranges::all_of(sums_.of(expr, subtracted).entries, is_variable);
  }

  bool is_bilinear(ExprId id) {
    return dag_[id].op == Op::mul && is_over_variables(dag_.argument(id, 0)) && is_over_variables(dag_.argument(id, 1));
  }

  void find_aliases(const std::vector<ExprId>& nodes, double eq_tolerance) {
    std::vector<char> is_factor(draft_.columns.size());
    for (const ExprId id : nodes) {
      if (!is_bilinear(id)) continue;
      for (const ExprId factor : dag_.arguments(id)) {
        for (const lp::Entry<Fraction>& entry : sum_of(factor).entries) is_factor[entry.index] = true;
      }
    }
    if (std::ranges::count(is_factor, true) == 0) return;
    std::vector<Sum> equations;
    for (const ExprId comparison : comparisons_) {
      const ExprId left = dag_.argument(comparison, 0), right = dag_.argument(comparison, 1);
      if (dag_[comparison].op != Op::eq || !is_over_variables(left, right)) continue;
      if (Sum sum = sum_of(left, right); sum.entries.size() == 2) equations.push_back(std::move(sum));
    }
    aliases_ = Aliases(draft_, equations, eq_tolerance, is_factor);
  }

  Sum product(ExprId id, const Sum& x, const Sum& y) {
    // A residual times a factor without bounds would have none either.
    const bool takes_aliases =
        !aliases_.is_empty() && is_bilinear(id) && (draft_.range(x) + draft_.range(y)).is_bounded();
    return takes_aliases ? draft_.multiply(aliases_.applied_to(x), aliases_.applied_to(y)) : draft_.multiply(x, y);
  }

  void require(ExprId comparison, double eq_tolerance) {
    const ExprId left = dag_.argument(comparison, 0), right = dag_.argument(comparison, 1);
    Draft::Constraint constraint{sum_of(left, right)};
    if (dag_[comparison].op == Op::eq) {
      const bool is_real = dag_[left].type == model::Type::real || dag_[right].type == model::Type::real;
      constraint.upper = Fraction::of_double(is_real ? eq_tolerance : 0);
      constraint.lower = -constraint.upper;
    } else if (dag_[comparison].op == Op::lt && dag_[comparison].discrete) {
      constraint.upper = -1;
    }
    draft_.constraints.push_back(std::move(constraint));
  }

  Sum real_power(const Sum& base, const Sum& exponent) {
    draft_.require_within(base, Interval::nonnegative());
    if (exponent.is_number()) return draft_.power(base, exponent.constant);
    if (!(draft_.range(base).lower() > 0)) return draft_.binary(numeric::Code::pow, base, exponent);
    const Sum logarithm = draft_.apply(Function::unary(Op::ln), base);
    return draft_.apply(Function::unary(Op::exp), draft_.multiply(logarithm, exponent));
  }

  Sum translate(ExprId id) {
    const model::Node& node = dag_[id];
    if (node.op == Op::pi) return Sum::of(draft_.add_column({Interval(dag_.enclosure(id)), false, true}));
    if (node.arity == 0) throw Unsupported{};
    const auto argument = [&](std::size_t index) { return sum_of(dag_.argument(id, index)); };
    Sum x = argument(0);
    switch (node.op) {
      case Op::mul:
        return product(id, x, argument(1));
      case Op::divide:
        return draft_.divide(x, argument(1));
      case Op::power:
        if (node.payload < -INT32_MAX || node.payload > INT32_MAX) throw Unsupported{};
        return draft_.power(x, static_cast<int>(node.payload));
      case Op::pow:
        return real_power(x, argument(1));
      case Op::sqrt:
        return draft_.power(x, Fraction(1) / 2);
      case Op::atan2:
        return draft_.binary(numeric::Code::atan2, x, argument(1));
      case Op::min:
      case Op::max:
        for (std::size_t next = 1; next < node.arity; ++next)
          x = draft_.binary(node.op == Op::min ? numeric::Code::min : numeric::Code::max, x, argument(next));
        return x;
      default:
        if (!is_real_function(node.op) && (node.op < Op::abs || node.op > Op::ceil)) throw Unsupported{};
        return draft_.apply(Function::unary(node.op), x);
    }
  }

  const model::Model& model_;
  const model::Dag& dag_;
  model::Poller poller_;
  linear::Sums sums_{dag_};
  std::vector<ExprId> comparisons_;
  Draft draft_;
  std::unordered_map<ExprId, Sum> images_;
  Aliases aliases_;
};

}  // namespace

Draft translate(const model::Model& model, std::span<const Interval> ranges, double eq_tolerance,
                const model::Stop& stop) {
  return Translator(model, stop).run(ranges, eq_tolerance);
}

}  // namespace subdef::nonlinear
