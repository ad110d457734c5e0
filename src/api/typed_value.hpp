#pragma once

#include <string_view>

#include "model/model.hpp"

namespace subdef::detail {

/// The condition that an output has a value as people type it: `3`, `0.1`, `true`, `red`, `{1, 4}`, or lies in a range
/// `2..5`, `[2, 5]` or `2..`. Throws InputError.
model::ExprId condition_for(model::Model& model, const model::Output& output, std::string_view text);

/// One value as people type it, where a Boolean is 0 or 1 and a label its code. Throws InputError.
model::Rational number_for(model::Model& model, const model::Output& output, std::string_view text);

}  // namespace subdef::detail
