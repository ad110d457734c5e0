// `z = max(xs)`, by bounds. Difference constraints keep z at or above each item, and this propagator makes some item
// reach z.
#include <algorithm>

#include "discrete/arithmetic/arithmetic.hpp"
#include "kernel/wide.hpp"

namespace subdef::discrete {
namespace {

using namespace kernel;

class SomeItemReaches final : public Propagator {
 public:
  SomeItemReaches(Solver& solver, View z, std::vector<View> items) : z_(z), items_(std::move(items)) {
    solver.watch_lower(z, this);
    for (const View x : items_) solver.watch_upper(x, this);
  }

  bool propagate(Store& store) override {
    store.charge(items_.size());
    std::int64_t highest = kMinInt;
    std::uint32_t reaching = 0, last = 0;
    for (std::uint32_t i = 0; i < items_.size(); ++i) {
      highest = std::max(highest, store.upper(items_[i]));
      if (store.upper(items_[i]) < store.lower(z_)) continue;
      ++reaching;
      last = i;
    }
    if (!store.set_upper(z_, highest, lazily(kCeiling))) return false;
    return reaching != 1 || store.set_lower(items_[last], store.lower(z_), lazily(last));
  }

  void explain(const Store& store, const Inference& inference, Facts& reason) override {
    if (inference.tag == kCeiling) {
      for (const View x : items_) reason.push_back(at_most(x, inference.fact.upper_of(z_)));
      return;
    }
    const std::int64_t floor =
        std::max(inference.fact.lower_of(items_[inference.tag]), highest_rival(store, inference) + 1);
    reason.push_back(at_least(z_, floor));
    for (std::uint32_t i = 0; i < items_.size(); ++i) {
      if (i != inference.tag) reason.push_back(at_most(items_[i], floor - 1));
    }
  }

  /// While z stays above the other items, it is no more than the highest one.
  bool linearize(const Store& store, const Inference& inference, Inequality& out) override {
    Inference own = inference;
    if (own.tag == kCeiling) {
      const auto is_lower = [&](View a, View b) { return store.upper_at(a, own.time) < store.upper_at(b, own.time); };
      own.tag = static_cast<std::uint32_t>(std::max_element(items_.begin(), items_.end(), is_lower) - items_.begin());
    }
    const std::int64_t rival = highest_rival(store, own);
    if (rival >= store.lower(z_)) return false;
    out = {{{1, z_}, {-1, items_[own.tag]}}, 0, {at_least(z_, rival + 1)}};
    for (std::uint32_t i = 0; i < items_.size(); ++i) {
      if (i != own.tag) out.conditions.push_back(at_most(items_[i], rival));
    }
    return true;
  }

 private:
  static constexpr std::uint32_t kCeiling = Store::kNoTag;

  std::int64_t highest_rival(const Store& store, const Inference& inference) const {
    std::int64_t highest = kMinInt;
    for (std::uint32_t i = 0; i < items_.size(); ++i) {
      if (i != inference.tag) highest = std::max(highest, store.upper_at(items_[i], inference.time));
    }
    return highest;
  }

  View z_;
  std::vector<View> items_;
};

}  // namespace

void Arithmetic::post_maximum(View z, std::span<const View> xs) {
  for (const View x : xs) post_precedence(x, 0, z);
  solver_.outline().add({Outline::Function::maximum, z, {xs.begin(), xs.end()}, {}});
  solver_.add<SomeItemReaches>(z, std::vector(xs.begin(), xs.end()));
}

}  // namespace subdef::discrete
