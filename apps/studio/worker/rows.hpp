#pragma once

#include "studio/object.hpp"

namespace subdef::studio {

/// A row of the sheet: chips if `whole` has few values, or else the pieces of a bar that spans it.
Object row(const std::string& name, const Domain& now, const Domain& whole);

/// Whether no number's bounds are wider than in the other answer, as they may be in one that was cut short.
bool is_within(const ByName<Domain>& domains, const ByName<Domain>& others);

}  // namespace subdef::studio
