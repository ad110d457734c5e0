// Roundings of short sums of rows: Marchand and Wolsey, "Aggregation and mixed integer rounding to solve MIPs". Each
// further row takes out the real that is furthest from its bounds.
#include <optional>

#include "lp/cuts/mixed_knapsack.hpp"
#include "lp/cuts/separators.hpp"

namespace subdef::lp {
namespace {

// Each of these trades the strength of a round against its time.
constexpr std::size_t kMostRowsInSum = 6, kLongestSum = 1000;
constexpr double kMostSlackOfFirstRow = 0.1;

class Aggregation {
 public:
  explicit Aggregation(CutRound& round)
      : round_(round), knapsack_(round), inner_reals_(round.model_rows), is_near_fraction_(round.model_rows) {
    for (int column = 0; column < round.columns; ++column) {
      const bool is_inner = !round.is_integer[column] && round.room_of_column(column) > 1e-6;
      const bool matters =
          round.is_integer[column] ? distance_to_integer(round.point[column]) > 1e-5 : round.room(column) > 1e-6;
      if (!matters) continue;
      for (const Entry<double>& entry : round.by_column[column]) {
        inner_reals_[entry.index] += is_inner;
        is_near_fraction_[entry.index] = true;
      }
    }
  }

  void run() {
    const auto rows = static_cast<std::size_t>(round_.model_rows), start = round_.random.below(rows);
    for (std::size_t i = 0; i < rows && !round_.is_spent(); ++i) {
      const auto row = static_cast<int>((start + i) % rows);
      const bool is_unit = round_.sizes[row] == 1 && round_.is_integer[round_.columns + row];
      if (is_near_fraction_[row] && !is_unit && round_.is_tight(row, kMostSlackOfFirstRow)) aggregate_from(row);
    }
  }

 private:
  /// Among the tight rows of a column, one that brings in few other reals that are off their bounds.
  std::optional<Entry<double>> best_row_of(int column) {
    std::optional<Entry<double>> best;
    double least = kInfinity;
    for (const auto& [row, value] : round_.by_column[column]) {
      if (!round_.is_tight(row) || std::find(used_.begin(), used_.end(), row) != used_.end()) continue;
      const double burden = inner_reals_[row] + 2 * round_.random.share();
      if (burden < least) least = burden, best = {row, -knapsack_.combination()[column].upper() / value};
    }
    round_.work += 4 * round_.by_column[column].size();
    return best;
  }

  std::optional<Entry<double>> next_row(double size) {
    std::optional<Entry<double>> best;
    double furthest = 1e-6;
    for (const int column : knapsack_.combination().support()) {
      if (column >= round_.columns || round_.is_integer[column] || knapsack_.combination()[column].mag() < 1e-9 * size)
        continue;
      const double distance = round_.room_of_column(column);
      if (distance <= furthest) continue;
      if (const std::optional<Entry<double>> found = best_row_of(column)) best = found, furthest = distance;
    }
    return best;
  }

  void aggregate_from(int first) {
    knapsack_.clear();
    used_.clear();
    for (std::optional<Entry<double>> next = Entry<double>{first, 1}; next; next = next_row(round_.sizes[first])) {
      used_.push_back(next->index);
      knapsack_.add_row(next->index, next->value);
      if (used_.size() > 1 && knapsack_.combination().support().size() > kLongestSum) return;
      bool has_cut = false;
      for (const double sign : {1, -1}) has_cut |= knapsack_.load(sign) && offer_rounding(round_, knapsack_);
      if (has_cut || used_.size() == kMostRowsInSum) return;
    }
  }

  CutRound& round_;
  MixedKnapsack knapsack_;
  std::vector<int> inner_reals_, used_;
  std::vector<char> is_near_fraction_;
};

}  // namespace

void separate_aggregations(CutRound& round) { Aggregation(round).run(); }

}  // namespace subdef::lp
