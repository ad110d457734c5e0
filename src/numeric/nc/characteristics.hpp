#pragma once

#include <optional>

#include "numeric/nc/trial.hpp"

namespace subdef::numeric::nc {

/// Records the function that gives the upper bound of `relation.views[position] ^ flip` from the present bounds, with
/// its conditions. Whatever values those bounds take, it is a valid bound wherever it is defined and the conditions
/// hold. Gives nothing if no rule applies at the pinned point.
std::optional<Term> characteristic(Trial& trial, const Relation& relation, std::size_t position, View flip);

}  // namespace subdef::numeric::nc
