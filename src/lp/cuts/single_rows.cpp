// Cuts from one row each: lifted covers, and flow covers. A flow cover is found as in Van Roy and Wolsey, "Solving
// mixed integer programming problems using automatic reformulation", and only chooses the bounds for a mixed-integer
// rounding, as in Louveaux and Wolsey, "Lifting, superadditivity, mixed integer rounding and single node flow sets
// revisited".
#include "lp/cuts/mixed_knapsack.hpp"
#include "lp/cuts/separators.hpp"

namespace subdef::lp {
namespace {

/// A row with more slack than this share of its largest entry seldom gives a cut.
constexpr double kMostSlackOfRow = 0.5;

/// Calls `separate(row, sign)` with the knapsack's combination, for each side that is nearly tight.
template <class Separate>
void for_each_near_side(CutRound& round, MixedKnapsack& knapsack, const std::vector<char>& is_wanted,
                        Separate separate) {
  const auto start = static_cast<int>(round.random.below(round.model_rows));
  for (int i = 0; i < round.model_rows && !round.is_spent(); ++i) {
    const int row = (start + i) % round.model_rows, variable = round.columns + row;
    if (!is_wanted[row] || round.program().matrix[row].size() < 3 || !round.is_tight(row, kMostSlackOfRow)) continue;
    knapsack.clear();
    knapsack.add_row(row, 1);
    for (const double sign : {1, -1}) {
      const double slack = sign * ((sign > 0 ? round.upper : round.lower)[variable] - round.point[variable]);
      knapsack.from[variable] = sign > 0 ? MixedKnapsack::From::upper : MixedKnapsack::From::lower;
      if (slack <= kMostSlackOfRow * round.sizes[row]) separate(row, sign);
    }
  }
}

/// A column's term in a row, as a flow of at most `capacity` that a switch allows.
struct Flow {
  int column, binary;  ///< the switch, or -1 if it is always on
  double capacity, amount, on;
  bool is_inward;

  /// Of taking an inward flow into the cover, or of leaving an outward one out of it.
  double price() const { return (is_inward ? 1 - on : on) / capacity; }
};

/// Returns the demand that the flows are measured against; not finite if some column has no lower bound.
double read_flows(const CutRound& round, int row, double sign, std::vector<Flow>& flows) {
  flows.clear();
  double demand = sign * (sign > 0 ? round.upper : round.lower)[round.columns + row];
  for (const auto& [column, value] : round.program().matrix[row]) {
    const double entry = sign * value, lower = round.lower[column], size = std::fabs(value);
    const VariableBound& bound = round.variable_upper[column];
    demand -= entry * lower;
    Flow flow{column, -1, size * (round.upper[column] - lower), size * (round.point[column] - lower), 1, entry > 0};
    if (round.is_binary(column)) {
      flow.binary = column;
    } else if (bound.binary >= 0 && bound.offset == lower) {
      flow.binary = bound.binary, flow.capacity = size * bound.slope;
    }
    if (flow.binary >= 0) flow.on = round.point[flow.binary];
    if (flow.capacity > 0) flows.push_back(flow);
  }
  return demand;
}

void separate_flow_cover(CutRound& round, MixedKnapsack& knapsack, int row, double sign, std::vector<Flow>& flows) {
  using From = MixedKnapsack::From;
  double excess = -read_flows(round, row, sign, flows);
  if (!std::isfinite(excess)) return;
  // Flows without a switch are measured from their nearest bound, and so count only if that is the upper one.
  for (const Flow& flow : flows) {
    if (flow.binary >= 0 ? !flow.is_inward : 2 * flow.amount > flow.capacity)
      excess += flow.is_inward ? flow.capacity : -flow.capacity;
  }
  std::erase_if(flows, [](const Flow& flow) { return flow.binary < 0; });
  std::stable_sort(flows.begin(), flows.end(), [](const Flow& a, const Flow& b) { return a.price() < b.price(); });
  round.work += 30 * flows.size();
  std::size_t taken = 0;
  for (; taken < flows.size() && (excess <= 1e-9 * round.sizes[row] || flows[taken].price() < 1e-12); ++taken)
    excess += flows[taken].capacity;
  double largest = 0;
  for (std::size_t i = 0; i < flows.size(); ++i) {
    const Flow& flow = flows[i];
    const bool is_in_cover = (i < taken) == flow.is_inward;
    const bool is_switched = flow.is_inward
                                 ? flow.amount > excess * flow.on && 2 * flow.amount > flow.capacity * flow.on
                                 : flow.amount > excess * flow.on;
    knapsack.from[flow.column] = is_in_cover || is_switched ? From::upper : From::lower;
    knapsack.from[flow.binary] = is_in_cover ? From::upper : From::lower;
    if (i < taken) largest = std::max(largest, flow.capacity);
  }
  if (excess > 0 && largest > excess && knapsack.load(sign)) offer_rounding(round, knapsack, largest);
  for (const Flow& flow : flows) knapsack.from[flow.column] = knapsack.from[flow.binary] = From::nearest;
}

}  // namespace

void separate_covers(CutRound& round) {
  std::vector<char> is_wanted(round.model_rows);
  for (const int column : round.fractional) {
    for (const auto& [row, value] : round.by_column[column]) {
      // Equal weights have no cover that the row does not imply.
      if (round.is_binary(column) && (round.sizes[row] != 1 || !round.is_integer[round.columns + row]))
        is_wanted[row] = true;
    }
  }
  MixedKnapsack knapsack(round);
  for_each_near_side(round, knapsack, is_wanted, [&](int, double sign) {
    if (knapsack.load(sign, false)) offer_cover(round, knapsack);
  });
}

void separate_flow_covers(CutRound& round) {
  std::vector<char> is_wanted(round.model_rows);
  for (int column = 0; column < round.columns; ++column) {
    const int binary = round.variable_upper[column].binary;
    if (binary < 0 || round.room(binary) < 1e-5) continue;
    for (const Entry<double>& entry : round.by_column[column]) is_wanted[entry.index] = true;
  }
  MixedKnapsack knapsack(round);
  std::vector<Flow> flows;
  for_each_near_side(round, knapsack, is_wanted,
                     [&](int row, double sign) { separate_flow_cover(round, knapsack, row, sign, flows); });
}

}  // namespace subdef::lp
