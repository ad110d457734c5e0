#include "relaxation/combination_propagator.hpp"

#include <algorithm>
#include <cmath>

namespace subdef::relaxation {

using namespace interval;

void CombinationPropagator::schedule(kernel::Store& store, const Program& program, const Combination& combination,
                                     std::optional<Operand> objective) {
  program_ = &program;
  combination_ = &combination;
  objective_ = objective;
  store.schedule(this);
}

bool CombinationPropagator::propagate(kernel::Store& store) {
  const Program* program = std::exchange(program_, nullptr);
  if (program == nullptr) return true;
  const RoundUp rounding;
  premises_.resize(live_premises_);
  conclusions_.resize(live_conclusions_);
  first_premise_.reset();
  const double least = combination_->least, most = objective_ ? objective_->range(store).upper() : 0;
  if (least > most) {
    ++conflicts_;
    has_refuted_root_ = store.level() == 0;
    return store.fail(conclude(store, *program, sub_down(least, most)));
  }
  if (!objective_ || std::isinf(least)) return true;
  if (std::isfinite(most) && !tighten_columns(store, *program, sub_up(most, least))) return false;
  // Below the root, the objective's lower bound would serve no other propagator.
  return store.level() > 0 || store.set_lower(objective_->view, objective_->bound_at(least), kernel::kTrue);
}

bool CombinationPropagator::tighten_columns(kernel::Store& store, const Program& program, double slack) {
  for (std::size_t j = 0; j < program.columns().size(); ++j) {
    const Column& column = program.columns()[j];
    const Interval range = program.ranges()[j];
    const double rate = combination_->rates[j].mig();
    if (!column.is_discrete() || !(rate * range.width() > slack)) continue;
    const bool rises = combination_->rates[j].lower() > 0;
    const double from = rises ? range.lower() : range.upper(), steps = std::floor(div_up(slack, rate));
    if (!(steps < range.width() && std::fabs(from) + steps < kLargestWhole)) continue;
    const kernel::Fact fact = rises ? column.at_most(from + steps) : ~column.at_most(from - steps - 1);
    if (!store.infer(fact, conclude(store, program, sub_down(mul_down(rate, steps + 1), slack)))) return false;
  }
  return true;
}

kernel::Reason CombinationPropagator::conclude(kernel::Store& store, const Program& program, double spare) {
  if (store.level() == 0) return kernel::kTrue;
  if (!first_premise_) note_premises(store, program);
  conclusions_.push_back({*first_premise_, live_premises_, spare});
  store.set_trailed(live_conclusions_, static_cast<std::uint32_t>(conclusions_.size()));
  return lazily(live_conclusions_ - 1);
}

void CombinationPropagator::note_premises(kernel::Store& store, const Program& program) {
  first_premise_ = live_premises_;
  const auto note = [&](kernel::Fact fact, double weight) {
    if (store.time_of(fact) != 0) premises_.push_back({fact, weight});
  };
  for (std::size_t j = 0; j < program.columns().size(); ++j) {
    const Interval rate = combination_->rates[j], now = program.ranges()[j], root = program.root_ranges()[j];
    if (rate == Interval() || now == root) continue;
    const double weight = sub_up((rate * now).lower(), (rate * root).lower());
    if (weight <= 0) continue;
    if (rate.upper() > 0) note(program.columns()[j].present_bound(store, false), weight);
    if (rate.lower() < 0) note(program.columns()[j].present_bound(store, true), weight);
  }
  for (const kernel::Fact condition : combination_->conditions) note(condition, kInfinity);
  if (objective_) note(at_most(objective_->view, store.upper(objective_->view)), kInfinity);
  std::sort(premises_.begin() + *first_premise_, premises_.end(),
            [](const Premise& a, const Premise& b) { return a.weight < b.weight; });
  store.charge(program.columns().size() / 2 + 4 * (premises_.size() - *first_premise_));
  store.set_trailed(live_premises_, static_cast<std::uint32_t>(premises_.size()));
}

void CombinationPropagator::explain(const kernel::Store& /*store*/, const kernel::Inference& inference,
                                    kernel::Facts& reason) {
  // Covers the rounding of the sum below, in any mode and over any number of premises.
  constexpr double kMargin = 1 + 0x1p-20;
  const Conclusion conclusion = conclusions_[inference.tag];
  std::uint32_t place = conclusion.first;
  for (double lost = 0; place < conclusion.last; ++place) {
    lost += premises_[place].weight;
    if (!(lost * kMargin < conclusion.spare)) break;
  }
  for (; place < conclusion.last; ++place) reason.push_back(premises_[place].fact);
}

}  // namespace subdef::relaxation
