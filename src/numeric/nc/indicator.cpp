#include "numeric/nc/indicator.hpp"

#include <algorithm>

namespace subdef::numeric::nc {
namespace {

using Function = History::Function;
constexpr Term kNone = History::kNone;

/// The middle, or the middle of the orders of magnitude where there are many.
double centre_of(double low, double high) {
  constexpr double kManyOrders = 0x1p20;
  const double near = std::max(1.0, std::min(std::fabs(low), std::fabs(high)));
  const double far = std::min(std::max(std::fabs(low), std::fabs(high)), interval::kMaxDouble);
  if (far / near < kManyOrders && high < kInfinity) return Interval(low, high).mid();
  if (low < 0 && high > 0) return 0;
  return std::clamp(std::copysign(std::sqrt(near) * std::sqrt(far), low + high), low,
                    std::min(high, interval::kMaxDouble));
}

}  // namespace

void Indicator::cut(const History& history, Term crossing) {
  constexpr Term kWanted = 0;
  images_.assign(crossing / 2 + 1, kNone);
  images_[0] = images_.back() = kWanted;
  for (std::size_t i = images_.size(); i-- > 0;) {
    if (images_[i] == kNone) continue;
    const History::Vertex& vertex = history.vertex(2 * i);
    for (const Term needed : {vertex.a, vertex.b, vertex.condition}) {
      if (needed != kNone) images_[needed / 2] = kWanted;
    }
  }
  work_ += images_.size();

  jets_.assign(1, {});
  steps_.clear();
  targets_.clear();
  const auto image = [&](Term term) { return term == kNone ? kNone : images_[term / 2] ^ (term & 1); };
  for (std::size_t i = 1; i < images_.size(); ++i) {
    if (images_[i] == kNone) continue;
    const History::Vertex& vertex = history.vertex(2 * i);
    if (vertex.function >= Function::bound) {
      images_[i] = image(vertex.a);
      if (vertex.function != Function::bound)
        targets_.push_back({images_[i], vertex.function == Function::positive, 0});
      continue;
    }
    const Step step{vertex.function, static_cast<std::uint32_t>(jets_.size()), image(vertex.a), image(vertex.b),
                    vertex.curve};
    if (vertex.varies) steps_.push_back(step);
    const Interval fixed = vertex.varies || step.function == Function::constant ? vertex.value : compute(step).range;
    images_[i] = 2 * step.result;
    jets_.push_back({fixed, fixed, Interval()});
  }
}

Indicator::Jet Indicator::jet(Term term) const {
  const Jet& x = jets_[term / 2];
  return term & 1 ? Jet{-x.point, -x.range, -x.slope} : x;
}

Indicator::Jet Indicator::compute(const Step& step) const {
  const Jet undefined{Interval::empty(), Interval::empty(), Interval::empty()}, x = jet(step.a);
  if (step.function == Function::curve) {
    if (x.range.is_empty() || !step.curve->is_defined(x.range)) return undefined;
    const Interval range = step.curve->image(x.range), slope = step.curve->slope(x.range, range);
    return {step.curve->image(x.point), range, (slope.is_empty() ? Interval::entire() : slope) * x.slope};
  }
  const Jet y = jet(step.b);
  if (step.function == Function::add) return {x.point + y.point, x.range + y.range, x.slope + y.slope};
  if (step.function == Function::multiply) {
    return {x.point * y.point, x.range * y.range, x.slope * y.range + x.range * y.slope};
  }
  if (y.range.contains_zero()) return undefined;
  const Interval range = x.range / y.range;
  return {x.point / y.point, range, (x.slope - range * y.slope) / y.range};
}

void Indicator::evaluate(Interval window, double centre) {
  const Interval offsets = window - centre;
  jets_[0] = {Interval(centre), window, Interval(1)};
  for (const Step& step : steps_) {
    Jet& result = jets_[step.result] = compute(step);
    result.range = intersect(result.range, result.point + result.slope * offsets);
  }
  work_ += 6 * steps_.size() + targets_.size();
}

// By the mean value theorem, the target at t is at least y + slope * (t - centre), with the worse slope for that side.
Indicator::Finding Indicator::examine(const Target& target, Interval window, double centre) const {
  using namespace interval;
  const auto [point, range, slope] = jet(target.term);
  if (range.is_empty()) return {window.lower(), centre, false};
  if (range.lower() > 0 || (range.lower() == 0 && !target.strict)) return {kInfinity, kInfinity, false};
  const double y = point.lower();
  if (y > 0) {
    const double left = slope.upper() > 0 ? sub_up(centre, div_down(y, slope.upper())) : -kInfinity;
    if (slope.upper() > 0 && left >= window.lower()) return {window.lower(), left, false};
    const double right = slope.lower() < 0 ? add_down(centre, div_down(y, -slope.lower())) : kInfinity;
    return {right > window.upper() ? kInfinity : right, window.upper(), false};
  }
  const bool fails = point.upper() < 0;
  if (!(slope.upper() < 0) || y == -kInfinity) return {window.lower(), centre, fails};
  const double first = std::max(window.lower(), sub_down(centre, div_up(y, slope.upper())));
  return {first, fails ? sub_up(centre, div_down(point.upper(), slope.lower())) : centre, fails};
}

bool Indicator::holds_on(Interval range, double centre) {
  evaluate(range, centre);
  return std::all_of(targets_.begin(), targets_.end(),
                     [&](const Target& target) { return examine(target, range, centre).first_doubt == kInfinity; });
}

double Indicator::lower_limit(Interval range, std::uint64_t steps) {
  double low = range.lower();
  if (!holds_on(Interval(low), low)) return low;
  for (Target& target : targets_) target.proved_below = low;
  window_ends_.assign(1, range.upper());

  for (; steps > 0 && !window_ends_.empty(); --steps) {
    const double high = window_ends_.back(), centre = centre_of(low, high);
    const Interval window(low, high);
    evaluate(window, centre);
    Finding earliest{kInfinity, kInfinity, false};
    for (Target& target : targets_) {
      if (target.proved_below > high || target.proved_below == kInfinity) continue;
      Finding finding = examine(target, window, centre);
      finding.first_doubt = std::max(finding.first_doubt, target.proved_below);
      target.proved_below = high == range.upper() ? finding.first_doubt : std::min(finding.first_doubt, high);
      if (std::pair(finding.first_doubt, finding.doubt_ends) < std::pair(earliest.first_doubt, earliest.doubt_ends)) {
        earliest = finding;
      }
    }

    if (earliest.first_doubt == kInfinity) {
      if (high == range.upper()) return kInfinity;
      low = high;
      window_ends_.pop_back();
      continue;
    }
    low = earliest.first_doubt;
    if (centre == window.lower() || centre == high) break;  // no double lies between the ends
    if (low > centre) continue;
    if (earliest.fails) window_ends_.clear();
    window_ends_.push_back(std::min(high, std::max(std::min(earliest.doubt_ends, centre), interval::next_up(low))));
  }
  return low;
}

}  // namespace subdef::numeric::nc
