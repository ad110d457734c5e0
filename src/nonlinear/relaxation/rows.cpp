#include "nonlinear/relaxation/rows.hpp"

namespace subdef::nonlinear {
namespace {

/// An equation stays one row if rounding widens it by no more than this, relative to its greatest coefficient.
constexpr double kMostWidening = 1e-9;
/// The greatest ratio of two coefficients in a cut, and the greatest size of its side.
constexpr double kWidestSpread = 1e12, kGreatestSide = 1e18;

Entries negated(Entries entries) {
  for (lp::Entry<Interval>& entry : entries) entry.value = -entry.value;
  return entries;
}

}  // namespace

double Inequality::violation(std::span<const double> point) const {
  double rest = side;
  for (const auto& [column, value] : entries) rest -= value * point[column];
  return rest;
}

std::optional<Inequality> rounded(const Entries& entries, double side, const Box& box) {
  Inequality result{{}, side};
  for (const auto& [column, value] : entries) {
    const Interval range = box[column];
    const double chosen = std::fabs(range.lower()) <= std::fabs(range.upper()) ? value.upper() : value.lower();
    if (!value.is_point()) result.side = interval::add_down(result.side, ((chosen - value) * range).lower());
    if (!std::isfinite(chosen)) return std::nullopt;
    if (chosen != 0) result.entries.push_back({column, chosen});
  }
  return std::isfinite(result.side) ? std::optional(std::move(result)) : std::nullopt;
}

void add_rounded(const Row& row, const Box& box, lp::Program& program) {
  std::vector<lp::Entry<double>> entries;
  Interval error, activity;
  double greatest = 0;
  for (const auto& [column, value] : row.entries) {
    const double chosen = value.contains_zero() ? 0 : value.mid();
    error += (chosen - value) * box[column];
    activity += value * box[column];
    greatest = std::max(greatest, std::fabs(chosen));
    if (chosen != 0) entries.push_back({column, chosen});
  }
  if (row.sides.contains(activity)) return;
  if (error.mag() <= kMostWidening * greatest) {
    program.add_row(entries, (row.sides + error).lower(), (row.sides + error).upper());
    return;
  }
  for (const auto& side :
       {rounded(row.entries, row.sides.lower(), box), rounded(negated(row.entries), -row.sides.upper(), box)}) {
    if (side && !side->entries.empty()) program.add_row(side->entries, side->side, kInfinity);
  }
}

Inequality inequality_of(const Term& term, const Plane& plane) {
  Inequality result{{}, plane.side};
  if (plane.w != 0) result.entries.push_back({term.w, plane.w});
  if (plane.x != 0) result.entries.push_back({term.x, plane.x});
  if (plane.y != 0) result.entries.push_back({term.y, plane.y});
  if (plane.x != 0 && plane.y != 0 && term.x == term.y) result.entries.clear();
  return result;
}

bool condition(Inequality& inequality, const Box& box) {
  // A coefficient is out of proportion only if it is so both as it stands and in its column's own scale.
  const auto scaled = [&](const lp::Entry<double>& entry) {
    return std::fabs(entry.value) *
           (box[entry.index].is_bounded() ? box[entry.index].mag() : 1 + box[entry.index].mig());
  };
  double greatest = 0, greatest_scaled = 0, reach = 0;
  for (const lp::Entry<double>& entry : inequality.entries) {
    greatest = std::max(greatest, std::fabs(entry.value));
    greatest_scaled = std::max(greatest_scaled, scaled(entry));
    reach = std::max(reach, std::fabs(entry.value) * std::min(box[entry.index].width(), 1.0));
  }
  std::erase_if(inequality.entries, [&](const lp::Entry<double>& entry) {
    const Interval part = entry.value * box[entry.index];
    const bool is_tiny =
        std::fabs(entry.value) * kWidestSpread < greatest && scaled(entry) * kWidestSpread < 1e6 * greatest_scaled;
    if (!is_tiny && !(part.width() <= 1e-11 * reach)) return false;
    inequality.side = interval::sub_down(inequality.side, part.upper());
    return true;
  });
  return !inequality.entries.empty() && std::fabs(inequality.side) < kGreatestSide;
}

}  // namespace subdef::nonlinear
