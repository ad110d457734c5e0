#include "lp/cuts/implications.hpp"

#include <utility>

#include "interval/interval.hpp"

namespace subdef::lp {
namespace {

/// These two limit memory, and the time of a round.
constexpr std::size_t kMostConflicts = 8'000'000, kMostBoundsOfColumn = 24;

}  // namespace

Implications::Implications(const Program& program, const std::vector<char>& is_integer)
    : domains_(program, is_integer),
      is_probed_(program.columns()),
      is_impossible_(2 * is_probed_.size()),
      conflicts_(is_impossible_.size()),
      bounds_(is_impossible_.size()),
      is_alive_(domains_.propagate()) {
  domains_.keep();
  for (int row = 0, variable = program.columns(); row < program.rows(); ++row, ++variable) {
    const auto entries = program.matrix[row];
    for (std::size_t i = 0; i < 2 && entries.size() == 2; ++i)
      read_pair(entries[i], entries[1 - i], program.lower[variable], program.upper[variable]);
  }
}

void Implications::read_pair(Entry<double> binary, Entry<double> other, double lower, double upper) {
  if (!domains_.is_binary(binary.index) || domains_.is_binary(other.index) || lower > upper) return;
  for (const bool value : {false, true}) {
    const interval::Interval range = (interval::Interval(lower, upper) - (value ? binary.value : 0)) / other.value;
    add(literal_of(binary.index, value), {other.index, range.lower(), range.upper()});
  }
}

void Implications::narrow(std::span<const double> lower, std::span<const double> upper) {
  for (int column = 0; column < domains_.columns() && is_alive_; ++column) {
    if (lower[column] > domains_.lower[column] || upper[column] < domains_.upper[column])
      is_alive_ = domains_.restrict({column, lower[column], upper[column]});
  }
  is_alive_ = is_alive_ && domains_.propagate();
  domains_.keep();
}

void Implications::add_bound(int literal, int column, bool is_upper, double end) {
  std::vector<Bounds>& all = bounds_[2 * column + is_upper];
  auto found = std::find_if(all.begin(), all.end(), [&](const Bounds& each) { return each.binary == literal / 2; });
  if (found == all.end()) {
    if (all.size() == kMostBoundsOfColumn) return;
    found = all.insert(found, {literal / 2, {kInfinity, kInfinity}});
  }
  found->ends[literal % 2] = std::min(found->ends[literal % 2], end);
}

void Implications::add(int literal, Domains::Change change) {
  const int column = change.column;
  const bool raises = change.lower > domains_.root_lower[column], lowers = change.upper < domains_.root_upper[column];
  if (column == literal / 2 || (!raises && !lowers)) return;
  if (domains_.is_integer[column] && domains_.root_lower[column] == 0 && domains_.root_upper[column] == 1) {
    std::vector<int>& all = conflicts_[literal];
    const int excluded = literal_of(column, lowers);
    const auto place = std::lower_bound(all.begin(), all.end(), excluded);
    if (place == all.end() || *place != excluded) all.insert(place, excluded), ++stored_;
    return;
  }
  if (raises) add_bound(literal, column, false, -change.lower);
  if (lowers) add_bound(literal, column, true, change.upper);
}

void Implications::probe(int binary) {
  if (!is_alive_ || stored_ > kMostConflicts || !domains_.is_binary(binary) || std::exchange(is_probed_[binary], true))
    return;
  std::vector<int> changed;
  for (const bool value : {false, true}) {
    const int literal = literal_of(binary, value);
    is_impossible_[literal] = !domains_.restrict({binary, 1.0 * value, 1.0 * value}) || !domains_.propagate();
    changed.clear();
    if (!is_impossible_[literal]) {
      for (const Domains::Change& change : domains_.trail()) changed.push_back(change.column);
    }
    std::sort(changed.begin(), changed.end());
    for (const int column : changed) add(literal, {column, domains_.lower[column], domains_.upper[column]});
    domains_.work += 20 * changed.size();
    domains_.undo(0);
  }
}

}  // namespace subdef::lp
