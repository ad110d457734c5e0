#include "engine/narrow.hpp"

#include "engine/hull.hpp"
#include "narrowing/methods.hpp"

namespace subdef::engine {
namespace {

model::Narrowing as_declared(const model::Model& model) {
  model::Narrowing declared;
  declared.integers.reserve(model.variables.size());
  declared.reals.resize(model.variables.size());
  for (const model::Variable& variable : model.variables) {
    if (variable.type == model::Type::real) declared.reals[declared.integers.size()] = {variable.bounds};
    declared.integers.push_back(variable.values);
  }
  return declared;
}

}  // namespace

model::Narrowing narrow(const model::Model& model, const model::Run& run) try {
  switch (run.options.narrow_by) {
    case NarrowBy::propagation:
      return narrowing::by_propagation(model, run);
    case NarrowBy::shaving:
      return narrowing::by_shaving(model, run);
    case NarrowBy::nc:
      return narrowing::by_nc(model, run);
    case NarrowBy::hull:
      return narrow_to_hull(model, run, narrowing::by_cooperation(model, run));
    case NarrowBy::automatic:
      break;
  }
  return narrow_towards_hull(model, run, narrowing::by_cooperation(model, run));
} catch (const model::Interrupted&) {
  return as_declared(model);
}

}  // namespace subdef::engine
