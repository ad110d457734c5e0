#pragma once

#include "term.hpp"

namespace subdef::python {

/// What Python holds of a model.
struct Handle {
  std::shared_ptr<Owner> owner;
};

}  // namespace subdef::python
