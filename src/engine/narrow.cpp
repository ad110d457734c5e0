#include "engine/narrow.hpp"

#include "engine/hull.hpp"
#include "narrowing/methods.hpp"

namespace subdef::engine {

model::Narrowing narrow(const model::Model& model, const model::Run& run) {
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
}

}  // namespace subdef::engine
