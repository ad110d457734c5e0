#pragma once

#include <string>
#include <vector>

#include "model/model.hpp"
#include "model/run.hpp"
#include "subdef/options.hpp"

namespace subdef::language {

/// Turns the text of a `.sd` file into a model. Imports and tables are found relative to the path `name`.
/// `natives` are the filters of `native` declarations; a function's filter gets its result last.
/// Throws InputError with every error found, or model::Interrupted once `stop` is requested.
model::Model compile(std::string name, std::string utf8_text, const LoadOptions& options,
                     const std::vector<model::Native>& natives, const model::Stop& stop);

}  // namespace subdef::language
