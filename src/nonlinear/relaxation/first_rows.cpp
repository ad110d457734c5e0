#include "nonlinear/relaxation/first_rows.hpp"

#include <array>

namespace subdef::nonlinear {
namespace {

/// A first tangent is this far from the centre at most, in multiples of its size: far ones spoil the scaling.
constexpr double kFarthestTangent = 100;

double inside(Interval point, Interval range) {
  return std::clamp(numeric::anchor(point), range.lower(), range.upper());
}

void add_estimator(const Formulation& formulation, const Box& box, const Term& term, Side side, double x, double y,
                   std::vector<Inequality>& rows) {
  const Ranges ranges = ranges_of(term, box);
  const Interval value = term.image(Interval(x), Interval(term.kind == Term::Kind::curve ? x : y));
  if (!value.is_bounded() || ranges.w.is_point()) return;
  const auto plane =
      estimate(term, side, ranges, ranges, {inside(value, ranges.w), x, y}, formulation.is_integer[term.x]);
  if (!plane) return;
  Inequality row = inequality_of(term, *plane);
  const auto same_entry = [](const auto& a, const auto& b) { return a.index == b.index && a.value == b.value; };
  const auto is_same = [&](const Inequality& other) {
    return std::ranges::equal(row.entries, other.entries, same_entry);
  };
  const std::span<const Inequality> recent = std::span(rows).last(std::min<std::size_t>(rows.size(), 4));
  if (condition(row, box) && row.entries.size() > 1 && std::ranges::none_of(recent, is_same))
    rows.push_back(std::move(row));
}

/// The ends of the range, or points on the way there.
std::array<double, 2> outer_points(Interval range, double centre) {
  const double size = 1 + std::fabs(centre);
  return {range.lower() > centre - kFarthestTangent * size ? range.lower() : centre - size,
          range.upper() < centre + kFarthestTangent * size ? range.upper() : centre + size};
}

}  // namespace

void add_tangents(const Formulation& formulation, const Box& box, const Box& point, std::vector<Inequality>& rows) {
  for (const Term& term : formulation.terms) {
    for (const Side side : kSides) {
      if (!term.is_needed(side) || !term.is_convex(side, ranges_of(term, box))) continue;
      add_estimator(formulation, box, term, side, inside(point[term.x], box[term.x]),
                    inside(point[term.y], box[term.y]), rows);
    }
  }
}

std::vector<Inequality> first_rows(const Formulation& formulation, const Box& guess, const model::Stop& stop) {
  const Box& box = formulation.box;
  std::vector<Inequality> rows;
  const auto centre = [&](int column) {
    const bool is_vast = box[column].width() > 1e6;
    return inside(!guess.empty() ? guess[column] : is_vast ? Interval() : box[column], box[column]);
  };
  for (const Term& term : formulation.terms) {
    if (stop.requested()) throw model::Interrupted{};
    const double x = centre(term.x), y = centre(term.y);
    for (const Side side : kSides) {
      if (!term.is_needed(side)) continue;
      const auto add = [&](double at_x, double at_y) { add_estimator(formulation, box, term, side, at_x, at_y, rows); };
      const auto [low_x, high_x] = outer_points(box[term.x], x);
      const auto [low_y, high_y] = outer_points(box[term.y], y);
      if (term.kind != Term::Kind::binary) {
        for (const double at : {x, low_x, high_x}) add(at, at == x ? y : high_y);
      } else if (term.is_product() || term.is_quotient()) {
        const auto end = [&](int column, bool is_low, double other) {
          const double bound = is_low ? box[column].lower() : box[column].upper();
          return std::isinf(bound) ? other : bound;
        };
        // Near each corner, since at a corner two planes meet.
        for (const double at_x : {end(term.x, true, low_x), end(term.x, false, high_x)}) {
          for (const double at_y : {end(term.y, true, low_y), end(term.y, false, high_y)})
            add(0.9 * at_x + 0.05 * (low_x + high_x), 0.8 * at_y + 0.1 * (low_y + high_y));
        }
      } else {
        add(x, x + 1 + std::fabs(x));
        add(y + 1 + std::fabs(y), y);
      }
    }
  }
  return rows;
}

}  // namespace subdef::nonlinear
