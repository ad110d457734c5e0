#include "discrete/globals/counting/filters.hpp"

namespace subdef::discrete {
namespace {

using kernel::Lit;

/// A group up to this size is cheaper as a clause for each pair.
constexpr std::size_t kMaxPairwise = 6;

class AtMostOne : public kernel::Propagator {
 public:
  AtMostOne(kernel::Solver& solver, std::vector<std::vector<Lit>> groups)
      : Propagator(kernel::Priority::immediate), groups_(std::move(groups)) {
    for (std::uint32_t group = 0; group < groups_.size(); ++group) {
      for (std::uint32_t member = 0; member < groups_[group].size(); ++member) {
        const Lit literal = groups_[group][member];
        const auto tag = static_cast<std::uint32_t>(places_.size());
        places_.push_back({group, member});
        if (solver.is_true(literal)) pending_.push_back(tag);
        if (!solver.is_fixed(literal)) solver.watch(literal, this, tag);
      }
    }
  }

  bool advise(kernel::Store& /*store*/, std::uint32_t tag, std::uint64_t /*gain*/) override {
    pending_.push_back(tag);
    return true;
  }

  void cancel() override { pending_.clear(); }

  bool propagate(kernel::Store& store) override {
    bool consistent = true;
    for (std::size_t i = 0; consistent && i < pending_.size(); ++i)
      consistent = exclude_others(store, places_[pending_[i]]);
    pending_.clear();
    return consistent;
  }

 private:
  struct Place {
    std::uint32_t group, member;
  };

  bool exclude_others(kernel::Store& store, Place place) {
    const std::vector<Lit>& group = groups_[place.group];
    const Lit chosen = group[place.member];
    store.charge(group.size());
    for (std::uint32_t other = 0; other < group.size(); ++other) {
      if (other != place.member && !store.infer(~group[other], chosen)) return false;
    }
    return true;
  }

  std::vector<std::vector<Lit>> groups_;
  std::vector<Place> places_;
  std::vector<std::uint32_t> pending_;
};

}  // namespace

void post_at_most_one(kernel::Solver& solver, std::vector<std::vector<Lit>> groups) {
  std::vector<std::vector<Lit>> large;
  for (std::vector<Lit>& group : groups) {
    if (group.size() > kMaxPairwise) {
      large.push_back(std::move(group));
      continue;
    }
    for (std::size_t i = 0; i < group.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) solver.add_clause({~group[i], ~group[j]});
    }
  }
  if (!large.empty()) solver.add<AtMostOne>(std::move(large));
}

}  // namespace subdef::discrete
