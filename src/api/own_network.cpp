#include "api/own_network.hpp"

#include <algorithm>

namespace subdef::detail {
namespace {

/// Filters that creep are left short of their fixpoint, which loses nothing.
constexpr std::size_t kSpareRounds = 1000;

}  // namespace

std::size_t OwnNetwork::add_unknown(std::any initial, OwnType type) {
  initial_.push_back(std::move(initial));
  types_.push_back(type);
  return initial_.size() - 1;
}

void OwnNetwork::add_filter(std::vector<std::size_t> unknowns, const std::vector<model::VarId>& numbers,
                            OwnFilter filter) {
  Link link{std::move(unknowns), {}, std::move(filter)};
  for (const model::VarId number : numbers) {
    link.numbers.push_back(std::find(numbers_.begin(), numbers_.end(), number) - numbers_.begin());
    if (link.numbers.back() == numbers_.size()) numbers_.push_back(number);
  }
  links_.push_back(std::move(link));
}

bool OwnNetwork::can_prove() const {
  return std::all_of(types_.begin(), types_.end(), [](const OwnType& type) { return type.split != nullptr; });
}

bool OwnNetwork::propagate(std::vector<std::any>& values, std::span<Range> ranges) const {
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (types_[i].is_empty(values[i])) return false;
  }
  std::vector<std::any> given;
  std::vector<Range> given_ranges;
  bool changed = true;
  for (std::size_t round = 0; changed && round < links_.size() + kSpareRounds; ++round) {
    changed = false;
    for (const Link& link : links_) {
      given.clear();
      given_ranges.clear();
      for (const std::size_t unknown : link.unknowns) given.push_back(values[unknown]);
      for (const std::size_t number : link.numbers) given_ranges.push_back(ranges[number]);
      if (!link.filter(given, given_ranges)) return false;
      for (std::size_t i = 0; i < given.size(); ++i) {
        const std::size_t unknown = link.unknowns[i];
        changed |= types_[unknown].shrink(values[unknown], given[i]);
        if (types_[unknown].is_empty(values[unknown])) return false;
      }
      for (std::size_t i = 0; i < given_ranges.size(); ++i) {
        Range& range = ranges[link.numbers[i]];
        const Range common{std::max(range.lower, given_ranges[i].lower), std::min(range.upper, given_ranges[i].upper)};
        if (common.lower > common.upper) return false;
        changed |= common != range;
        range = common;
      }
    }
  }
  return true;
}

std::optional<std::vector<std::any>> OwnNetwork::filter(std::span<Range> ranges, bool search) const {
  search = search && std::all_of(ranges.begin(), ranges.end(), [](Range range) { return range.lower == range.upper; });
  std::vector<std::vector<std::any>> open{initial_};
  while (!open.empty()) {
    std::vector<std::any> values = std::move(open.back());
    open.pop_back();
    if (!propagate(values, ranges)) continue;
    const std::size_t waiting = open.size();
    for (std::size_t i = 0; search && i < values.size() && open.size() == waiting; ++i) {
      auto halves = types_[i].split != nullptr ? types_[i].split(values[i]) : std::nullopt;
      if (!halves) continue;
      open.emplace_back(values)[i] = std::move(halves->second);
      open.emplace_back(values)[i] = std::move(halves->first);
    }
    if (open.size() == waiting) return values;
  }
  return std::nullopt;
}

}  // namespace subdef::detail
