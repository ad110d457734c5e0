#include "engine/narrow.hpp"

#include "engine/solve.hpp"
#include "narrowing/hull.hpp"
#include "narrowing/methods.hpp"
#include "narrowing/sets.hpp"
#include "presolve/normal_form.hpp"
#include "search/real/solve.hpp"

#include "structure/consistency/consistency.hpp"

#include <algorithm>

namespace subdef::engine {
namespace {

model::Narrowing as_declared(const model::Model& model) {
  model::Narrowing declared;
  declared.integers = declared_domains(model);
  declared.reals.resize(model.variables.size());
  for (model::VarId id = 0; id < model.variables.size(); ++id) {
    if (model.variables[id].type == model::Type::real) declared.reals[id] = {model.variables[id].bounds};
  }
  return declared;
}

/// Tightens a small model of reals alone, with a few boxes for each bound. Other models keep their estimate.
model::Narrowing tighten_briefly(const model::Model& model, const model::Run& run, model::Narrowing estimate) {
  // A box costs about the model's size for each variable, and each variable has two bounds. More effort would
  // tighten larger models, and make the default method wait for them.
  constexpr double kEffort = 200'000, kFewestBoxes = 10, kMostBoxes = 1000;
  const auto variables = static_cast<double>(model.variables.size());
  const double boxes = kEffort / (variables * variables * static_cast<double>(model.dag.size()));
  if (estimate.status == Status::unsatisfiable || boxes < kFewestBoxes) return estimate;
  model::Model normal = presolve::normal_form(model);
  if (!presolve::is_numeric(normal)) return estimate;
  const search::RealLimits limits{std::nullopt, static_cast<std::uint64_t>(std::min(boxes, kMostBoxes))};
  return narrowing::narrow_towards_hull(
      std::move(normal), run, std::move(estimate),
      [&](const model::Model& posed, const model::Run& asked) { return search::solve_reals(posed, asked, limits); });
}

/// For one model under changing objectives: if it is linear, each solve starts from the last one's basis.
model::Solve warm_solver() {
  return [basis = lp::Basis()](const model::Model& posed, const model::Run& run) mutable {
    return solve_from(posed, run, &basis);
  };
}

model::Narrowing narrow_over_kinds(const model::Model& model, const model::Run& run) {
  switch (run.options.narrow_by) {
    case NarrowBy::propagation:
      return narrowing::by_propagation(model, run);
    case NarrowBy::shaving:
      return narrowing::by_shaving(model, run);
    case NarrowBy::nc:
      return narrowing::by_nc(model, run);
    case NarrowBy::hull:
      return narrowing::narrow_to_hull(model, run, narrowing::by_cooperation(model, run), warm_solver());
    default:
      return tighten_briefly(model, run, narrowing::by_cooperation(model, run));
  }
}

}  // namespace

model::Narrowing narrow(const model::Model& model, const model::Run& run) try {
  switch (run.options.narrow_by) {
    case NarrowBy::directional_arc:
      return structure::by_directional_arc_consistency(model, run);
    case NarrowBy::path:
      return structure::by_strong_consistency(model, run, 3);
    case NarrowBy::strong_k:
      return structure::by_strong_consistency(model, run, run.options.consistency);
    default:
      return narrowing::narrow_with_set_sizes(model, run,
                                              [&](const model::Model& sized) { return narrow_over_kinds(sized, run); });
  }
} catch (const model::Interrupted&) {
  model::Narrowing declared = as_declared(model);
  if (run.options.narrow_by == NarrowBy::hull)
    declared.notes.emplace_back("not proved to be the tightest: any variable");
  return declared;
}

}  // namespace subdef::engine
