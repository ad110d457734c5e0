#include <bit>

#include "lp/presolve/rules.hpp"

namespace subdef::lp {
namespace {

/// The same for parallel lines, unless rounding parts them, which only loses a reduction.
std::uint64_t direction_hash(const Reduction& r, int line) {
  const std::vector<int>& cells = r.cells(line);
  const int first = *std::min_element(cells.begin(), cells.end(),
                                      [&](int a, int b) { return r.cell(a).across(line) < r.cell(b).across(line); });
  std::uint64_t sum = 0;
  for (const int id : cells) {
    const auto ratio =
        std::bit_cast<std::uint32_t>(static_cast<float>(std::clamp(r.cell(id).near / r.cell(first).near, -1e30, 1e30)));
    const std::uint64_t mixed = (std::uint64_t{ratio} << 32 | r.cell(id).across(line)) * 0x9e3779b97f4a7c15U;
    sum += (mixed ^ mixed >> 29) * 0xbf58476d1ce4e5b9U;
  }
  return sum;
}

/// The factor that turns `kept` into `other`, if there is one.
std::optional<Fraction> ratio_of(Reduction& r, int other, int kept) {
  if (r.cells(other).size() != r.cells(kept).size()) return std::nullopt;
  std::optional<Fraction> factor;
  for (const int id : r.cells(other)) {
    const int across = r.cell(id).across(other), twin = r.find(std::max(kept, across), std::min(kept, across));
    if (twin < 0) return std::nullopt;
    if (!factor) factor = r.cell(id).value / r.cell(twin).value;
    if (r.cell(id).value != *factor * r.cell(twin).value) return std::nullopt;
  }
  return factor;
}

/// Moving `column` toward a bound is made up for by moving `substitute` by `factor` times as much the other way.
bool fix_if_replaceable(Reduction& r, int column, int substitute, const Fraction& factor) {
  const int dearer = compare(r.cost[column], factor * r.cost[substitute]);
  for (const int direction : {-1, 1}) {
    const Place place = direction < 0 ? Place::lower : Place::upper;
    const Fraction& limit = direction * factor.sign() < 0 ? r.upper[substitute] : r.lower[substitute];
    if (dearer == direction || limit.is_finite() || !r.bound(column, place).is_finite()) continue;
    r.fix(column, place);
    return true;
  }
  return false;
}

}  // namespace

void for_each_parallel_pair(Reduction& r, const std::function<void(int, int, const Fraction&)>& reduce) {
  std::vector<std::pair<std::uint64_t, int>> hashed;
  for (int line = 0; line < r.lines(); ++line) {
    if (r.cells(line).size() > (r.is_row(line) ? 1 : 0)) hashed.emplace_back(direction_hash(r, line), line);
    r.meter().count(r.cells(line).size());
  }
  std::sort(hashed.begin(), hashed.end());
  for (std::size_t next = 1; next < hashed.size(); ++next) {
    const int kept = hashed[next - 1].second, other = hashed[next].second;
    if (hashed[next - 1].first != hashed[next].first || r.is_row(kept) != r.is_row(other)) continue;
    const std::optional<Fraction> factor = ratio_of(r, other, kept);
    if (!factor) continue;
    reduce(kept, other, *factor);
    if (r.is_removed(other)) hashed[next].second = kept;
  }
}

void reduce_parallel_lines(Reduction& r) {
  for_each_parallel_pair(r, [&](int kept, int other, const Fraction& factor) {
    if (r.is_row(kept)) {
      if (r.transfer_bounds(other, kept, factor, 0)) r.remove(other);
    } else if (!fix_if_replaceable(r, other, kept, factor)) {
      fix_if_replaceable(r, kept, other, factor.inverse());
    }
  });
}

}  // namespace subdef::lp
