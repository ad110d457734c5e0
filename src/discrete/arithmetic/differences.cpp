#include "discrete/arithmetic/differences.hpp"

#include "kernel/wide.hpp"

namespace subdef::discrete {

using namespace kernel;

void Differences::add(Solver& solver, View x, std::int64_t gap, View y, Lit condition) {
  const auto first = static_cast<std::uint32_t>(arcs_.size());
  const std::size_t sides = std::max<std::size_t>(leaving_.size(), (std::max(x.side, y.side) | 1) + 1);
  leaving_.resize(sides);
  is_moved_.resize(sides);
  for (const Arc arc :
       {Arc{gap, x.side, y.side, condition, first}, Arc{gap, y.side ^ 1, x.side ^ 1, condition, first + 1}}) {
    if (leaving_[arc.from].empty()) solver.watch_lower({arc.from, 0}, this, 2 * arc.from);
    leaving_[arc.from].push_back(arc);
    arcs_.push_back(arc);
  }
  solver.watch(condition, this, 2 * first + 1);
  enabled_.push_back(first);
  solver.schedule(this);
}

bool Differences::advise(Store& /*store*/, std::uint32_t tag, std::uint64_t /*gain*/) {
  if (tag % 2 == 1) {
    enabled_.push_back(tag / 2);
  } else if (std::exchange(is_moved_[tag / 2], 1) == 0) {
    moved_.push_back(tag / 2);
  }
  return true;
}

void Differences::cancel() {
  for (const std::uint32_t side : moved_) is_moved_[side] = 0;
  moved_.clear();
  enabled_.clear();
}

inline bool Differences::relax(Store& store, const Arc& arc, std::int64_t start) const {
  if (store.is_false(arc.condition)) return true;
  const View to{arc.to, 0};
  const Wide reach = Wide{start} + arc.gap;
  if (store.is_true(arc.condition)) return raise(store, to, reach, lazily(2 * arc.id));
  if (reach <= store.upper(to) || !has_upper(store, to)) return true;
  return store.infer(~arc.condition, lazily(2 * arc.id + 1));
}

bool Differences::propagate(Store& store) {
  const auto run = [&] {
    for (const std::uint32_t first : enabled_) {
      for (const Arc& arc : {arcs_[first], arcs_[first + 1]}) {
        if (has_lower(store, {arc.from, 0}) && !relax(store, arc, store.lower({arc.from, 0}))) return false;
      }
    }
    for (const std::uint32_t side : moved_) {
      const std::int64_t start = store.lower({side, 0});
      store.charge(leaving_[side].size());
      for (const Arc& arc : leaving_[side]) {
        if (!relax(store, arc, start)) return false;
      }
    }
    return true;
  };
  const bool consistent = run();
  cancel();
  return consistent;
}

void Differences::explain(const Store& store, const Inference& inference, Facts& reason) {
  const Arc& arc = arcs_[inference.tag / 2];
  // Only the tag tells a refuted condition from a moved bound, since a condition may itself be a bound.
  if (inference.tag % 2 == 0 && inference.fact.is_bound) {
    reason.emplace_back(arc.from, saturate(Wide{inference.fact.value} - arc.gap));
    reason.push_back(arc.condition);
    return;
  }
  // The bound that has just moved is weakened as far as the other allows.
  const std::int64_t limit = store.upper_at({arc.to, 0}, inference.time);
  reason.emplace_back(arc.from, saturate(Wide{limit} + 1 - arc.gap));
  reason.emplace_back(arc.to ^ 1, -limit);
  if (inference.fact.literal() == kFalse) reason.push_back(arc.condition);
}

bool Differences::linearize(const Store& /*store*/, const Inference& inference, Inequality& out) {
  if (inference.tag % 2 == 1) return false;
  const Arc& arc = arcs_[inference.tag / 2];
  out = {{{1, {arc.from, 0}}, {-1, {arc.to, 0}}}, -Wide{arc.gap}, {arc.condition}};
  return true;
}

}  // namespace subdef::discrete
