#pragma once

#include <algorithm>
#include <cstdint>

namespace subdef::parallel {

/// Who shares a search, and how. The ranks form a tree with rank 0 at its root, and each has as many workers.
struct Team {
  unsigned rank = 0, ranks = 1, threads = 1;
  /// Rank 0 needs the words of open subproblems, for its journal.
  bool keeps_words = false;
  /// Findings go to rank 0 at once, since each may shorten the search.
  bool is_eager = false;
  /// Which workers take orders, by their number. The others search on their own.
  bool (*takes_orders)(unsigned worker, unsigned workers) = [](unsigned, unsigned) { return true; };
  /// A wider tree needs fewer hops, and gives its inner ranks more to do.
  unsigned fan_out = 32;
  /// If not 0, every order is for this much work.
  std::uint64_t grain = 0;

  unsigned workers() const { return ranks * threads; }
  unsigned parent() const { return (rank - 1) / fan_out; }
  unsigned first_child() const { return rank * fan_out + 1; }
  unsigned children() const { return first_child() < ranks ? std::min(fan_out, ranks - first_child()) : 0; }
  /// This one included.
  unsigned ranks_below() const {
    unsigned count = 0;
    for (std::uint64_t first = rank, width = 1; first < ranks; first = first * fan_out + 1, width *= fan_out)
      count += std::min<std::uint64_t>(width, ranks - first);
    return count;
  }
};

}  // namespace subdef::parallel
