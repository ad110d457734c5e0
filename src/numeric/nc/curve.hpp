#pragma once

#include <cstdint>

#include "interval/interval.hpp"
#include "model/op.hpp"

namespace subdef::numeric::nc {

using interval::Interval;
using interval::kInfinity;

/// A function of one argument. An interval constant stands for one real that it encloses.
struct Curve {
  enum class Kind : std::uint8_t { identity, times, over, power, root, pow, unary };

  Kind kind = Kind::identity;
  model::Op op = model::Op::neg;    ///< of `unary`
  std::int64_t degree = 0;          ///< of `power` and `root`; at least 2
  Interval constant = Interval(1);  ///< of `times`, `over` and `pow`; positive

  static Curve of(model::Op op) { return {Kind::unary, op}; }

  Interval image(Interval x) const;
  /// The members of `x` that it maps into `result`.
  Interval preimage(Interval result, Interval x) const;
  /// Whether it is defined and continuous on all of `x`.
  bool is_defined(Interval x) const;
  Interval slope(Interval x, Interval image) const;
};

}  // namespace subdef::numeric::nc
