// Lifted cover inequalities, after Gu, Nemhauser and Savelsbergh, "Lifted cover inequalities for 0-1 integer programs:
// computation". Items at 1 are set aside, a cover is found among the fractional ones, and all others are lifted in
// turn. Weights are rounded down to integers, and each lifting is exact, by dynamic programming over profits.
#include <tuple>

#include "lp/cuts/mixed_knapsack.hpp"

namespace subdef::lp {
namespace {

/// Profits beyond this make the table slow, and the cut badly scaled.
constexpr std::size_t kMostProfit = 2000;
constexpr double kAtBound = 1e-6;

class CoverLifting {
 public:
  CoverLifting(CutRound& round, MixedKnapsack& knapsack) : round_(round), knapsack_(knapsack) {}

  bool run() {
    if (!load_items() || !choose_cover()) return false;
    // Fractional items come first, then those at 1, then those at 0.
    const auto rank = [](const Item& item) {
      return item.is_aside ? kAtBound : item.value > kAtBound ? item.value : 0;
    };
    std::sort(rest_.begin(), rest_.end(), [&](const Item& a, const Item& b) {
      return std::tuple(rank(a), a.weight, a.term) > std::tuple(rank(b), b.weight, b.term);
    });
    for (const Item& item : rest_) {
      if (rank(item) == 0 && !is_last_stage_ && !begin_last_stage()) return false;
      // An item that does not fit beside those set aside has to wait for them.
      if (!item.is_aside && !is_last_stage_ && item.weight > capacity_) {
        late_.push_back(item);
      } else if (!lift(item)) {
        return false;
      }
    }
    if (!is_last_stage_ && !begin_last_stage()) return false;
    knapsack_.side = static_cast<double>(side_);
    return knapsack_.offer();
  }

 private:
  struct Item {
    MixedKnapsack::Term* term;
    std::int64_t weight;
    double value;
    bool is_aside = false;  ///< it is taken to be 1 until it is lifted
  };

  /// Terms that are not 0-1 are taken at their least.
  bool load_items() {
    for (std::vector<MixedKnapsack::Term>* terms : {&knapsack_.integers, &knapsack_.reals}) {
      for (MixedKnapsack::Term& term : *terms) {
        const bool is_item = terms == &knapsack_.integers && term.range == 1 && term.variable < round_.columns;
        if (term.coefficient < 0) {
          if (term.range == kInfinity) return false;
          knapsack_.complement(term);
        }
        if (!is_item) term.coefficient = 0;
      }
    }
    if (!(knapsack_.side > 1e-100 && knapsack_.side < 1e100)) return false;
    const double factor = std::ldexp(1, 36 - std::ilogb(knapsack_.side));
    capacity_ = static_cast<std::int64_t>(knapsack_.side * factor);
    for (MixedKnapsack::Term& term : knapsack_.integers) {
      const auto weight = static_cast<std::int64_t>(std::min(term.coefficient * factor, 0x1p38));
      term.coefficient = 0;
      if (weight > 0) rest_.push_back({&term, weight, term.bound.distance});
    }
    return true;
  }

  bool choose_cover() {
    const auto end = std::partition(rest_.begin(), rest_.end(), [](const Item& item) { return item.value > kAtBound; });
    std::sort(rest_.begin(), end, [](const Item& a, const Item& b) {
      return std::tuple(a.value, a.weight, a.term) > std::tuple(b.value, b.weight, b.term);
    });
    std::int64_t excess = -capacity_;
    auto last = rest_.begin();
    for (; last != end && excess <= 0; ++last) excess += last->weight;
    if (excess <= 0) return false;
    std::vector<Item> cover;
    for (auto item = std::make_reverse_iterator(last); item != rest_.rend(); ++item) {
      if (item->value > 1 - kAtBound && !cover.empty()) {
        item->is_aside = true;
        capacity_ -= item->weight;
      } else if (item->weight < excess) {
        excess -= item->weight;
      } else {
        cover.push_back(*item);
        item->weight = 0;
      }
    }
    std::erase_if(rest_, [](const Item& item) { return item.weight == 0; });
    side_ = cover.size() - 1;
    for (const Item& item : cover) include(item, 1);
    return !cover.empty() && capacity_ >= 0 && side_ < kMostProfit;
  }

  /// Nothing is set aside any more, and the items that are left cannot add to the violation.
  bool begin_last_stage() {
    is_last_stage_ = true;
    for (const Item& item : late_) lift(item);
    return sum_ > static_cast<double>(side_) + 1e-4;
  }

  std::size_t most_profit(std::int64_t capacity) const {
    return static_cast<std::size_t>(std::upper_bound(lightest_.begin(), lightest_.end(), capacity) -
                                    lightest_.begin()) -
           1;
  }

  bool lift(const Item& item) {
    if (item.is_aside) {
      capacity_ += item.weight;
      const std::size_t profit = std::max(most_profit(capacity_), side_) - side_;
      side_ += profit;
      include(item, profit);
    } else {
      include(item, item.weight > capacity_ ? side_ + 1 : side_ - most_profit(capacity_ - item.weight));
    }
    return side_ < kMostProfit;
  }

  void include(const Item& item, std::size_t profit) {
    item.term->coefficient = static_cast<double>(profit);
    sum_ += static_cast<double>(profit) * item.value;
    round_.work += 10;
    if (profit == 0) return;
    lightest_.resize(std::min(lightest_.size() + profit, (is_last_stage_ ? side_ + 1 : kMostProfit) + 1),
                     INT64_MAX / 2);
    for (std::size_t wanted = lightest_.size() - 1; wanted > 0; --wanted) {
      lightest_[wanted] = std::min(lightest_[wanted], lightest_[wanted - std::min(wanted, profit)] + item.weight);
    }
    round_.work += lightest_.size();
  }

  CutRound& round_;
  MixedKnapsack& knapsack_;
  std::vector<Item> rest_, late_;
  std::vector<std::int64_t> lightest_{0};  ///< the least weight of included items that has at least this profit
  std::int64_t capacity_ = 0;
  std::size_t side_ = 0;
  bool is_last_stage_ = false;
  double sum_ = 0;  ///< of the inequality so far, at the point
};

}  // namespace

bool offer_cover(CutRound& round, MixedKnapsack& knapsack) { return CoverLifting(round, knapsack).run(); }

}  // namespace subdef::lp
