// Half a sum of rows over integers, rounded: Caprara and Fischetti, "{0, 1/2}-Chvatal-Gomory cuts". Sums in which the
// columns off their bounds are even and the side is odd are found by elimination modulo 2, as in Koster, Zymolka and
// Kutschka, "Algorithms to separate {0, 1/2}-Chvatal-Gomory cuts".
#include <bitset>

#include "lp/cuts/mixed_knapsack.hpp"
#include "lp/cuts/separators.hpp"

namespace subdef::lp {
namespace {

/// The elimination is dense, and takes so many rows and columns.
constexpr std::size_t kMostParityLines = 1024, kMostParityCuts = 100;
/// Slacks and odd columns' distances may add up to this; at 1 the cut is no longer violated.
constexpr double kMostParitySlack = 0.9;

bool is_odd(double whole) { return whole != 2 * std::floor(whole / 2); }

class ParityElimination {
 public:
  explicit ParityElimination(CutRound& round) : round_(round), places_(round.columns, -1) {
    for (int column = 0; column < round.columns; ++column) {
      if (round.is_integer[column] && round.room(column) > 1e-6) columns_.push_back(column);
    }
    std::stable_sort(columns_.begin(), columns_.end(), [&](int a, int b) { return round.room(a) > round.room(b); });
    columns_.resize(std::min(columns_.size(), kMostParityLines));
    for (int place = 0; place < std::ssize(columns_); ++place) places_[columns_[place]] = place;
    for (int row = 0; row < round.valid_rows && rows_.size() < kMostParityLines; ++row) {
      if (round.is_integer[round.columns + row] && round.room(round.columns + row) < kMostParitySlack) add_sum(row);
    }
  }

  void run() {
    for (std::size_t place = 0; place < columns_.size() && !round_.is_spent(); ++place) eliminate(place);
    std::vector<std::pair<double, const Sum*>> ranked;
    for (const Sum& sum : sums_) {
      if (!sum.has_odd_side) continue;
      const double slack = slack_of(sum);
      if (slack < kMostParitySlack) ranked.emplace_back(slack + 0.01 * static_cast<double>(sum.rows.count()), &sum);
    }
    std::sort(ranked.begin(), ranked.end());
    MixedKnapsack knapsack(round_);
    for (std::size_t i = 0; i < std::min(ranked.size(), kMostParityCuts) && !round_.is_spent(); ++i) {
      knapsack.clear();
      for (std::size_t place = 0; place < rows_.size(); ++place) {
        if (ranked[i].second->rows[place])
          knapsack.add_row(rows_[place], is_at_upper(round_.columns + rows_[place]) ? 0.5 : -0.5);
      }
      if (knapsack.load(1)) offer_rounding(round_, knapsack, 1);
    }
  }

 private:
  struct Sum {
    std::bitset<kMostParityLines> odd_columns, rows;
    bool has_odd_side = false, is_pivot = false;
    double slack = 0;  ///< at least that of its rows
  };

  bool is_at_upper(int variable) const {
    return round_.upper[variable] - round_.point[variable] < round_.point[variable] - round_.lower[variable];
  }
  bool has_odd_bound(int variable) const {
    return is_odd((is_at_upper(variable) ? round_.upper : round_.lower)[variable]);
  }

  void add_sum(int row) {
    Sum sum;
    sum.has_odd_side = has_odd_bound(round_.columns + row);
    sum.slack = round_.room(round_.columns + row);
    for (const auto& [column, value] : round_.program().matrix[row]) {
      if (!is_odd(value)) continue;
      sum.has_odd_side ^= has_odd_bound(column);
      if (places_[column] >= 0) sum.odd_columns.set(places_[column]);
    }
    round_.work += 4 * round_.program().matrix[row].size();
    if (sum.odd_columns.none() && !sum.has_odd_side) return;
    sum.rows.set(rows_.size());
    rows_.push_back(row);
    sums_.push_back(sum);
  }

  void eliminate(std::size_t place) {
    Sum* pivot = nullptr;
    for (Sum& sum : sums_) {
      if (!sum.is_pivot && sum.odd_columns[place] && (pivot == nullptr || sum.slack < pivot->slack - 1e-6))
        pivot = &sum;
    }
    round_.work += 2 * sums_.size();
    if (pivot == nullptr || pivot->slack > round_.room(columns_[place])) return;
    pivot->is_pivot = true;
    for (Sum& sum : sums_) {
      if (&sum == pivot || !sum.odd_columns[place]) continue;
      sum.odd_columns ^= pivot->odd_columns;
      sum.rows ^= pivot->rows;
      sum.has_odd_side ^= pivot->has_odd_side;
      sum.slack += pivot->slack;
      round_.work += 10;
    }
  }

  double slack_of(const Sum& sum) {
    double slack = 0;
    for (std::size_t place = 0; place < columns_.size() && slack < 1; ++place)
      slack += sum.odd_columns[place] ? round_.room(columns_[place]) : 0;
    for (std::size_t place = 0; place < rows_.size() && slack < 1; ++place)
      slack += sum.rows[place] ? round_.room(round_.columns + rows_[place]) : 0;
    round_.work += columns_.size() + rows_.size();
    return slack;
  }

  CutRound& round_;
  std::vector<int> columns_, places_, rows_;
  std::vector<Sum> sums_;
};

}  // namespace

void separate_zero_half(CutRound& round) { ParityElimination(round).run(); }

}  // namespace subdef::lp
