#include "numeric/local/projection.hpp"

#include <algorithm>

namespace subdef::numeric {
namespace {

/// More succeed from worse starts, but the search does better to try many starts than to persist with one.
constexpr int kMostProjections = 25;

/// An infinite slope, such as a square root's at zero, counts as steep if it has a sign and as flat if not.
double slope_of(const Term& term) {
  const Interval slope = term.coefficient;
  if (slope.mag() < 1e100) return slope.mid();
  return slope.lower() >= 0 ? 1e8 : slope.upper() <= 0 ? -1e8 : 0;
}

}  // namespace

Projection::Projection(const Tape& tape, Jacobian& jacobian, const model::Stop& stop)
    : tape_(tape),
      jacobian_(jacobian),
      stop_(stop),
      values_(tape.size()),
      aims_(tape.rows.size()),
      scales_(tape.inputs.size()),
      step_(tape.inputs.size()),
      lengths_(tape.rows.size()) {}

/// Updates the values and keeps the aims.
bool Projection::evaluate(const Point& point) {
  for (Slot input = 0; input < point.size(); ++input) values_[input] = Interval(point[input]);
  work_ += jacobian_.value_cost();
  if (!tape_.evaluate(values_)) return false;
  for (std::size_t i = 0; i < aims_.size(); ++i) {
    if (!values_[tape_.rows[i].slot].is_bounded()) return false;
    aims_[i].value = values_[tape_.rows[i].slot].mid();
  }
  return tape_.objective == kNoSlot || values_[tape_.objective].is_bounded();
}

bool Projection::linearise(const Point& point, double margin) {
  if (!evaluate(point)) return false;
  jacobian_.evaluate(values_);
  work_ += jacobian_.cost() + 2 * jacobian_.entries();
  for (std::size_t i = 0; i < aims_.size(); ++i) {
    const Row& row = tape_.rows[i];
    Aim& aim = aims_[i];
    double length = 0, size = 0;
    for (const Term& term : jacobian_.row(i)) {
      const double slope = slope_of(term);
      length += slope * slope * scales_[term.slot] * scales_[term.slot];
      size += std::fabs(slope * point[term.slot]);
    }
    lengths_[i] = std::sqrt(length);
    aim.noise = 0x1p-52 * size + 1e-18 * lengths_[i];
    const double spare = margin * aim.noise + values_[row.slot].width();
    aim.lower = row.inner.lower() + spare;
    aim.upper = row.inner.upper() - spare;
    if (!(aim.lower <= aim.upper)) aim.lower = aim.upper = row.outer.mid();
    if (row.kind == Row::Kind::exclusion && !row.holds_on(values_[row.slot])) {
      aim.lower = row.value.upper() + spare + 1e-6 * lengths_[i];
    }
    aim.noise += values_[row.slot].width();
  }
  return true;
}

void Projection::choose_scales(const Point& point, const Box& bounds) {
  for (Slot input = 0; input < point.size(); ++input) {
    scales_[input] = std::min(bounds[input].width(), 1 + std::fabs(point[input]));
  }
}

/// About how far the point is from the rows' aims, in scaled inputs.
double Projection::distance() const {
  double total = 0;
  for (std::size_t i = 0; i < aims_.size(); ++i) {
    if (aims_[i].excess() > 2 * aims_[i].noise) total += aims_[i].excess() / std::max(lengths_[i], 1e-30);
  }
  return total;
}

bool Projection::bands_hold() const {
  return std::all_of(tape_.rows.begin(), tape_.rows.end(), [&](const Row& row) {
    return row.kind == Row::Kind::equation || row.holds_on(values_[row.slot]);
  });
}

void Projection::solve_step(const Point& point, const Box& bounds) {
  program_.reset(point.size());
  for (std::size_t i = 0; i < aims_.size(); ++i) {
    const Aim& aim = aims_[i];
    entries_.clear();
    if (!(lengths_[i] > 1e-100)) continue;
    for (const Term& term : jacobian_.row(i))
      entries_.push_back({term.slot, slope_of(term) * scales_[term.slot] / lengths_[i]});
    program_.add_row(entries_, (aim.lower - aim.value) / lengths_[i], (aim.upper - aim.value) / lengths_[i]);
  }
  for (Slot input = 0; input < point.size(); ++input) {
    if (scales_[input] == 0) continue;
    entries_.assign(1, {input, 1});
    program_.add_row(entries_, (bounds[input].lower() - point[input]) / scales_[input],
                     (bounds[input].upper() - point[input]) / scales_[input]);
  }
  program_.solve();
  std::copy_n(program_.solution().begin(), step_.size(), step_.begin());
}

void Projection::advance(const Point& from, double length, const Box& bounds, Point& to) const {
  to.resize(from.size());
  for (Slot input = 0; input < from.size(); ++input) {
    const double move = length * step_[input] * scales_[input], x = from[input] + move;
    const double lower = bounds[input].lower(), upper = bounds[input].upper(), near = 1e-13 * std::fabs(move);
    to[input] = !std::isfinite(x) || move == 0 ? from[input]
                : x <= lower + near            ? lower
                : x >= upper - near            ? upper
                                               : x;
  }
}

bool Projection::project(Point& point, const Box& bounds, double margin) {
  choose_scales(point, bounds);
  if (!linearise(point, margin)) return false;
  int slow_steps = 0;
  for (int iteration = 0; iteration < kMostProjections && !stop_.requested(); ++iteration) {
    const double before = distance();
    if (before == 0 && (iteration > 1 || bands_hold())) return true;
    solve_step(point, bounds);
    double length = 1;
    for (advance(point, length, bounds, trial_); !evaluate(trial_) || distance() > before;
         advance(point, length, bounds, trial_)) {
      length *= 0.25;
      if (length < 0.01) return before < 1e-9;
    }
    const double after = distance();
    point = trial_;
    if (after > 0.6 * before && ++slow_steps > 2) return after < 1e-9;
    linearise(point, margin);
  }
  return distance() < 1e-9;
}

}  // namespace subdef::numeric
