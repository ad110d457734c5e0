#include "relaxation/variable_bounds.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace subdef::relaxation {
namespace {

/// Each is looked at for every row of its column.
constexpr std::size_t kMostBoundsPerColumn = 4;

/// Where the 0-1 column has this value, another column lies in the range.
struct VariableBound {
  int binary;
  bool value;
  Interval range;
};

std::vector<std::vector<VariableBound>> find_variable_bounds(const std::vector<Row>& rows,
                                                             std::span<const Column> columns,
                                                             std::span<const Interval> ranges) {
  std::vector<std::vector<VariableBound>> bounds(columns.size());
  for (const Row& row : rows) {
    for (std::size_t place = 0; row.entries.size() == 2 && std::isinf(row.lower) && place < 2; ++place) {
      const auto [binary, weight] = row.entries[place];
      const auto [column, coefficient] = row.entries[1 - place];
      if (!columns[binary].is_whole || !(ranges[binary] == Interval(0, 1))) continue;
      const Interval room = Interval::at_most(interval::sub_up(row.upper, std::max(weight, 0.0)));
      const Interval range = intersect(room / coefficient, ranges[column]);
      if (!range.is_empty() && bounds[column].size() < kMostBoundsPerColumn)
        bounds[column].push_back({binary, weight > 0, range});
    }
  }
  return bounds;
}

void strengthen(Row& row, const std::vector<std::vector<VariableBound>>& bounds, std::span<const Interval> ranges) {
  double excess = -row.upper;
  std::map<std::pair<int, bool>, std::pair<double, int>>
      falls;  // of the greatest sum, and the last column that counted
  for (const auto& [column, value] : row.entries) {
    const double most = (value * ranges[column]).upper();
    excess = interval::add_up(excess, most);
    if (!std::isfinite(excess)) return;
    for (const VariableBound& bound : bounds[column]) {
      auto& [fall, last] = falls.try_emplace({bound.binary, bound.value}, 0.0, -1).first->second;
      if (std::exchange(last, column) != column)
        fall = interval::add_down(fall, interval::sub_down(most, (value * bound.range).upper()));
    }
  }
  const auto best = std::max_element(falls.begin(), falls.end(),
                                     [](const auto& a, const auto& b) { return a.second.first < b.second.first; });
  // A smaller gain would only make the row longer.
  if (best == falls.end() || !(excess > 0) || !(best->second.first > 1.001 * excess)) return;
  const auto [binary, value] = best->first;
  const Interval slack(interval::sub_down(best->second.first, excess));
  Form form{{{binary, value ? slack : -slack}}, (value ? Interval() : slack) - row.upper};
  for (const auto& [column, entry] : row.entries) form.terms.push_back({column, Interval(entry)});
  std::optional<Row> stronger = row_of(std::move(form), ranges);
  if (stronger && !stronger->entries.empty()) row = std::move(*stronger);
}

}  // namespace

void strengthen_by_variable_bounds(std::vector<Row>& rows, std::span<const Column> columns,
                                   std::span<const Interval> ranges) {
  const std::vector<std::vector<VariableBound>> bounds = find_variable_bounds(rows, columns, ranges);
  for (Row& row : rows) {
    if (row.entries.size() > 2 && std::isinf(row.lower)) strengthen(row, bounds, ranges);
  }
}

}  // namespace subdef::relaxation
