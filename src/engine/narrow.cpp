#include "engine/narrow.hpp"

#include "narrowing/propagation.hpp"

namespace subdef::engine {

model::Narrowing narrow(const model::Model& model, const model::Run& run) {
  narrowing::Propagation propagation(model, run.stop, {.eq_tolerance = run.options.eq_tolerance});
  propagation.propagate();
  return propagation.result();
}

}  // namespace subdef::engine
