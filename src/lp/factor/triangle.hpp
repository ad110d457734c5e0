// Triangular solves that cost what they touch, which Hall and McKinnon show to matter in "Hyper-sparsity in the revised
// simplex method and how to exploit it". A bitmap over the pivot order marks the elements that are still to be visited.
// Once the vector has filled in, the solve goes on as a plain loop.
#pragma once

#include <cstdint>

#include "lp/sparse.hpp"

namespace subdef::lp {

/// The entries off the diagonal of a triangular matrix, in lines that can grow and shrink.
class Triangle {
 public:
  /// Without padding, since large solves wait for memory.
  struct [[gnu::packed, gnu::aligned(4)]] Element {
    int index;
    double value;
  };

  /// Empties it, and makes room for so many entries in each line.
  void reset(std::span<const int> room);
  std::span<const Element> operator[](int line) const {
    return {entries_.data() + lines_[line].begin, static_cast<std::size_t>(lines_[line].size)};
  }
  void push(int line, int index, double value) {
    if (lines_[line].size == lines_[line].room) enlarge(line);
    entries_[lines_[line].begin + lines_[line].size++] = {index, value};
  }
  void erase(int line, int index);
  void clear(int line) { lines_[line].size = 0; }

  /// The lines at so many first positions are empty, as those of rows' variables are. They are solved without branches.
  int empty_lead = 0;

 private:
  struct Line {
    std::size_t begin;
    int size, room;
  };
  void enlarge(int line);

  std::vector<Line> lines_;
  std::vector<Element> entries_;
};

/// The order in which a triangular matrix is triangular, and its diagonal.
struct Diagonal {
  std::vector<int> lines;        ///< in pivot order; a vacated position holds the number of lines
  std::vector<int> positions;    ///< of each line
  std::vector<double> inverses;  ///< of each line's pivot, and one spare; empty if all are 1
};

enum class Sweep { forward, backward };

/// Solves in place, and returns the work. `marks` is scratch memory, all zero between calls.
std::uint64_t substitute(const Triangle& triangle, const Diagonal& diagonal, Sweep sweep, SparseVector& vector,
                         std::vector<std::uint64_t>& marks);

}  // namespace subdef::lp
