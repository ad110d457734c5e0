#include "mixed/linear_comparison.hpp"

#include <cmath>

namespace subdef::mixed {

using interval::add_down;
using interval::mul_down;

LinearComparison::LinearComparison(kernel::Solver& solver, kernel::Lit condition, std::vector<Term> terms,
                                   double constant, bool is_strict)
    : condition_(condition), terms_(std::move(terms)), constant_(constant), is_strict_(is_strict), guard_(solver) {
  for (const Term& term : terms_) solver.watch_lower(term.operand.view, this, kernel::Store::kNoTag, condition);
  solver.watch(condition, this);
}

bool LinearComparison::propagate(kernel::Store& store) {
  if (store.is_false(condition_)) return true;
  const interval::RoundUp rounding;
  store.charge(4 + terms_.size());
  const auto least_of = [&](const Term& term) {
    return mul_down(term.coefficient, term.operand.end_at(store.lower(term.operand.view)));
  };
  double least = constant_;
  const Term* unbounded = nullptr;
  for (const Term& term : terms_) {
    const double own = least_of(term);
    if (!std::isinf(own)) {
      least = add_down(least, own);
    } else if (std::exchange(unbounded, &term) != nullptr) {
      return true;
    }
  }
  if (unbounded == nullptr && (least > 0 || (least == 0 && is_strict_)))
    return store.infer(~condition_, lazily(kRefutation));
  if (!store.is_true(condition_)) return true;

  guard_.count_run();
  for (std::uint32_t i = 0; i < terms_.size(); ++i) {
    if (unbounded != nullptr && unbounded != &terms_[i]) continue;
    const Operand x = -terms_[i].operand;
    const double others = unbounded != nullptr ? least : interval::sub_down(least, least_of(terms_[i]));
    const double end = interval::div_down(others, terms_[i].coefficient);
    if (guard_.is_worth_telling(x, end, store.lower(x.view), store.lower(-x.view)) &&
        !store.set_lower(x.view, x.bound_at(end), lazily(i)))
      return false;
  }
  return true;
}

void LinearComparison::explain(const kernel::Store& store, const kernel::Inference& inference, kernel::Facts& reason) {
  const interval::RoundUp rounding;
  // By how much the sum would exceed 0 if the inferred fact were false.
  double spare = constant_;
  for (std::uint32_t i = 0; i < terms_.size(); ++i) {
    const Operand x = terms_[i].operand;
    const std::int64_t bound = i != inference.tag ? store.lower_at(x.view, inference.time)
                               : inference.fact.is_bound && inference.fact.upper_of(x.view) < kernel::kMaxInt
                                   ? inference.fact.upper_of(x.view) + 1
                                   : kernel::kMinInt;
    const double end = x.end_at(bound);
    spare = std::isinf(end) ? -interval::kInfinity : add_down(spare, mul_down(terms_[i].coefficient, end));
  }
  spare = mul_down(spare, 0.999);

  const Term* last = nullptr;
  for (std::uint32_t i = 0; i < terms_.size(); ++i) {
    const Operand x = terms_[i].operand;
    const std::int64_t bound = store.lower_at(x.view, inference.time), root = store.root_lower(x.view);
    if (i == inference.tag || bound == root) continue;
    const double gain = interval::mul_up(terms_[i].coefficient, interval::sub_up(x.end_at(bound), x.end_at(root)));
    if (spare > 0 && gain < spare) {
      spare = interval::sub_down(spare, gain);
    } else {
      reason.push_back(at_least(x.view, bound));
      last = &terms_[i];
    }
  }
  if (last != nullptr && spare > 0) {
    const Operand x = last->operand;
    const std::int64_t bound = reason.back().lower_of(x.view);
    const double end = interval::sub_up(x.end_at(bound), interval::div_down(spare, last->coefficient));
    const std::int64_t weaker = x.bound_at(end) + (x.is_real ? 1 : 0);
    if (weaker < bound && x.end_at(weaker) >= end) reason.back() = at_least(x.view, weaker);
  }
  if (inference.tag != kRefutation) reason.push_back(condition_);
}

}  // namespace subdef::mixed
