#include "lowering/value_counts.hpp"

#include <algorithm>

#include "kernel/wide.hpp"

namespace subdef::lowering {
namespace {

/// Keeps the totals far within 64 bits.
constexpr std::int64_t kLargestCounted = 1 << 24;

}  // namespace

void ValueCounts::note(const kernel::Store& store, const discrete::Sum& sum) {
  const auto has_value = [&](discrete::BooleanTerm term) {
    return store.is_fixed(term.literal) || store.meaning(term.literal.variable()).kind != kernel::Meaning::plain;
  };
  if (sum.booleans.size() < 3 || sum.integers.size() != 1 || !std::ranges::all_of(sum.booleans, has_value)) return;
  discrete::Sum normal = sum;
  discrete::normalize(store, normal);
  if (normal.integers.size() != 1 || normal.integers[0].coefficient != 1 || normal.booleans.size() < 3) return;
  if (kernel::magnitude(normal.constant) < kLargestCounted && !note_count(store, normal, false))
    note_count(store, normal, true);
}

bool ValueCounts::note_count(const kernel::Store& store, const discrete::Sum& sum, bool is_negated) {
  std::vector<std::uint32_t> variables;
  std::optional<std::int64_t> counted;
  for (const auto& [coefficient, literal] : sum.booleans) {
    const std::optional<std::int64_t> value = store.value_of(is_negated ? ~literal : literal);
    if (coefficient != 1 || !value || *value != counted.value_or(*value)) return false;
    counted = value;
    variables.push_back(store.meaning(literal.variable()).side / 2);
  }
  std::sort(variables.begin(), variables.end());
  if (kernel::magnitude(*counted) > kLargestCounted || std::ranges::adjacent_find(variables) != variables.end())
    return false;
  const discrete::Sum rest{sum.integers, {}, sum.constant + (is_negated ? std::ssize(variables) : 0)};
  counts_[std::move(variables)][*counted] = is_negated ? rest : discrete::negated(rest);
  return true;
}

std::vector<discrete::Sum> ValueCounts::take_totals(const kernel::Store& store) {
  std::vector<discrete::Sum> totals;
  for (const auto& [variables, counts] : std::exchange(counts_, {})) {
    std::vector<std::int64_t> values;
    discrete::Sum total{{}, {}, -std::ssize(variables)}, weighted;
    for (const auto& [value, count] : counts) {
      values.push_back(value);
      total.integers.push_back(count.integers[0]);
      total.constant += count.constant;
      weighted.integers.push_back({value, count.integers[0].view});
      weighted.constant += value * count.constant;
    }
    const domain::IntSet counted = domain::IntSet::of_values(values);
    const auto is_covered = [&](std::uint32_t x) { return subtract(store.domain({2 * x, 0}), counted).is_empty(); };
    if (!std::ranges::all_of(variables, is_covered)) continue;
    for (const std::uint32_t x : variables) weighted.integers.push_back({-1, {2 * x, 0}});
    totals.push_back(std::move(total));
    totals.push_back(std::move(weighted));
  }
  return totals;
}

}  // namespace subdef::lowering
