#pragma once

#include <cstdint>
#include <vector>

#include "numeric/nc/network.hpp"

namespace subdef::numeric::nc {

/// Changes to ranges that are taken back afterwards, at the cost of what changed.
class Overlay {
 public:
  explicit Overlay(std::size_t cells) : originals_(cells), changed_(cells) {}

  void set(Ranges& ranges, View view, Interval range) {
    const std::uint32_t cell = view / 2;
    if (changed_[cell] == 0) {
      changed_[cell] = 1;
      originals_[cell] = ranges[cell];
      cells_.push_back(cell);
    }
    set_range(ranges, view, range);
  }

  Interval original(const Ranges& ranges, View view) const {
    return range_of(changed_[view / 2] != 0 ? originals_ : ranges, view);
  }

  void undo(Ranges& ranges) {
    for (const std::uint32_t cell : cells_) {
      ranges[cell] = originals_[cell];
      changed_[cell] = 0;
    }
    cells_.clear();
  }

 private:
  Ranges originals_;
  std::vector<std::uint8_t> changed_;
  std::vector<std::uint32_t> cells_;
};

}  // namespace subdef::numeric::nc
