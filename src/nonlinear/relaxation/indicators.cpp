#include "nonlinear/relaxation/indicators.hpp"

namespace subdef::nonlinear {
namespace {

constexpr std::uint64_t kMostProbingWork = 2'000'000;
constexpr std::size_t kMostSwitches = 4;  ///< for each column

}  // namespace

Indicators::Indicators(const Formulation& formulation, Propagator& propagator) : switches_(formulation.columns()) {
  const Box whole = propagator.box();
  std::vector<char> is_argument(whole.size());
  for (const Term& term : formulation.terms) {
    for (const Side side : kSides) {
      if (term.kind == Term::Kind::curve && term.is_needed(side) && is_convex_from(side, term.curve, whole[term.x]))
        is_argument[term.x] = true;
    }
  }
  if (std::ranges::count(is_argument, true) == 0) return;
  const std::uint64_t end = propagator.work() + kMostProbingWork;
  for (int boolean = 0; boolean < formulation.variables && propagator.work() < end; ++boolean) {
    if (!formulation.is_integer[boolean] || whole[boolean] != Interval(0, 1)) continue;
    for (const bool value : {false, true}) {
      const bool is_feasible = propagator.assume(boolean, Interval(value));
      for (const lp::Entry<Interval>& entry : propagator.trail()) {
        const Interval range = propagator.box()[entry.index];
        std::vector<Switch>& known = switches_[entry.index];
        if (!is_feasible || !is_argument[entry.index] || entry.index == boolean) continue;
        if (range.width() > 1e-6 * std::min(1.0, whole[entry.index].width()) || known.size() == kMostSwitches) continue;
        if (known.empty() || known.back().boolean != boolean) known.push_back({boolean, value, range});
      }
      propagator.undo();
    }
  }
}

std::optional<Inequality> Indicators::cut(const Term& term, Side side, const Box& box,
                                          std::span<const double> point) const {
  if (switches_.empty() || term.kind != Term::Kind::curve) return std::nullopt;
  const Switch* best = nullptr;
  double share = 1 - 1e-4;  // how far the best one is on
  for (const Switch& each : switches_[term.x]) {
    const double on = each.off_value ? 1 - point[each.boolean] : point[each.boolean];
    if (on > 1e-6 && on < share) best = &each, share = on;
  }
  const Interval range = box[term.x];
  if (best == nullptr || !is_convex_from(side, term.curve, range)) return std::nullopt;
  const double off = best->off_range.mid();
  const double near = std::clamp(off + (point[term.x] - off) / share, range.lower(), range.upper());
  const std::optional<Line> line = estimate(term.curve, side, range, near);
  if (!line) return std::nullopt;
  const double when_off = safe_intercept(term.curve, side, best->off_range, line->slope);
  const double lift = interval::sub_down(when_off, line->intercept);
  if (!(lift > 0 && lift < kInfinity)) return std::nullopt;
  Inequality result{{{term.w, sign_of(side)}, {best->boolean, best->off_value ? -lift : lift}},
                    best->off_value ? line->intercept : interval::add_down(line->intercept, lift)};
  if (line->slope != 0) result.entries.push_back({term.x, -line->slope});
  return result;
}

}  // namespace subdef::nonlinear
