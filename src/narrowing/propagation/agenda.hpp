#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <vector>

#include "narrowing/propagation/network.hpp"

namespace subdef::narrowing {

/// The queue of relations to interpret. It sweeps up and down the cells like a lift, so news travels the whole length
/// of a chain in one sweep, in either direction. (J. Y. Yen, "An algorithm for finding shortest routes from all source
/// nodes to a given destination in general networks".)
class Agenda {
 public:
  /// A seed other than 0 shuffles the cells.
  Agenda(std::size_t cells, std::uint64_t seed)
      : queued_(cells), shuffle_(seed == 0 ? 1 : static_cast<std::uint32_t>(seed * 0x9e3779b97f4a7c15ULL >> 32) | 1) {}

  bool is_empty() const { return ahead_.empty() && behind_.empty(); }
  std::uint64_t sweeps() const { return sweeps_; }

  void push(CellId cell) {
    if (queued_[cell]) return;
    queued_[cell] = 1;
    const std::uint32_t rank = (cell * shuffle_) ^ direction_;
    if (rank >= position_) {
      ahead_.push_back(std::uint64_t{rank} << 32 | cell);
      std::push_heap(ahead_.begin(), ahead_.end(), std::greater{});
    } else {
      behind_.push_back(std::uint64_t{~rank} << 32 | cell);
    }
  }

  CellId pop() {
    if (ahead_.empty()) {
      ahead_.swap(behind_);
      std::make_heap(ahead_.begin(), ahead_.end(), std::greater{});
      direction_ = ~direction_;
      ++sweeps_;
    }
    std::pop_heap(ahead_.begin(), ahead_.end(), std::greater{});
    const auto cell = static_cast<CellId>(ahead_.back());
    position_ = (ahead_.back() >> 32) + 1;
    ahead_.pop_back();
    queued_[cell] = 0;
    return cell;
  }

  void clear() {
    for (std::vector<std::uint64_t>* entries : {&ahead_, &behind_}) {
      for (const std::uint64_t entry : *entries) queued_[static_cast<CellId>(entry)] = 0;
      entries->clear();
    }
    position_ = sweeps_ = direction_ = 0;
  }

 private:
  std::vector<std::uint64_t> ahead_, behind_;  // (rank in its sweep, cell)
  std::vector<std::uint8_t> queued_;
  std::uint64_t position_ = 0;
  std::uint64_t sweeps_ = 0;
  std::uint32_t direction_ = 0;
  std::uint32_t shuffle_;
};

}  // namespace subdef::narrowing
