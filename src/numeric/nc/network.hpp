#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "model/model.hpp"
#include "numeric/nc/curve.hpp"

namespace subdef::numeric::nc {

/// A cell (twice its number) or its negation (one more). Every bound is the upper bound of a view.
using View = std::uint32_t;
/// A range for each cell.
using Ranges = std::vector<Interval>;

inline Interval range_of(const Ranges& ranges, View view) { return view & 1 ? -ranges[view / 2] : ranges[view / 2]; }
inline void set_range(Ranges& ranges, View view, Interval range) { ranges[view / 2] = view & 1 ? -range : range; }

/// A primitive relation between the views x, y and perhaps z.
struct Relation {
  enum class Kind : std::uint8_t {
    at_most,     ///< x <= y
    sum,         ///< x + y + z = 0
    product,     ///< x = y z
    increasing,  ///< x = f(y), and y = inverse(x)
    even,        ///< x = f(y), and |y| = inverse(x)
    wave,        ///< x = sin y or x = cos y
    tangent,     ///< x = tan y
    opaque,      ///< x = op(y) or op(y, z), for the op of f; it has no characteristic
  };

  Kind kind;
  std::uint8_t arity;
  std::array<View, 3> views;
  Curve f = {}, inverse = {};

  /// What the other views leave of a range for the one at this position.
  Interval project(const Ranges& ranges, std::size_t position, Interval own) const;
};

/// A model's comparisons, as written, in primitive relations. Cell i is variable i, with integers taken as reals.
/// Every solution of the model extends to one of the network.
struct Network {
  /// Needs a RoundUp guard, like everything in this folder.
  Network(const model::Model& model, double eq_tolerance);

  Ranges initial;
  std::vector<Relation> relations;
  std::vector<std::vector<std::uint32_t>> readers;  ///< by cell
};

}  // namespace subdef::numeric::nc
