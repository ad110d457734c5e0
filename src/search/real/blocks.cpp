#include "search/real/blocks.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "model/rational.hpp"

namespace subdef::search::real {
namespace {

using model::ExprId;
using model::Op;
using model::Solution;
using model::VarId;

struct Block {
  std::vector<VarId> variables;
  std::vector<ExprId> conditions;
  std::size_t equations = 0;
  std::vector<Solution> solutions;
};

std::vector<Block> find_blocks(const model::Model& model) {
  std::vector<VarId> parent(model.variables.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto find = [&](VarId id) {
    while (parent[id] != id) id = parent[id] = parent[parent[id]];
    return id;
  };
  std::vector<ExprId> conditions;
  for (const model::Constraint& constraint : model.constraints) conditions.push_back(constraint.condition);
  const std::vector<ExprId> nodes = nodes_below(model.dag, conditions);
  std::vector<VarId> below(nodes.size());  // one of the variables below each node that has any
  const auto variable_below = [&](ExprId id) {
    return below[std::lower_bound(nodes.begin(), nodes.end(), id) - nodes.begin()];
  };
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    bool first = model.dag[nodes[i]].op != Op::variable;
    if (!first) below[i] = model.dag[nodes[i]].payload;
    for (const ExprId argument : model.dag.arguments(nodes[i])) {
      if (model.dag[argument].constant) continue;
      if (std::exchange(first, false)) below[i] = variable_below(argument);
      const VarId root = find(below[i]);
      parent[find(variable_below(argument))] = root;
    }
  }

  std::vector<Block> blocks;
  std::vector<std::size_t> block_of(parent.size(), parent.size());
  for (VarId id = 0; id < parent.size(); ++id) {
    std::size_t& block = block_of[find(id)];
    if (block == parent.size()) {
      block = blocks.size();
      blocks.emplace_back();
    }
    blocks[block].variables.push_back(id);
  }
  for (const ExprId condition : conditions) {
    Block& block = blocks[model.dag[condition].constant ? 0 : block_of[find(variable_below(condition))]];
    block.conditions.push_back(condition);
    block.equations += model.dag[condition].op == Op::eq;
  }
  return blocks;
}

/// Small blocks come first, as one without a solution ends the search. Pavings are not multiplied: the blocks that
/// need one are joined and come last.
void arrange(std::vector<Block>& blocks, const model::Run& run) {
  std::stable_sort(blocks.begin(), blocks.end(),
                   [](const Block& a, const Block& b) { return a.variables.size() < b.variables.size(); });
  const auto rest = std::stable_partition(blocks.begin(), blocks.end(), [&](const Block& block) {
    if (!run.wants_many()) return !block.conditions.empty();
    return block.equations >= block.variables.size() && run.options.eq_tolerance == 0;
  });
  if (rest == blocks.end()) return;
  for (auto other = rest + 1; other != blocks.end(); ++other) {
    rest->variables.insert(rest->variables.end(), other->variables.begin(), other->variables.end());
    rest->conditions.insert(rest->conditions.end(), other->conditions.begin(), other->conditions.end());
  }
  blocks.erase(rest + 1, blocks.end());
}

model::Model extract(const model::Model& whole, const Block& block) {
  const model::Dag& dag = whole.dag;
  model::Model part;
  std::unordered_map<ExprId, ExprId> copies;
  std::vector<ExprId> roots = block.conditions, arguments;
  for (const VarId id : block.variables) {
    const model::Variable& variable = whole.variables[id];
    copies[variable.expr] = part.expr(part.add_real(std::nullopt, std::nullopt));
    if (variable.lower) roots.push_back(*variable.lower);
    if (variable.upper) roots.push_back(*variable.upper);
  }
  for (const ExprId id : nodes_below(dag, roots)) {
    const model::Node& node = dag[id];
    if (node.op == Op::variable) continue;
    arguments.clear();
    for (const ExprId argument : dag.arguments(id)) arguments.push_back(copies[argument]);
    copies[id] = id <= model::Dag::kTrue    ? id
                 : node.op == Op::integer   ? part.dag.integer(node.payload)
                 : node.op == Op::rational  ? part.dag.rational(dag.rational_of(id))
                 : node.op == Op::uncertain ? part.dag.uncertain(dag.enclosure(id))
                 : node.op == Op::pi        ? part.dag.pi()
                                            : part.dag.make(node.op, arguments, node.payload);
  }
  for (VarId id = 0; id < block.variables.size(); ++id) {
    const model::Variable& variable = whole.variables[block.variables[id]];
    part.variables[id].bounds = variable.bounds;
    if (variable.lower) part.variables[id].lower = copies[*variable.lower];
    if (variable.upper) part.variables[id].upper = copies[*variable.upper];
  }
  for (const ExprId condition : block.conditions) part.require(copies[condition]);
  return part;
}

Proof proof_of_product(Proof a, Proof b) {
  if (a == Proof::exact || b == Proof::exact || a == b) return a == Proof::exact ? b : a;
  return a == Proof::candidate || b == Proof::candidate ? Proof::candidate : Proof::exists;
}

/// The solutions of all blocks but the last are kept. Each of the last one's is joined to every choice among them.
class Product {
 public:
  Product(const model::Model& model, const model::Run& run, std::vector<Block> blocks)
      : model_(model), run_(run), blocks_(std::move(blocks)) {
    whole_.reals.resize(model.variables.size());
  }

  model::Outcome solve(RealLimits limits, Solver solver) {
    model::Outcome total;
    total.complete = true;
    for (Block& block : blocks_) {
      model::Run run = {run_.options, run_.stop};
      const auto nodes = static_cast<std::uint64_t>(total.statistics["nodes"]);
      run.on_progress = [&](const Progress& progress) { run_.on_progress({nodes + progress.nodes, listed_, {}}); };
      run.on_solution = [&](const Solution& solution) {
        if (&block == &blocks_.back()) return list_with(solution);
        block.solutions.push_back(solution);
        return true;
      };
      model::Outcome outcome = solver(extract(model_, block), run, limits);
      limits.nodes -= static_cast<std::uint64_t>(outcome.statistics["nodes"]);
      for (const auto& [name, value] : outcome.statistics) total.statistics[name] += value;
      if (outcome.status == Status::unsatisfiable) {
        outcome.statistics = total.statistics;
        return outcome;
      }
      for (const std::string& note : outcome.notes) {
        if (std::find(total.notes.begin(), total.notes.end(), note) == total.notes.end()) total.notes.push_back(note);
      }
      total.complete = total.complete && outcome.complete && !omitted_;
      if (block.solutions.empty()) break;
    }
    total.status = proved_ ? Status::satisfied : Status::unknown;
    return total;
  }

 private:
  void place(const Block& block, const Solution& solution) {
    for (std::size_t i = 0; i < block.variables.size(); ++i) whole_.reals[block.variables[i]] = solution.reals[i];
    whole_.proof = proof_of_product(whole_.proof, solution.proof);
  }

  bool list_with(const Solution& last) {
    std::vector<std::size_t> choice(blocks_.size() - 1);
    for (std::size_t turned = 0; turned < choice.size();) {
      if (!going_ || (listed_ > 0 && run_.stop.requested())) {
        omitted_ = true;
        return false;
      }
      whole_.proof = Proof::exact;
      for (std::size_t i = 0; i < choice.size(); ++i) place(blocks_[i], blocks_[i].solutions[choice[i]]);
      place(blocks_.back(), last);
      proved_ = proved_ || whole_.proof != Proof::candidate;
      going_ = run_.on_solution(whole_) & (++listed_ != run_.options.max_solutions);
      for (turned = 0; turned < choice.size() && ++choice[turned] == blocks_[turned].solutions.size(); ++turned) {
        choice[turned] = 0;
      }
    }
    return going_;
  }

  const model::Model& model_;
  const model::Run& run_;
  std::vector<Block> blocks_;
  Solution whole_;
  std::uint64_t listed_ = 0;
  bool going_ = true, omitted_ = false, proved_ = false;
};

}  // namespace

std::optional<model::Outcome> solve_by_blocks(const model::Model& model, const model::Run& run,
                                              const RealLimits& limits, Solver solve) {
  if (model.variables.size() < 2) return std::nullopt;
  std::vector<Block> blocks = find_blocks(model);
  arrange(blocks, run);
  if (blocks.size() < 2) return std::nullopt;
  return Product(model, run, std::move(blocks)).solve(limits, solve);
}

}  // namespace subdef::search::real
