#pragma once

#include <optional>
#include <vector>

#include "formats/nl/input.hpp"

namespace subdef::formats::nl {

/// What each `v` stands for: the variables, and then the defined variables as far as they have been read.
using Meanings = std::vector<std::optional<ExprId>>;

ExprId read_variable(Input& input, const Meanings& meanings);

/// Reads an expression in prefix form, from the next line on. It may be of any depth.
ExprId read_expression(Input& input, model::Dag& dag, const Meanings& meanings);

}  // namespace subdef::formats::nl
