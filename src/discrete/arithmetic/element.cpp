// The element constraint, `z = items[index]`. The result lies within the bounds of the items that can still be chosen,
// and a choice needs an item that can still equal the result.
#include <algorithm>

#include "discrete/arithmetic/arithmetic.hpp"
#include "kernel/wide.hpp"

namespace subdef::discrete {
namespace {

using namespace kernel;

/// One half of the constraint, `z >= item`. The other half is the same on negated views.
class AtLeastChosen final : public Propagator {
 public:
  AtLeastChosen(Solver& solver, View z, std::span<const Lit> choices, std::span<const View> items, bool negate)
      : z_(negate ? -z : z) {
    solver.watch_upper(z_, this);
    for (std::uint32_t i = 0; i < items.size(); ++i) {
      options_.push_back({negate ? -items[i] : items[i], choices[i]});
      solver.watch_lower(options_[i].item, this, 2 * i, choices[i]);
      solver.watch(~choices[i], this, 2 * i + 1);
      solver.watch(choices[i], this);
    }
  }

  bool advise(Store& store, std::uint32_t tag, std::uint64_t /*gain*/) override {
    return tag / 2 == support_ || (tag % 2 == 0 && store.lower(options_[tag / 2].item) > store.upper(z_));
  }

  bool propagate(Store& store) override {
    if (store.is_true(options_[support_].choice)) return follow_choice(store, support_);
    store.charge(options_.size());
    std::int64_t lowest = kMaxInt;
    std::uint32_t support = kNone;
    for (std::uint32_t i = 0; i < options_.size(); ++i) {
      const auto [item, choice] = options_[i];
      if (store.is_false(choice)) continue;
      if (store.is_true(choice)) {
        store.set_trailed(support_, i);
        return follow_choice(store, i);
      }
      if (store.lower(item) > store.upper(z_)) {
        store.infer(~choice, lazily(4 * i + kExcluded));
      } else if (support == kNone || store.lower(item) < lowest) {
        lowest = store.lower(item);
        support = i;
      }
    }
    if (support == kNone) return true;  // the choices fail by themselves
    if (support != support_) store.set_trailed(support_, support);
    return store.set_lower(z_, lowest, lazily(kHull));
  }

  void explain(const Store& store, const Inference& inference, Facts& reason) override {
    const auto [item, choice] = options_[inference.tag / 4];
    switch (inference.tag % 4) {
      case kHull:
        for (const Option& option : options_) {
          const Fact high_enough = at_least(option.item, inference.fact.lower_of(z_));
          if (store.holds(high_enough) && store.time_of(high_enough) < inference.time) {
            reason.push_back(high_enough);
          } else {
            reason.push_back(~option.choice);
          }
        }
        break;
      case kExcluded: {
        const std::int64_t lower = store.lower_at(item, inference.time);
        reason.insert(reason.end(), {at_least(item, lower), at_most(z_, lower - 1)});
        break;
      }
      case kResult:
        reason.insert(reason.end(), {choice, at_least(item, inference.fact.lower_of(z_))});
        break;
      default:
        reason.insert(reason.end(), {choice, at_most(z_, inference.fact.upper_of(item))});
    }
  }

  bool linearize(const Store& /*store*/, const Inference& inference, Inequality& out) override {
    const auto [item, choice] = options_[inference.tag / 4];
    out = {{{1, item}, {-1, z_}}, 0, {choice}};
    return inference.tag % 4 >= kResult;
  }

 private:
  enum Rule : std::uint32_t { kHull, kExcluded, kResult, kItem };
  static constexpr std::uint32_t kNone = ~0U;

  struct Option {
    View item;
    Lit choice;
  };

  bool follow_choice(Store& store, std::uint32_t i) const {
    const View item = options_[i].item;
    return store.set_lower(z_, store.lower(item), lazily(4 * i + kResult)) &&
           store.set_upper(item, store.upper(z_), lazily(4 * i + kItem));
  }

  View z_;
  std::vector<Option> options_;
  std::uint32_t support_ = 0;  ///< the open choice with the lowest item
};

/// Items too large for a view are left out: making variables for them would cost more than their row could give.
void record_lookup(Solver& solver, View z, std::span<const Lit> choices, std::span<const std::int64_t> items) {
  Outline::Function lookup{Outline::Function::choice, z, {}, {choices.begin(), choices.end()}};
  for (const std::int64_t item : items) {
    const std::optional<View> constant = solver.shifted({}, item);
    if (!constant) return;
    lookup.arguments.push_back(*constant);
  }
  solver.outline().add(std::move(lookup));
}

}  // namespace

void post_element(Solver& solver, View z, std::span<const Lit> choices, std::span<const View> items) {
  // Up to these sizes, of the result's domain and of that times the items, domain consistency is worth its clauses.
  constexpr std::uint64_t kMaxValues = 32, kMaxPairs = 1024;
  solver.outline().add({Outline::Function::choice, z, {items.begin(), items.end()}, {choices.begin(), choices.end()}});
  const Outline::Recording spelled_out(solver.outline(), false);
  solver.add<AtLeastChosen>(z, choices, items, false);
  solver.add<AtLeastChosen>(z, choices, items, true);

  // Bounds say little about small domains, which are seldom ordered, so there the values are related too.
  const std::uint64_t size = solver.size(z);
  if (size > 1 && (size <= 2 || size > kMaxValues || size * items.size() > kMaxPairs || solver.is_crowded())) return;
  solver.encode_values(z);
  const std::vector<std::int64_t> values = solver.domain(z).values();
  for (std::size_t i = 0; i < items.size(); ++i) {
    for (const std::int64_t value : values) {
      const Lit result = solver.equality(z, value), item = solver.equals(items[i], value);
      solver.add_clause({~choices[i], ~result, item});
      solver.add_clause({~choices[i], result, ~item});
    }
  }
}

void post_lookup(Solver& solver, View z, std::span<const Lit> choices, std::span<const std::int64_t> items) {
  record_lookup(solver, z, choices, items);
  const Outline::Recording spelled_out(solver.outline(), false);
  std::vector<Mark> marks;
  for (std::size_t i = 0; i < items.size(); ++i) marks.push_back({items[i], choices[i]});
  std::stable_sort(marks.begin(), marks.end(), [](Mark a, Mark b) { return a.value < b.value; });
  solver.restrict(z, domain::IntSet::of_values({items.begin(), items.end()}));
  if (solver.infeasible()) return;
  solver.encode_values(z);
  std::vector<Lit> supports;
  for (std::size_t i = 0; i < marks.size();) {
    const std::int64_t value = marks[i].value;
    const Lit result = solver.equality(z, value);
    supports.assign(1, ~result);
    for (; i < marks.size() && marks[i].value == value; ++i) {
      solver.add_clause({~marks[i].literal, result});
      supports.push_back(marks[i].literal);
    }
    solver.add_clause(supports);
  }
}

}  // namespace subdef::discrete
