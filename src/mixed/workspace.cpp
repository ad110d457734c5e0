#include "mixed/workspace.hpp"

#include <algorithm>

#include "kernel/planted_check.hpp"
#include "mixed/piecewise.hpp"
#include "mixed/real_rows.hpp"
#include "numeric/tape.hpp"
#include "search/discrete/solve.hpp"

namespace subdef::mixed {

using interval::Interval;
using model::Type;
using model::VarId;

Workspace::Workspace(const model::Model& normal, const model::Run& of_run)
    : original(normal),
      run(of_run),
      is_piecewise(is_piecewise_linear(normal)),
      model(normal),
      solver(&run.stop),
      theory(model, solver, is_piecewise && !is_listing()),
      refuter(theory, solver, run, incumbent),
      evaluator(normal) {}

bool Workspace::load() {
  // A listing would report each piece on its own.
  if (is_piecewise && !is_listing()) expose_choices(model);
  theory.lowering().check_planted_solution();
  if (!theory.load(run.stop)) return false;
  if (!is_piecewise) solver.add<RelaxationCheck>(theory, refuter);
  if (solver.planted()) solver.planted()->dive();
  return true;
}

void Workspace::attach(search::Search& search) {
  search.on_step = on_step;
  relaxation::Relaxation::RealRows real_rows;
  if (!theory.comparisons().empty() || (theory.objective() && theory.objective()->is_real))
    real_rows = [this](relaxation::Formulation& formulation) { add_real_rows(theory, formulation); };
  search.relaxation = &relaxation.emplace(solver, run, theory.objective(), real_rows);
}

model::Solution Workspace::discrete_part() const {
  model::Solution box;
  for (VarId id = 0; id < original.variables.size(); ++id) {
    const model::Variable& variable = original.variables[id];
    box.integers.push_back(variable.type == Type::real ? 0 : theory.lowering().value(id));
    box.reals.push_back(variable.bounds);
  }
  return box;
}

model::Solution Workspace::joined(model::Solution discrete, const Residual& residual, const model::Solution& reals) {
  discrete.proof = reals.proof;
  for (const auto& [outer, inner] : residual.variables) discrete.reals[outer] = reals.reals[inner];
  return discrete;
}

bool Workspace::needs_splitting() const {
  return std::any_of(theory.natives().begin(), theory.natives().end(),
                     [&](const Atom& atom) { return solver.is_true(atom.condition); });
}

model::Solution Workspace::kernel_box() const {
  const interval::RoundUp rounding;
  model::Solution box = discrete_part();
  box.proof = Proof::candidate;
  for (VarId id = 0; id < original.variables.size(); ++id) {
    if (original.variables[id].type != Type::real) continue;
    box.reals[id] = intersect(theory.operand(original.expr(id)).range(solver), Interval(box.reals[id])).range();
  }
  return box;
}

std::optional<model::Solution> Workspace::proved_point() {
  const model::Solution box = kernel_box();
  model::Solution point = box;
  point.proof = Proof::exact;
  for (Range& range : point.reals) range.lower = range.upper = numeric::anchor(Interval(range));
  evaluator.load(point);
  return evaluator.verdict() == model::Truth::yes ? point : find_rational_solution(original, box);
}

std::optional<kernel::Fact> Workspace::split() const {
  const interval::RoundUp rounding;
  std::optional<kernel::Fact> best;
  double widest = run.options.precision;
  for (VarId id = 0; id < original.variables.size(); ++id) {
    if (original.variables[id].type != Type::real) continue;
    const Operand x = theory.operand(original.expr(id));
    const Interval range = x.range(solver);
    const std::int64_t lower = solver.lower(x.view), upper = solver.upper(x.view);
    if (range.width() <= widest || lower == upper) continue;
    widest = range.width();
    const std::int64_t middle = range.is_bounded() ? cell_of(range.mid()) : lower / 2 + upper / 2;
    best = at_most(x.view, std::clamp(middle, lower, upper - 1));
  }
  return best;
}

kernel::Facts Workspace::box_facts() const {
  kernel::Facts facts;
  for (std::uint32_t level = 1; level <= solver.level(); ++level)
    facts.push_back(solver.entry(solver.start_of(level)).fact());
  return facts;
}

void Workspace::conclude(model::Outcome& outcome, const search::Search& search) const {
  if (solver.overflowed() && outcome.complete) {
    outcome.complete = false;
    outcome.notes.emplace_back(search::overflow_note(std::nullopt));
  }
  if (solver.crept())
    outcome.notes.emplace_back("bounds kept moving in small steps; give the variables tighter bounds");
  outcome.statistics["nodes"] = static_cast<double>(solver.counters().decisions);
  outcome.statistics["conflicts"] = static_cast<double>(search.conflicts());
  outcome.statistics["real_problems"] = static_cast<double>(refuter.calls());
  outcome.statistics["boxes"] = static_cast<double>(refuter.boxes());
  relaxation->add_statistics(outcome.statistics);
}

}  // namespace subdef::mixed
