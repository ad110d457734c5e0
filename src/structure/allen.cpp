// How a lies against c must agree with how a lies against b and b against c, for every b.
// (J. Allen, "Maintaining knowledge about temporal intervals"; A. Mackworth, "Consistency in networks of relations".)
#include "structure/allen.hpp"

#include <array>
#include <bit>
#include <deque>

namespace subdef::structure {
namespace {

/// Composition, worked out from every way to place three stretches on six points.
class Composition {
 public:
  Composition() : table_(kAllenRelations) {
    std::vector<std::pair<int, int>> stretches;
    for (int end = 1; end < 6; ++end) {
      for (int start = 0; start < end; ++start) stretches.emplace_back(start, end);
    }
    const auto relation = [](auto a, auto b) { return relation_between(a.first, a.second, b.first, b.second); };
    for (const auto& a : stretches) {
      for (const auto& b : stretches) {
        for (const auto& c : stretches) table_[std::countr_zero(relation(a, b))][relation(b, c)] |= relation(a, c);
      }
    }
    for (auto& row : table_) {
      for (unsigned set = 1; set <= kAnyRelation; ++set) row[set] = row[set & (set - 1)] | row[set & -set];
    }
  }

  AllenSet operator()(AllenSet first, AllenSet second) const {
    AllenSet result = 0;
    for (; first != 0; first &= first - 1) result |= table_[std::countr_zero(first)][second];
    return result;
  }

 private:
  std::vector<std::array<AllenSet, kAnyRelation + 1>> table_;
};

}  // namespace

AllenSet relation_between(int a_start, int a_end, int b_start, int b_end) {
  const auto order = [](int x, int y) { return 1 + (x > y) - (x < y); };
  if (a_end <= b_start) return a_end < b_start ? 1 : 2;
  if (b_end <= a_start) return converse(relation_between(b_start, b_end, a_start, a_end));
  return 4 << (3 * order(a_start, b_start) + order(a_end, b_end));
}

AllenSet converse(AllenSet relations) {
  AllenSet mirrored = 0;
  for (int bit = 0; bit < kAllenRelations; ++bit) mirrored |= (relations >> bit & 1) << (kAllenRelations - 1 - bit);
  return mirrored;
}

bool make_path_consistent(AllenNetwork& network, const model::Stop& stop) {
  const Composition compose;
  const std::size_t size = network.size();
  std::deque<std::pair<std::size_t, std::size_t>> changed;
  std::vector<bool> queued(size * size);
  const auto enqueue = [&](std::size_t a, std::size_t b) {
    if (!queued[a * size + b]) changed.emplace_back(a, b);
    queued[a * size + b] = queued[b * size + a] = true;
  };
  const auto narrow_through = [&](std::size_t a, std::size_t b, std::size_t c) {
    const AllenSet left = network[a][c] & compose(network[a][b], network[b][c]);
    if (left == network[a][c]) return true;
    network[a][c] = left;
    network[c][a] = converse(left);
    enqueue(a, c);
    return left != 0;
  };

  for (std::size_t a = 0; a < size; ++a) {
    for (std::size_t b = a; b < size; ++b) {
      if (network[a][b] == 0) return false;
      if (a != b && network[a][b] != kAnyRelation) enqueue(a, b);
    }
  }
  for (; !changed.empty(); changed.pop_front()) {
    if (stop.requested()) throw model::Interrupted{};
    const auto [a, b] = changed.front();
    queued[a * size + b] = queued[b * size + a] = false;
    for (std::size_t c = 0; c < size; ++c) {
      if (!narrow_through(a, b, c) || !narrow_through(b, a, c)) return false;
    }
  }
  return true;
}

}  // namespace subdef::structure
