#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "numeric/nc/network.hpp"

namespace subdef::numeric::nc {

/// The active relations, first in, first out.
class Agenda {
 public:
  explicit Agenda(const Network& network)
      : network_(network), ring_(network.relations.size() + 1), active_(network.relations.size()) {}

  bool is_empty() const { return front_ == back_; }

  void activate(std::uint32_t relation) {
    if (active_[relation] != 0) return;
    active_[relation] = 1;
    ring_[back_] = relation;
    back_ = after(back_);
  }

  void activate_readers(View view) {
    for (const std::uint32_t relation : network_.readers[view / 2]) activate(relation);
  }

  /// Runs the relations while `run` returns true, and gives its last answer. A relation does not activate itself.
  template <class Run>
  bool drain(Run run) {
    bool going = true;
    for (; !is_empty(); front_ = after(front_)) {
      going = going && run(network_.relations[ring_[front_]]);
      active_[ring_[front_]] = 0;
    }
    return going;
  }

 private:
  std::size_t after(std::size_t place) const { return place + 1 == ring_.size() ? 0 : place + 1; }

  const Network& network_;
  std::vector<std::uint32_t> ring_;
  std::vector<std::uint8_t> active_;
  std::size_t front_ = 0, back_ = 0;
};

/// Whether lowering a range's upper bound to `bound` takes more than that share of it.
inline bool is_notable(Interval range, double bound, double share) {
  if (!(bound < range.upper())) return false;
  if (range.upper() == kInfinity) return true;
  const double scale = range.is_bounded() ? range.width() : std::max(1.0, std::fabs(range.upper()));
  return range.upper() - bound > share * scale;
}

inline bool is_notable(Interval before, Interval after, double share) {
  return is_notable(before, after.upper(), share) || is_notable(-before, -after.lower(), share);
}

}  // namespace subdef::numeric::nc
