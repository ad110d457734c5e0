#include "lp/integer/domains.hpp"

#include <utility>

#include "interval/rounding.hpp"

namespace subdef::lp {
namespace {

/// The estimates take bounds beyond this for this, so they need not count infinite ones.
constexpr double kFarBound = 1e9;
/// A real is narrowed only to less than this share of its width, since it could creep for ever.
constexpr double kWidthKept = 0.7;

double near_bound(double bound) { return std::clamp(bound, -kFarBound, kFarBound); }

}  // namespace

Domains::Domains(const Program& program, std::vector<char> is_integer_column)
    : is_integer(std::move(is_integer_column)),
      lower(program.lower.begin(), program.lower.begin() + program.columns()),
      upper(program.upper.begin(), program.upper.begin() + program.columns()) {
  for (int column = 0; column < columns(); ++column) {
    if (is_integer[column]) lower[column] = std::ceil(lower[column]), upper[column] = std::floor(upper[column]);
    is_crossed_ = is_crossed_ || lower[column] > upper[column];
  }
  for (int row = 0, variable = columns(); row < program.rows(); ++row, ++variable) {
    add_side(program.matrix[row], 1, program.upper[variable]);
    add_side(program.matrix[row], -1, -program.lower[variable]);
    is_crossed_ = is_crossed_ || program.lower[variable] > program.upper[variable];
  }
  SparseMatrix<double> by_bound;
  for (int side = 0; side < entries_.lines(); ++side) {
    for (const auto& [column, entry] : entries_[side]) by_bound.push(2 * column + (entry < 0), std::fabs(entry));
    by_bound.end_line();
    queue_.push_back(side);
  }
  watchers_ = by_bound.transposed(2 * columns());
  is_queued_.assign(limits_.size(), true);
  last_moves_.assign(2 * lower.size(), -1);
  root_lower = lower;
  root_upper = upper;
  estimate_sides();
}

void Domains::add_side(std::span<const Entry<double>> entries, double sign, double limit) {
  if (limit == kInfinity) return;
  for (const auto& [column, value] : entries) entries_.push(column, sign * value);
  entries_.end_line();
  limits_.push_back(limit);
}

void Domains::estimate_sides() {
  sides_.clear();
  for (int side = 0; side < entries_.lines(); ++side) {
    Side& made = sides_.emplace_back(Side{limits_[side], 0});
    for (const auto& [column, entry] : entries_[side]) {
      const double least = near_bound(lower[column]), most = near_bound(upper[column]);
      made.slack -= entry * (entry > 0 ? least : most);
      made.threshold =
          std::max(made.threshold, std::fabs(entry) * (most - least) * (is_integer[column] ? 1 : kWidthKept));
    }
  }
  work += 2 * entries_.size();
}

void Domains::keep() {
  if (trail_.empty()) return;
  for (const Change& change : trail_) last_moves_[2 * change.column] = last_moves_[2 * change.column + 1] = -1;
  trail_.clear();
  causes_.clear();
  seen = 0;
  root_lower = lower;
  root_upper = upper;
  estimate_sides();
}

/// An upper bound is negated, so that narrowing always means rising.
template <bool kWakes>
void Domains::move_bound(int watchers, double from, double to) {
  const double step = near_bound(to) - near_bound(from);
  const bool is_far = std::fabs(to) > kFarBound;
  work += watchers_[watchers].size() + 2;
  for (const auto& [index, size] : watchers_[watchers]) {
    Side& side = sides_[index];
    side.slack -= size * step;
    if (kWakes && (side.slack < side.threshold || is_far) && !std::exchange(is_queued_[index], true))
      queue_.push_back(index);
  }
}

bool Domains::restrict(Change change, int reason) {
  failure = reason;
  const int column = change.column;
  if (is_integer[column]) change = {column, std::ceil(change.lower), std::floor(change.upper)};
  const double least = lower[column], most = upper[column];
  if (change.lower > most || change.upper < least || change.lower > change.upper) return false;
  if (change.lower == kInfinity || change.upper == -kInfinity) return false;
  if (!(change.lower > least) && !(change.upper < most)) return true;
  causes_.push_back({reason, {last_moves_[2 * column], last_moves_[2 * column + 1]}});
  if (change.lower > least) last_moves_[2 * column] = static_cast<int>(trail_.size());
  if (change.upper < most) last_moves_[2 * column + 1] = static_cast<int>(trail_.size());
  trail_.push_back({column, least, most});
  if (change.lower > least) move_bound<true>(2 * column, least, lower[column] = change.lower);
  if (change.upper < most) move_bound<true>(2 * column + 1, -most, -(upper[column] = change.upper));
  return true;
}

void Domains::undo(std::size_t length) {
  for (; trail_.size() > length; trail_.pop_back(), causes_.pop_back()) {
    const auto [column, least, most] = trail_.back();
    for (const int end : {0, 1}) last_moves_[2 * column + end] = causes_.back().earlier[end];
    if (least != lower[column]) move_bound<false>(2 * column, std::exchange(lower[column], least), least);
    if (most != upper[column]) move_bound<false>(2 * column + 1, -std::exchange(upper[column], most), -most);
  }
  seen = std::min(seen, length);
  for (const int side : queue_) is_queued_[side] = false;
  queue_.clear();
}

/// For `column <= end` if its entry is positive, and otherwise `-column <= end`.
bool Domains::narrow(int side, int column, double entry, double end) {
  constexpr double kLargestUseful = 1e12, kLeastStep = 1e-6;
  if (!(std::fabs(end) < kLargestUseful)) return true;
  const double old_end = entry > 0 ? upper[column] : -lower[column], start = entry > 0 ? lower[column] : -upper[column];
  if (!is_integer[column] && old_end < kInfinity && end > start) {
    const double width = start > -kInfinity ? old_end - start : 1 + std::fabs(old_end);
    if (old_end - end < std::max((1 - kWidthKept) * width, kLeastStep * (1 + std::fabs(end)))) return true;
  }
  return restrict(entry > 0 ? Change{column, -kInfinity, end} : Change{column, -end, kInfinity}, side);
}

bool Domains::propagate_side(int side) {
  const auto entries = entries_[side];
  work += 2 * entries.size() + 4;
  double slack = limits_[side], widest = 0;
  const Entry<double>* open = nullptr;
  for (const Entry<double>& each : entries) {
    const double least = lower[each.index], most = upper[each.index], bound = each.value > 0 ? least : most;
    if (std::isinf(bound)) [[unlikely]] {
      if (std::exchange(open, &each) != nullptr) return true;
      continue;
    }
    slack = interval::add_up(slack, interval::mul_up(-each.value, bound));
    widest = std::max(widest, std::fabs(each.value) * (most - least));
  }
  if (open != nullptr) return narrow(side, open->index, open->value, interval::div_up(slack, std::fabs(open->value)));
  if (slack < 0) {
    failure = side;
    return false;
  }
  if (widest <= slack) return true;
  for (const auto& [column, entry] : entries) {
    const double size = std::fabs(entry);
    if (size * (upper[column] - lower[column]) <= slack) continue;
    const double start = entry > 0 ? lower[column] : -upper[column];
    if (!narrow(side, column, entry, interval::add_up(start, interval::div_up(slack, size)))) return false;
  }
  return true;
}

bool Domains::propagate() {
  // Wide integers could creep for ever.
  const std::size_t most_sides = 100 + 20 * sides_.size();
  bool is_alive = !is_crossed_;
  failure = kNoReason;
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const int side = queue_[next];
    if (is_alive && next <= most_sides) is_alive = propagate_side(side);
    is_queued_[side] = false;
  }
  queue_.clear();
  return is_alive;
}

}  // namespace subdef::lp
