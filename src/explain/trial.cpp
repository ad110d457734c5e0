#include "explain/trial.hpp"

#include "engine/solve.hpp"
#include "model/relay.hpp"
#include "model/rewrite.hpp"

namespace subdef::explain {
namespace {

using model::ExprId;

/// One candidate already rules out a refutation, and a proved solution seldom comes after many.
constexpr int kMostCandidates = 20;

}  // namespace

model::Model with_constraints(const model::Model& model, std::span<const ExprId> conditions) {
  model::Model bare;
  bare.dag = model.dag;
  bare.variables = model.variables;
  bare.search = model.search;
  bare.hints = model.hints;
  for (const ExprId condition : conditions) bare.require(condition);
  return bare;
}

model::Model excerpt(const model::Model& model, std::span<const ExprId> conditions) {
  std::vector<ExprId> roots(conditions.begin(), conditions.end());
  for (const model::VarId v : variables_below(model.dag, conditions)) {
    for (const auto end : {model.variables[v].lower, model.variables[v].upper}) {
      if (end) roots.push_back(*end);
    }
  }
  model::Model part;
  model::Rewriter rewriter(model.dag, part.dag);
  rewriter.rewrite(nodes_below(model.dag, roots), [&](ExprId id) -> std::optional<ExprId> {
    if (model.dag[id].op != model::Op::variable) return std::nullopt;
    const auto number = static_cast<model::VarId>(part.variables.size());
    model::Variable& copy = part.variables.emplace_back(model.variables[model.dag[id].payload]);
    return copy.expr = part.dag.variable(number, copy.type);
  });
  for (model::Variable& variable : part.variables) {
    if (variable.lower) variable.lower = rewriter[*variable.lower];
    if (variable.upper) variable.upper = rewriter[*variable.upper];
  }
  for (const ExprId condition : conditions) part.require(rewriter[condition]);
  return part;
}

model::Run plain_run(const model::Run& run, const model::Stop& stop) {
  model::Run plain{run.options, stop};
  plain.options.all = false;
  plain.options.max_solutions = 0;
  plain.options.search = Options().search;
  return plain;
}

Trial try_to_solve(const model::Model& model, const model::Run& run, std::uint64_t budget) {
  model::Stop stop;
  const model::Relay relay(run.stop, stop);
  model::Run limited = plain_run(run, stop);
  Trial trial;
  int candidates = 0;
  limited.on_solution = [&](const model::Solution& solution) {
    trial.solution = solution;
    return solution.proof == Proof::candidate && ++candidates < kMostCandidates;
  };
  limited.on_progress = [&](const Progress& progress) {
    trial.nodes = progress.nodes;
    if (progress.nodes > budget) stop.request();
  };
  const model::Outcome outcome = engine::solve(model, limited);
  trial.has_ray = outcome.statistics.contains("lp_refutations");
  if (trial.solution && trial.solution->proof != Proof::candidate) trial.status = Status::satisfied;
  if (outcome.status == Status::unsatisfiable) trial.status = outcome.status;
  return trial;
}

}  // namespace subdef::explain
