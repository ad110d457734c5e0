#include "relaxation/branching.hpp"

#include <cmath>

namespace subdef::relaxation {
namespace {

/// A value this near a whole number counts as that.
constexpr double kLeastFractionality = 1e-5;

}  // namespace

bool Branching::is_just_after_decision(const kernel::Solver& solver) const {
  return solver.counters().decisions == last_.number && solver.counters().conflicts == last_.conflicts &&
         solver.level() == last_.level;
}

bool Branching::is_following(const kernel::Solver& solver) const {
  return last_.is_step && is_just_after_decision(solver);
}

void Branching::note_decision(const kernel::Solver& solver, Decision decision) {
  last_ = decision;
  last_.bound = bound_;
  last_.number = solver.counters().decisions + 1;
  last_.conflicts = solver.counters().conflicts;
  last_.level = solver.level() + 1;
}

void Branching::note_bound(const kernel::Solver& solver, double bound) {
  bound_ = bound;
  const int column = std::exchange(last_.column, -1);
  const double rate = std::max(bound - last_.bound, 0.0) / last_.distance;
  if (column < 0 || !is_just_after_decision(solver) || !std::isfinite(rate)) return;
  pseudocosts_[column][last_.is_up].add(rate);
  overall_[last_.is_up].add(rate);
}

double Branching::rise(int column, bool is_up) const {
  const Average own = pseudocosts_[column][is_up];
  const double usual = overall_[is_up].count > 0 ? overall_[is_up].mean : 1;
  const double value = program_.point()[column], fraction = value - std::floor(value);
  // The floor keeps a side that never raises the bound from hiding the other.
  return (is_up ? 1 - fraction : fraction) * ((own.count > 0 ? own.mean : usual) + 1e-3 * usual + 1e-12);
}

std::optional<kernel::Fact> Branching::next(kernel::Solver& solver, bool dives, const Guide& guide) {
  int chosen = -1;
  double best = -1;
  solver.charge(program_.columns().size() / 2);
  for (int j = 0; j < std::ssize(program_.columns()); ++j) {
    const double value = program_.point()[j], fraction = value - std::floor(value);
    if (fraction < kLeastFractionality || fraction > 1 - kLeastFractionality) continue;
    const Column& column = program_.columns()[j];
    if (!column.is_discrete() || !column.range(solver).contains(value)) continue;
    double score = dives ? fraction : rise(j, false) * rise(j, true);
    // A wide integer mostly follows from the others.
    if (column.first_range.width() > 1) score /= 100;
    if (score > best) best = score, chosen = j;
  }
  followed_ = 0;
  if (chosen < 0) return follow(solver);
  const double value = program_.point()[chosen], whole = std::floor(value);
  const kernel::Fact down = program_.columns()[chosen].at_most(whole);
  const std::optional<bool> was_down = guide ? guide(down) : std::nullopt;
  const bool is_up = was_down ? !*was_down : dives || value - whole > 0.3;
  note_decision(solver, {.column = chosen, .is_up = is_up, .distance = is_up ? whole + 1 - value : value - whole});
  return is_up ? ~down : down;
}

std::optional<kernel::Fact> Branching::follow(const kernel::Solver& solver) {
  last_.is_step = false;
  // Values above a lower bound come first, since the others mostly follow from them.
  for (const std::size_t count = program_.columns().size(); followed_ < 2 * count; ++followed_) {
    const std::size_t j = followed_ % count;
    const Column& column = program_.columns()[j];
    const double value = std::round(program_.point()[j]);
    if (!column.is_discrete() || !(std::fabs(value) < kLargestWhole)) continue;
    const Interval range = column.range(solver);
    if (!range.contains(value)) return std::nullopt;
    if (followed_ < count ? value == range.lower() : value == range.upper()) continue;
    note_decision(solver, {.is_step = true});
    return followed_ < count ? ~column.at_most(value - 1) : column.at_most(value);
  }
  return std::nullopt;
}

}  // namespace subdef::relaxation
