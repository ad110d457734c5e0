#include "search/real/block.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "model/rational.hpp"

namespace subdef::search::real {
namespace {

using model::ExprId;
using model::Op;
using model::VarId;

constexpr std::size_t kMostFactors = 4;

std::vector<Block::Term> split_sum(const model::Dag& dag, ExprId sum) {
  std::vector<Block::Term> terms, waiting = {{sum, {}}};
  while (!waiting.empty()) {
    Block::Term term = std::move(waiting.back());
    waiting.pop_back();
    const ExprId id = term.expr;
    // Shared sums could be opened exponentially often.
    const bool may_open = !dag[id].constant && terms.size() + waiting.size() < 2 * dag.size();
    if (may_open && (dag[id].op == Op::add || dag[id].op == Op::neg)) {
      for (const ExprId part : dag.arguments(id))
        waiting.push_back({part, term.factors, term.negated != (dag[id].op == Op::neg)});
    } else if (may_open && dag[id].op == Op::mul && dag[dag.argument(id, 0)].constant &&
               term.factors.size() < kMostFactors) {
      term.factors.push_back(dag.argument(id, 0));
      term.expr = dag.argument(id, 1);
      waiting.push_back(std::move(term));
    } else {
      terms.push_back(std::move(term));
    }
  }
  return terms;
}

/// Joins the variables below each of the roots.
class Components {
 public:
  Components(const model::Model& model, std::span<const ExprId> roots)
      : nodes_(nodes_below(model.dag, roots)), below_(nodes_.size()), parent_(model.variables.size()) {
    std::iota(parent_.begin(), parent_.end(), 0);
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      bool first = model.dag[nodes_[i]].op != Op::variable;
      if (!first) below_[i] = model.dag[nodes_[i]].payload;
      for (const ExprId argument : model.dag.arguments(nodes_[i])) {
        if (model.dag[argument].constant) continue;
        const VarId other = of_node(argument);
        if (std::exchange(first, false)) below_[i] = other;
        parent_[other] = of_variable(below_[i]);
      }
    }
  }

  VarId of_variable(VarId id) {
    while (parent_[id] != id) id = parent_[id] = parent_[parent_[id]];
    return id;
  }
  /// A constant goes with the first variable.
  VarId of_node(ExprId id) {
    return of_variable(below_[std::lower_bound(nodes_.begin(), nodes_.end(), id) - nodes_.begin()]);
  }

 private:
  std::vector<ExprId> nodes_;
  std::vector<VarId> below_;  ///< one of the variables below each node
  std::vector<VarId> parent_;
};

ExprId copy_leaf(const model::Dag& from, ExprId id, model::Dag& into) {
  if (id == model::Dag::kFalse || id == model::Dag::kTrue) return id;
  if (from[id].op == Op::integer) return into.integer(from[id].payload);
  if (from[id].op == Op::rational) return into.rational(from.rational_of(id));
  return from[id].op == Op::pi ? into.pi() : into.uncertain(from.enclosure(id));
}

}  // namespace

void Block::absorb(const Block& other) {
  variables.insert(variables.end(), other.variables.begin(), other.variables.end());
  conditions.insert(conditions.end(), other.conditions.begin(), other.conditions.end());
  terms.insert(terms.end(), other.terms.begin(), other.terms.end());
  equations += other.equations;
}

void Block::place(const model::Solution& part, model::Solution& whole) const {
  for (std::size_t i = 0; i < variables.size(); ++i) whole.reals[variables[i]] = part.reals[i];
  if (part.proof == Proof::exact || part.proof == whole.proof) return;
  if (whole.proof == Proof::exact) {
    whole.proof = part.proof;
  } else if (whole.proof != Proof::candidate) {
    whole.proof = part.proof == Proof::candidate ? Proof::candidate : Proof::exists;
  }
}

std::vector<Block> find_blocks(const model::Model& model) {
  std::vector<Block::Term> terms;
  if (model.objective) terms = split_sum(model.dag, model.objective->expr);
  std::vector<ExprId> roots;
  for (const model::Constraint& constraint : model.constraints) roots.push_back(constraint.condition);
  for (const Block::Term& term : terms) roots.push_back(term.expr);
  Components components(model, roots);

  std::vector<Block> blocks(model.variables.size());
  for (VarId id = 0; id < blocks.size(); ++id) blocks[components.of_variable(id)].variables.push_back(id);
  for (const model::Constraint& constraint : model.constraints) {
    Block& block = blocks[components.of_node(constraint.condition)];
    block.conditions.push_back(constraint.condition);
    block.equations += model.dag[constraint.condition].op == Op::eq;
  }
  for (Block::Term& term : terms) blocks[components.of_node(term.expr)].terms.push_back(std::move(term));
  std::erase_if(blocks, [](const Block& block) { return block.variables.empty(); });
  std::stable_sort(blocks.begin(), blocks.end(), [](const Block& a, const Block& b) {
    return std::pair(a.variables.size(), a.variables[0]) < std::pair(b.variables.size(), b.variables[0]);
  });
  return blocks;
}

model::Model extract(const model::Model& whole, const Block& block) {
  const model::Dag& dag = whole.dag;
  model::Model part;
  std::unordered_map<ExprId, ExprId> copies;
  std::vector<ExprId> roots = block.conditions, arguments;
  for (const Block::Term& term : block.terms) {
    roots.push_back(term.expr);
    roots.insert(roots.end(), term.factors.begin(), term.factors.end());
  }
  for (const VarId id : block.variables) {
    const model::Variable& variable = whole.variables[id];
    copies[variable.expr] = part.expr(part.add_real(std::nullopt, std::nullopt));
    if (variable.lower) roots.push_back(*variable.lower);
    if (variable.upper) roots.push_back(*variable.upper);
  }
  for (const ExprId id : nodes_below(dag, roots)) {
    if (dag[id].op == Op::variable) continue;
    arguments.clear();
    for (const ExprId argument : dag.arguments(id)) arguments.push_back(copies[argument]);
    copies[id] =
        dag[id].op < Op::add ? copy_leaf(dag, id, part.dag) : part.dag.make(dag[id].op, arguments, dag[id].payload);
  }

  for (VarId id = 0; id < block.variables.size(); ++id) {
    const model::Variable& variable = whole.variables[block.variables[id]];
    part.variables[id].bounds = variable.bounds;
    if (variable.lower) part.variables[id].lower = copies[*variable.lower];
    if (variable.upper) part.variables[id].upper = copies[*variable.upper];
  }
  for (const ExprId condition : block.conditions) part.require(copies[condition]);
  if (!whole.objective) return part;
  // Starting from a real, and dividing by one, keeps integer constants from overflowing.
  arguments.assign(1, part.dag.real(0));
  for (const Block::Term& term : block.terms) {
    ExprId product = copies[term.expr];
    for (const ExprId factor : term.factors)
      product = part.dag.mul(part.dag.make(Op::divide, {copies[factor], part.dag.real(1)}), product);
    arguments.push_back(term.negated ? part.dag.neg(product) : product);
  }
  part.objective = {part.dag.make(Op::add, arguments), whole.objective->maximize};
  return part;
}

model::Outcome refuted(model::Outcome total) {
  total.status = Status::unsatisfiable;
  total.complete = true;
  total.notes.clear();
  return total;
}

void accumulate(model::Outcome& total, const model::Outcome& part) {
  for (const auto& [name, value] : part.statistics) total.statistics[name] += value;
  for (const std::string& note : part.notes) {
    if (std::find(total.notes.begin(), total.notes.end(), note) == total.notes.end()) total.notes.push_back(note);
  }
}

}  // namespace subdef::search::real
