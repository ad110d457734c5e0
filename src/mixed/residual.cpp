#include "mixed/residual.hpp"

#include <algorithm>
#include <map>

#include "model/evaluate.hpp"
#include "model/rewrite.hpp"

namespace subdef::mixed {
namespace {

using model::ExprId;
using model::Op;
using model::Type;

class Builder {
 public:
  Builder(const Theory& theory, const kernel::Store& store, const std::vector<Premise>& dropped)
      : theory_(theory),
        source_(theory.model()),
        dag_(source_.dag),
        store_(store),
        rewriter_(dag_, result_.model.dag),
        seen_(dag_.size()),
        dropped_operands_(dag_.size()),
        dropped_atoms_(theory.comparisons().size()) {
    for (const Premise& premise : dropped) (premise.is_atom ? dropped_atoms_ : dropped_operands_)[premise.index] = true;
  }

  Residual build(bool whole, bool with_objective) {
    const std::vector<ExprId> comparisons = true_comparisons();
    for (const ExprId comparison : comparisons) {
      for (const ExprId side : dag_.arguments(comparison)) visit(side);
    }
    const bool has_objective = with_objective && theory_.objective() && theory_.objective()->is_real;
    if (has_objective) visit(source_.objective->expr);
    for (model::VarId id = 0; whole && id < theory_.variable_count(); ++id) {
      if (source_.variables[id].type == Type::real && !source_.variables[id].auxiliary) visit(source_.expr(id));
    }
    for (std::size_t next = 0; next < nodes_.size(); ++next) visit_below(nodes_[next]);

    std::sort(nodes_.begin(), nodes_.end());
    rewriter_.rewrite(nodes_, [this](ExprId id) { return replacement(id); });
    for (const ExprId comparison : comparisons) result_.model.require(rewriter_.rebuild(comparison));
    for (const Premise& premise : result_.premises) {
      if (premise.is_atom)
        result_.conditions.emplace_back(premise, rewriter_.rebuild(theory_.comparisons()[premise.index].node));
    }
    if (whole) copy_initial_values();
    if (has_objective) result_.model.objective = {rewriter_[source_.objective->expr], source_.objective->maximize};
    return std::move(result_);
  }

 private:
  std::vector<ExprId> true_comparisons() {
    std::vector<ExprId> comparisons;
    for (std::uint32_t i = 0; i < theory_.comparisons().size(); ++i) {
      const Atom& atom = theory_.comparisons()[i];
      if (!store_.is_true(atom.condition) || dropped_atoms_[i]) continue;
      comparisons.push_back(atom.node);
      if (const kernel::Time since = store_.time_of(atom.condition)) {
        result_.premises.push_back({true, i, since});
        result_.facts.push_back(atom.condition);
      }
    }
    return comparisons;
  }

  void visit(ExprId id) {
    if (!seen_[id]) nodes_.push_back(id);
    seen_[id] = true;
  }

  std::optional<ExprId> item_of(ExprId id) const {
    const bool is_choice = dag_[id].type == Type::real && dag_[id].op != Op::variable;
    return is_choice && !dropped_operands_[id] ? theory_.chosen(id) : std::nullopt;
  }

  void visit_below(ExprId id) {
    if (!theory_.is_operand(id)) {
      for (const ExprId argument : dag_.arguments(id)) visit(argument);
    } else if (const std::optional<ExprId> item = item_of(id)) {
      visit(*item);
    }
  }

  std::optional<ExprId> replacement(ExprId id) {
    if (!theory_.is_operand(id)) return std::nullopt;
    model::Model& target = result_.model;
    if (dag_[id].op == Op::variable && dag_[id].type == Type::real)
      return copy_variable(static_cast<model::VarId>(dag_[id].payload));
    if (const std::optional<ExprId> item = item_of(id)) {
      rest_on(id, {theory_.selector(id)});
      return rewriter_[*item];
    }
    const Operand operand = theory_.operand(id);
    if (dropped_operands_[id]) return target.expr(target.add_real(operand.root_range(store_).range()));
    rest_on(id, operand);
    if (!operand.is_real && store_.is_fixed(operand.view)) return target.dag.integer(store_.lower(operand.view));
    return target.expr(target.add_real(operand.range(store_).range()));
  }

  ExprId copy_variable(model::VarId id) {
    const auto copy_end = [&](std::optional<ExprId> end) -> std::optional<ExprId> {
      if (!end) return std::nullopt;
      const std::vector<ExprId> below = dag_[*end].arity == 0 ? std::vector{*end} : nodes_below(dag_, {&*end, 1});
      model::Rewriter& rewriter = end_rewriter_ ? *end_rewriter_ : end_rewriter_.emplace(dag_, result_.model.dag);
      rewriter.rewrite(below, [](ExprId) { return std::nullopt; });
      return rewriter[*end];
    };
    const std::optional<ExprId> lower = copy_end(source_.variables[id].lower);
    result_.variables.emplace_back(id, result_.model.add_real(lower, copy_end(source_.variables[id].upper)));
    result_.model.variables.back().planted = source_.variables[id].planted;
    return result_.model.expr(result_.variables.back().second);
  }

  void copy_initial_values() {
    if (source_.initial_values.empty()) return;
    const std::map<model::VarId, model::VarId> own(result_.variables.begin(), result_.variables.end());
    for (const model::Hint& hint : source_.initial_values) {
      const std::optional<Range> value =
          own.contains(hint.variable) ? enclose_constant(dag_, hint.value) : std::nullopt;
      if (value && std::isfinite(value->upper))
        result_.model.initial_values.push_back({own.at(hint.variable), result_.model.dag.real(value->upper)});
    }
  }

  void rest_on(ExprId id, Operand operand) {
    const std::size_t first = result_.facts.size();
    operand.add_bounds(store_, result_.facts);
    kernel::Time since = 0;
    for (std::size_t i = first; i < result_.facts.size(); ++i)
      since = std::max(since, store_.time_of(result_.facts[i]));
    if (since != 0) result_.premises.push_back({false, id, since});
  }

  const Theory& theory_;
  const model::Model& source_;
  const model::Dag& dag_;
  const kernel::Store& store_;
  Residual result_;
  model::Rewriter rewriter_;
  std::optional<model::Rewriter> end_rewriter_;
  std::vector<bool> seen_, dropped_operands_, dropped_atoms_;
  std::vector<ExprId> nodes_;
};

}  // namespace

Residual residual_of(const Theory& theory, const kernel::Store& store, bool whole, const std::vector<Premise>& dropped,
                     bool with_objective) {
  const interval::RoundUp rounding;
  return Builder(theory, store, dropped).build(whole, with_objective);
}

}  // namespace subdef::mixed
