#pragma once

#include <gmpxx.h>

#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::engine {

struct Tally {
  mpz_class count;  ///< a lower bound, unless it is complete
  bool complete = false;
  model::Statistics statistics;
  std::vector<std::string> notes;
};

/// The number of solutions that differ in a declared variable, by the method that Options::search names.
Tally count(const model::Model& model, const model::Run& run);

}  // namespace subdef::engine
