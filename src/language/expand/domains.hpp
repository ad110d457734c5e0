#pragma once

#include "language/values/context.hpp"

namespace subdef::language {

/// Makes a constant domain part of a new variable's own. Gives the condition that remains to be required: true if the
/// variable's domain now says it all.
ExprId narrow_domain(Context& context, const Value& variable, const Value& domain);

}  // namespace subdef::language
