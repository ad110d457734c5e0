#include "domain/int_set.hpp"

#include <algorithm>

namespace subdef::domain {

IntSet::IntSet(std::int64_t lower, std::int64_t upper) {
  if (lower <= upper) ranges_.push_back({lower, upper});
}

IntSet IntSet::of_values(const std::vector<std::int64_t>& values) {
  std::vector<IntRange> ranges;
  ranges.reserve(values.size());
  for (const std::int64_t value : values) ranges.push_back({value, value});
  return of_ranges(std::move(ranges));
}

IntSet IntSet::of_ranges(std::vector<IntRange> ranges) {
  std::sort(ranges.begin(), ranges.end(), [](IntRange a, IntRange b) { return a.lower < b.lower; });
  IntSet set;
  for (const IntRange range : ranges) {
    if (range.lower > range.upper) continue;
    if (!set.is_empty() && (range.lower <= set.max() || range.lower - 1 == set.max())) {
      set.ranges_.back().upper = std::max(set.max(), range.upper);
    } else {
      set.ranges_.push_back(range);
    }
  }
  return set;
}

std::uint64_t IntSet::size() const {
  std::uint64_t total = 0;
  for (const IntRange range : ranges_) {
    total += static_cast<std::uint64_t>(range.upper) - static_cast<std::uint64_t>(range.lower) + 1;
  }
  return total;
}

bool IntSet::contains(std::int64_t value) const {
  const auto range = std::partition_point(ranges_.begin(), ranges_.end(), [&](IntRange r) { return r.upper < value; });
  return range != ranges_.end() && range->lower <= value;
}

std::vector<std::int64_t> IntSet::values() const {
  std::vector<std::int64_t> all;
  for (const IntRange range : ranges_) {
    for (std::int64_t value = range.lower; value != range.upper; ++value) all.push_back(value);
    all.push_back(range.upper);
  }
  return all;
}

IntSet intersect(const IntSet& a, const IntSet& b) {
  IntSet common;
  auto left = a.ranges_.begin();
  auto right = b.ranges_.begin();
  while (left != a.ranges_.end() && right != b.ranges_.end()) {
    const IntRange overlap{std::max(left->lower, right->lower), std::min(left->upper, right->upper)};
    if (overlap.lower <= overlap.upper) common.ranges_.push_back(overlap);
    ++(left->upper < right->upper ? left : right);
  }
  return common;
}

IntSet unite(const IntSet& a, const IntSet& b) {
  std::vector<IntRange> ranges = a.ranges();
  ranges.insert(ranges.end(), b.ranges().begin(), b.ranges().end());
  return IntSet::of_ranges(std::move(ranges));
}

IntSet complement(const IntSet& set) {
  std::vector<IntRange> gaps;
  std::int64_t from = kMinInt;
  for (const IntRange range : set.ranges()) {
    if (range.lower > from) gaps.push_back({from, range.lower - 1});
    if (range.upper == kMaxInt) return IntSet::of_ranges(std::move(gaps));
    from = range.upper + 1;
  }
  gaps.push_back({from, kMaxInt});
  return IntSet::of_ranges(std::move(gaps));
}

IntSet subtract(const IntSet& a, const IntSet& b) { return intersect(a, complement(b)); }

}  // namespace subdef::domain
