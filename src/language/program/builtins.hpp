#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "model/op.hpp"

namespace subdef::language {

/// A function that the compiler knows. A user's function of the same name is tried first.
struct Builtin {
  enum class Family : std::uint8_t {
    mathematical,  ///< its op applied to numbers
    aggregate,     ///< its op over any number of values, arrays and generators
    count,
    card,
    length,
    indices,
    at_most,
    global,
  };

  std::string_view name;
  Family family;
  model::Op op;
  /// A letter for each parameter: n a number, i an integer, v any value, a an array, s a set. Empty for any number.
  std::string_view parameters;
  std::string_view usage;
};

std::span<const Builtin> builtins();
const Builtin* find_builtin(std::string_view name);

}  // namespace subdef::language
