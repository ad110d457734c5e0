// Exact arithmetic on bounds, in 128 bits.
#pragma once

#include <algorithm>

#include "kernel/store.hpp"

namespace subdef::kernel {

template <class Number>
constexpr Number magnitude(Number a) {
  return a < 0 ? -a : a;
}

template <class Number>
constexpr Number floor_div(Number a, Number b) {
  const Number quotient = a / b;
  return quotient * b != a && (a < 0) != (b < 0) ? quotient - 1 : quotient;
}

template <class Number>
constexpr Number ceil_div(Number a, Number b) {
  return -floor_div(-a, b);
}

constexpr Wide common_divisor(Wide a, Wide b) {
  while (b != 0) {
    const Wide rest = a % b;
    a = b;
    b = rest;
  }
  return magnitude(a);
}

constexpr bool fits(Wide value) { return value >= kMinInt && value <= kMaxInt; }
constexpr std::int64_t saturate(Wide value) {
  return static_cast<std::int64_t>(std::clamp<Wide>(value, kMinInt, kMaxInt));
}

inline bool has_lower(const Store& store, View x) { return store.lower(x) != kMinInt || store.is_fixed(x); }
inline bool has_upper(const Store& store, View x) { return has_lower(store, -x); }

/// Infers `x >= value` for any value. If only the limit of 64 bits forbids it, the store is told so.
inline bool raise(Store& store, View x, Wide value, Reason reason) {
  if (value <= store.lower(x)) return true;
  if (value <= store.upper(x)) return store.set_lower(x, static_cast<std::int64_t>(value), reason);
  if (store.upper(x) < kMaxInt) return store.set_lower(x, store.upper(x) + 1, reason);
  if (store.lower(x) < kMaxInt) store.note_overflow();
  return store.fail(reason);
}

}  // namespace subdef::kernel
