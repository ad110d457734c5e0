#pragma once

#include <string>

#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::formats {

/// Reads a system or an optimisation problem in Minibex, the format of Ibex (docs/minibex.md).
/// Throws InputError, or model::Interrupted if it is stopped.
model::Model read_minibex(std::string name, std::string utf8_text, const model::Stop& stop);

}  // namespace subdef::formats
