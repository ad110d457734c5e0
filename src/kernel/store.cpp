#include "kernel/store.hpp"

#include <algorithm>

namespace subdef::kernel {
namespace {

/// The value of the variable itself at which the view is `value`, which must lie within its root bounds.
std::int64_t underlying(View x, std::int64_t value) { return (x.side & 1) != 0 ? x.offset - value : value - x.offset; }

}  // namespace

Store::Store() : hollow_domains_(1) { grow_trail(); }

void Store::grow_trail() {
  trail_capacity_ = std::max(256U, trail_capacity_ * 2);
  trail_.resize(trail_capacity_);
  entry_levels_.resize(trail_capacity_);
}

bool Store::tighten(std::uint32_t side, std::int64_t value, Reason reason) {
  const std::int64_t upper = -lowers_[side ^ 1];
  if (value > upper) return refute(Fact(side, upper + 1), reason);
  if (value == kMaxInt && !integers_[side / 2].continuous) overflowed_ = true;

  const Time time = now_;
  append_entry() = {value, lowers_[side], reason, side, latest_[side]};
  lowers_[side] = value;
  latest_[side] = time;
  Side& state = sides_[side];
  if (levels_.empty()) state.root = value;
  for (; state.passed < state.marks.size && state.marks[state.passed].value <= value; ++state.passed) {
    const Lit literal = state.marks[state.passed].literal;
    meanings_[literal.variable()].time = levels_.empty() ? 0 : time;
    set_true(literal);
  }
  return true;
}

bool Store::refute(Fact fact, Reason reason) {
  refuted_ = fact;
  refuted_reason_ = reason;
  if (levels_.empty()) infeasible_ = true;
  return false;
}

void Store::adopt(std::unique_ptr<Propagator> propagator) {
  propagator->id_ = static_cast<std::uint32_t>(propagators_.size());
  queue_.push(propagator.get());
  propagators_.push_back(std::move(propagator));
}

std::uint32_t Store::first_value_from(const Integer& integer, std::int64_t value) const {
  const List<Mark>& values = integer.values;
  if (values.empty() || value <= values[0].value) return 0;
  if (value > values[values.size - 1].value) return values.size;
  if (integer.dense) return static_cast<std::uint32_t>(value - values[0].value);
  const Mark* found = std::partition_point(values.begin(), values.end(), [&](Mark mark) { return mark.value < value; });
  return static_cast<std::uint32_t>(found - values.begin());
}

std::optional<Lit> Store::find_equality(View x, std::int64_t value) const {
  if (value < root_lower(x) || value > root_upper(x)) return kFalse;
  if (root_lower(x) == root_upper(x)) return kTrue;
  const Integer& integer = integers_[x.variable()];
  const std::int64_t own = underlying(x, value);
  const std::uint32_t index = first_value_from(integer, own);
  if (index < integer.values.size && integer.values[index].value == own) return integer.values[index].literal;
  if (integer.encoded || (integer.holes != 0 && !hollow_domains_[integer.holes].contains(own))) return kFalse;
  return std::nullopt;
}

std::optional<std::int64_t> Store::value_of(Lit literal) const {
  const Meaning& meaning = meanings_[literal.variable()];
  if (meaning.kind == Meaning::equality && !literal.is_negated()) return meaning.value;
  if (meaning.kind != Meaning::bound) return std::nullopt;
  const View x{meaning.side, 0};
  const std::int64_t end = literal.is_negated() ? root_lower(x) : root_upper(x);
  return end == meaning.value - (literal.is_negated() ? 1 : 0) ? std::optional(end) : std::nullopt;
}

bool Store::contains(View x, std::int64_t value) const {
  if (value < lower(x) || value > upper(x)) return false;
  const std::optional<Lit> literal = find_equality(x, value);
  return !literal || !is_false(*literal);
}

std::uint64_t Store::size(View x) const {
  const Integer& integer = integers_[x.variable()];
  const std::int64_t lower = lowers_[x.side & ~1U], upper = -lowers_[x.side | 1];
  if (lower == upper) return 1;
  std::uint64_t listed = 0, removed = 0;
  for (std::uint32_t i = first_value_from(integer, lower); i < integer.values.size; ++i) {
    if (integer.values[i].value > upper) break;
    ++listed;
    removed += is_false(integer.values[i].literal) ? 1 : 0;
  }
  const std::uint64_t width = static_cast<std::uint64_t>(upper) - static_cast<std::uint64_t>(lower) + 1;
  return (integer.encoded ? listed : width) - removed;
}

domain::IntSet Store::domain(View x) const {
  const Integer& integer = integers_[x.variable()];
  domain::IntSet own(lowers_[x.side & ~1U], -lowers_[x.side | 1]);
  if (integer.holes != 0) own = intersect(own, hollow_domains_[integer.holes]);
  std::vector<std::int64_t> removed;
  for (const Mark& mark : integer.values) {
    if (is_false(mark.literal)) removed.push_back(mark.value);
  }
  if (!removed.empty()) own = subtract(own, domain::IntSet::of_values(removed));
  if (x == View{x.side & ~1U, 0}) return own;
  std::vector<domain::IntRange> ranges = own.ranges();
  for (domain::IntRange& range : ranges) {
    if ((x.side & 1) != 0) range = {-range.upper, -range.lower};
    range = {range.lower + x.offset, range.upper + x.offset};
  }
  return domain::IntSet::of_ranges(std::move(ranges));
}

std::uint32_t Store::degree(View x) const {
  const Integer& integer = integers_[x.variable()];
  return std::max(sides_[x.side].subscriptions.size, sides_[x.side ^ 1].subscriptions.size) + integer.on_fixed.size;
}

void Store::watch_lower(View x, Propagator* propagator, std::uint32_t tag, Lit guard) {
  if (!is_fixed(x)) pool_.push(sides_[x.side].subscriptions, {propagator, tag, guard});
}

void Store::watch_fixed(View x, Propagator* propagator, std::uint32_t tag) {
  if (is_fixed(x)) return;
  sides_[x.side].has_values = sides_[x.side ^ 1].has_values = true;
  pool_.push(integers_[x.variable()].on_fixed, {propagator, tag, kTrue});
}

void Store::watch_domain(View x, Propagator* propagator, std::uint32_t tag) {
  if (is_fixed(x)) return;
  watch_bounds(x, propagator, tag);
  pool_.push(integers_[x.variable()].on_removal, {propagator, tag, kTrue});
}

void Store::watch(Lit literal, Propagator* propagator, std::uint32_t tag) {
  if (!is_fixed(literal)) pool_.push(literal_subscriptions_[literal.code], {propagator, tag, kTrue});
}

}  // namespace subdef::kernel
