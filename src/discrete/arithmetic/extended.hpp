// Bounds as 128-bit numbers in which "none" is a very large value, and arithmetic that saturates there.
#pragma once

#include "kernel/wide.hpp"

namespace subdef::discrete {

inline constexpr kernel::Wide kHuge = kernel::Wide{1} << 126;

inline kernel::Wide least(const kernel::Store& store, kernel::View x) {
  return kernel::has_lower(store, x) ? store.lower(x) : -kHuge;
}
inline kernel::Wide most(const kernel::Store& store, kernel::View x) { return -least(store, -x); }

inline kernel::Wide times(kernel::Wide a, kernel::Wide b) {
  if (kernel::fits(a) && kernel::fits(b))
    return kernel::Wide{static_cast<std::int64_t>(a)} * static_cast<std::int64_t>(b);
  if (a == 0 || b == 0) return 0;
  return (a < 0) == (b < 0) ? kHuge : -kHuge;
}

/// The exponent is not negative. A result beyond 64 bits may be overstated.
inline kernel::Wide power_of(kernel::Wide base, kernel::Wide exponent) {
  kernel::Wide result = 1;
  for (; exponent > 0; exponent /= 2, base = times(base, base)) {
    if (exponent % 2 == 1) result = times(result, base);
  }
  return result;
}

}  // namespace subdef::discrete
