#pragma once

#include <span>

#include "interval/interval.hpp"
#include "model/op.hpp"

namespace subdef::model {

struct Enclosure {
  interval::Interval range;  ///< of the values where they are defined; empty if nowhere
  bool defined;              ///< surely, on the whole box
};

/// An arithmetic op over intervals, none of them empty. Needs upward rounding.
Enclosure apply_to_intervals(Op op, std::span<const interval::Interval> arguments, std::int64_t payload);

}  // namespace subdef::model
