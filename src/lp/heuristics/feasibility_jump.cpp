// Luteberget and Sartor, "Feasibility Jump: an LP-free Lagrangian MIP heuristic". A column jumps to the value at which
// the weighted violation of its rows is least. Where no jump of a violated row's columns helps, the weights of the
// violated rows rise.
#include "lp/heuristics/heuristics.hpp"

namespace subdef::lp {
namespace {

/// So many columns of a violated row are tried in one step.
constexpr std::size_t kJumpSample = 25;

class FeasibilityJump {
 public:
  FeasibilityJump(Workspace& workspace, const std::vector<double>& point)
      : w_(workspace),
        program_(workspace.question.program),
        by_column_(program_.matrix.transposed(program_.columns())),
        values_(workspace.rounded(point)),
        rows_(program_.rows()) {
    for (int row = 0; row < program_.rows(); ++row) {
      double size = 0;
      for (const auto& [column, entry] : program_.matrix[row]) {
        rows_[row].sum += entry * values_[column];
        size = std::max(size, std::fabs(entry));
      }
      rows_[row].weight = rows_[row].unit = size > 0 ? 1 / size : 0;
      list(row);
    }
    w_.other_work += 6 * by_column_.size();
  }

  bool run(std::uint64_t most_work) {
    const model::Stop* const stop = w_.question.stop;
    while (!violated_.empty() && w_.work() < most_work && (stop == nullptr || !stop->requested())) step();
    return violated_.empty();
  }
  double value(int column) const { return values_[column]; }

 private:
  struct Row {
    double sum = 0, unit = 0, weight = 0;
    int place = -1;  ///< among the violated
  };

  double violation(int row, double sum) const {
    const int variable = program_.columns() + row;
    return std::max({0.0, program_.lower[variable] - sum, sum - program_.upper[variable]});
  }

  void list(int row) {
    Row& state = rows_[row];
    const bool is_violated = violation(row, state.sum) * state.unit > 1e-7;
    if (is_violated == (state.place >= 0)) return;
    if (is_violated) {
      state.place = static_cast<int>(violated_.size());
      violated_.push_back(row);
    } else {
      rows_[violated_[state.place] = violated_.back()].place = state.place;
      violated_.pop_back();
      state.place = -1;
    }
  }

  double gain(int column, double target) {
    double sum = 0;
    for (const auto& [row, entry] : by_column_[column]) {
      const Row& state = rows_[row];
      sum +=
          state.weight * (violation(row, state.sum) - violation(row, state.sum + entry * (target - values_[column])));
    }
    w_.other_work += 4 * by_column_[column].size() + 10;
    return sum;
  }

  /// The weighted violation is convex, so its least value is where its slope turns positive.
  double jump_value(int column) {
    const double lower = w_.domains.lower[column], upper = w_.domains.upper[column], value = values_[column];
    const bool is_integer = w_.domains.is_integer[column];
    if (is_integer && upper - lower == 1) return lower + upper - value;
    bends_.clear();
    double slope = 0, target = value;
    for (const auto& [row, entry] : by_column_[column]) {
      const int variable = program_.columns() + row;
      double from = value + (program_.lower[variable] - rows_[row].sum) / entry;
      double to = value + (program_.upper[variable] - rows_[row].sum) / entry;
      if (entry < 0) std::swap(from, to);
      const double rate = rows_[row].weight * std::fabs(entry);
      if (from > -kInfinity) slope -= rate, bends_.emplace_back(is_integer ? std::ceil(from - 1e-9) : from, rate);
      if (to < kInfinity) bends_.emplace_back(is_integer ? std::floor(to + 1e-9) : to, rate);
    }
    std::sort(bends_.begin(), bends_.end());
    for (const auto& [bend, rate] : bends_) {
      target = bend;
      if ((slope += rate) >= 0) break;
    }
    w_.other_work += 20 * bends_.size();
    return std::clamp(std::clamp(target, -1e12, 1e12), lower, upper);
  }

  void step() {
    const auto entries = program_.matrix[violated_[w_.random.below(violated_.size())]];
    int best = -1;
    double most = 1e-9, best_target = 0;
    for (std::size_t i = 0; i < std::min(entries.size(), kJumpSample); ++i) {
      const int column = entries[entries.size() <= kJumpSample ? i : w_.random.below(entries.size())].index;
      if (w_.domains.is_fixed(column)) continue;
      const double target = jump_value(column), found = gain(column, target);
      if (found > most) most = found, best = column, best_target = target;
    }
    w_.other_work += 50 + (best < 0 ? violated_.size() : 0);
    if (best < 0) {
      for (const int row : violated_) rows_[row].weight += rows_[row].unit;
      return;
    }
    for (const auto& [row, entry] : by_column_[best]) {
      rows_[row].sum += entry * (best_target - values_[best]);
      list(row);
    }
    values_[best] = best_target;
  }

  Workspace& w_;
  const Program& program_;
  const SparseMatrix<double> by_column_;
  std::vector<double> values_;
  std::vector<Row> rows_;
  std::vector<int> violated_;
  std::vector<std::pair<double, double>> bends_;
};

}  // namespace

std::vector<double> jump_to_feasibility(Workspace& w, const std::vector<double>& point, std::uint64_t most_work) {
  FeasibilityJump jump(w, point);
  if (!jump.run(most_work)) return {};
  for (const int column : w.integers) {
    if (!w.domains.restrict({column, jump.value(column), jump.value(column)})) return {};
  }
  return w.domains.propagate() ? solve_for_reals(w) : std::vector<double>();
}

}  // namespace subdef::lp
