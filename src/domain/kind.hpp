#pragma once

#include <cstdint>

namespace subdef::domain {

/// A kind of subdefiniteness: the family of sets that a variable's value can be while it is narrowed.
struct Kind {
  enum class Family : std::uint8_t { single, interval, enumeration, mixed, multiinterval };

  Family family = Family::interval;
  std::uint32_t capacity = 0;  ///< the N of `enum(N)` and `mixed(N)`; 0 is no limit

  friend bool operator==(const Kind&, const Kind&) = default;
};

}  // namespace subdef::domain
