// Roundings of the tableau's rows: Gomory, "An algorithm for the mixed integer problem". Only the multipliers come from
// the simplex method, so their errors cannot make a cut invalid.
#include "lp/cuts/mixed_knapsack.hpp"
#include "lp/cuts/separators.hpp"

namespace subdef::lp {
namespace {

constexpr std::size_t kMostGomoryRows = 200;
/// A row that weighs less than this share of the heaviest is noise.
constexpr double kLeastMultiplierShare = 1e-10;

bool combine_for(CutRound& round, MixedKnapsack& knapsack, int variable) {
  const std::vector<Entry<double>> multipliers = round.simplex->inverse_row(variable);
  double largest = 0;
  for (const auto& [row, value] : multipliers) largest = std::max(largest, std::fabs(value) * round.sizes[row]);
  round.work += round.sizes.size() + 10 * multipliers.size();
  knapsack.clear();
  for (const auto& [row, value] : multipliers) {
    if (!(std::fabs(value) * round.sizes[row] > kLeastMultiplierShare * largest)) continue;
    if (row >= round.valid_rows) return false;
    knapsack.add_row(row, value);
  }
  return true;
}

}  // namespace

void separate_gomory(CutRound& round) {
  std::vector<std::pair<double, int>> ranked;
  for (int variable = 0; variable < round.columns + round.valid_rows; ++variable) {
    const double distance = distance_to_integer(round.point[variable]);
    if (!round.is_integer[variable] || distance < 0.01) continue;
    // Columns come before rows; chance varies the choice from round to round.
    ranked.emplace_back((variable >= round.columns) - distance * (1 + round.random.share()), variable);
  }
  std::sort(ranked.begin(), ranked.end());
  MixedKnapsack knapsack(round);
  for (std::size_t i = 0; i < std::min(ranked.size(), kMostGomoryRows) && !round.is_spent(); ++i) {
    if (!combine_for(round, knapsack, ranked[i].second)) continue;
    if (knapsack.load(1, false)) offer_rounding(round, knapsack, 1);
    if (knapsack.load(-1, true)) offer_rounding(round, knapsack, 1);
  }
}

}  // namespace subdef::lp
