#pragma once

#include <memory>

#include "relaxation/formulation.hpp"

namespace subdef::relaxation {

/// Finds cuts that a global constraint implies. It is made while the formulation is, and takes its columns from that.
class Separator {
 public:
  virtual ~Separator() = default;
  /// Appends forms that are at most 0 in every solution within the ranges, and above 0 at the point. Returns its work.
  virtual std::uint64_t separate(std::span<const double> point, std::span<const Interval> ranges,
                                 std::vector<Form>& cuts) = 0;
};

}  // namespace subdef::relaxation
