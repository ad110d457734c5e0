#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/minibex/algebra.hpp"

namespace subdef::formats::minibex {

bool is_builtin(std::string_view name);
std::vector<std::string> builtin_names();
/// May throw Misuse.
Value call_builtin(Algebra& algebra, std::string_view name, const std::vector<Value>& arguments);

}  // namespace subdef::formats::minibex
