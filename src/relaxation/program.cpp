#include "relaxation/program.hpp"

#include <algorithm>
#include <cmath>

namespace subdef::relaxation {
namespace {

/// So few inequalities cost less in the program than the rounds of adding them would.
constexpr std::size_t kFewInequalities = 300;
/// A point may lie this far outside a bound or a pooled row. Less adds rows that hardly move it.
constexpr double kLeastViolation = 1e-6;

/// A column that rested on a bound this far out would drown the others' digits.
double usable_lower(Interval range) {
  return range.lower() < -1e15 && range.width() > 1e15 ? -lp::kInfinity : range.lower();
}

/// A basic column's reduced cost is 0 but for rounding, and on a side without a bound that would void the safe bound.
/// Moving its cost a little toward that side makes the true reduced cost lean the other way.
void lean_toward_missing_bounds(lp::Program& program) {
  constexpr double kLean = 1e-11;
  double largest = 0;
  for (const double cost : program.cost) largest = std::max(largest, std::fabs(cost));
  for (int j = 0; j < program.columns(); ++j) {
    if (std::isinf(program.lower[j]) != std::isinf(program.upper[j]))
      program.cost[j] += (std::isinf(program.upper[j]) ? -kLean : kLean) * largest;
  }
}

/// Equal reduced costs make the dual method stall, so each column with few values gets a slightly different cost.
/// Returns the most that this adds to the objective.
double perturb_costs(lp::Program& program, const std::vector<Column>& columns) {
  // Relative to a typical cost. More stalls less, and loses more of the safe bound.
  constexpr double kPerturbation = 3e-7, kGoldenRatio = 0.6180339887498949;
  double exponents = 0, count = 0, margin = 0, share = 0;
  for (const double cost : program.cost) {
    if (std::isnormal(cost)) exponents += std::ilogb(cost), ++count;
  }
  const double typical = count == 0 ? 1 : std::exp2(exponents / count);
  for (int j = 0; j < program.columns(); ++j) {
    const double size = columns[j].first_range.mag();
    if (!columns[j].is_whole || (count > 0 && size > 100) || !std::isfinite(size)) continue;
    share = std::fmod(share + kGoldenRatio, 1);
    const double amount = kPerturbation * typical * (1 + share);
    program.cost[j] += program.cost[j] < 0 ? -amount : amount;
    margin += amount * size;
  }
  return margin;
}

}  // namespace

Program::Program(Formulation formulation)
    : columns_(std::move(formulation.columns)),
      ranges_(std::move(formulation.ranges)),
      root_ranges_(ranges_),
      objective_(std::move(formulation.objective)),
      simplex_(first_program(formulation)),
      uses_(data().rows()),
      lasting_rows_(data().rows()),
      point_(columns_.size()) {}

lp::Program Program::first_program(Formulation& formulation) {
  lp::Program program;
  for (const Interval range : ranges_) program.add_column(usable_lower(range), -usable_lower(-range));
  for (const auto& [column, cost] : objective_.value_or(Form()).terms) {
    program.cost[column] = std::clamp(cost.mid(), -1e100, 1e100);
  }
  lean_toward_missing_bounds(program);
  cost_margin_ = perturb_costs(program, columns_);
  for (const auto& [row, condition] : formulation.switched_rows) {
    program.add_row(row.entries, -lp::kInfinity, lp::kInfinity);
    switches_.push_back({condition, row.upper});
  }
  const auto is_inequality = [](const Row& row) { return !row.is_equation(); };
  const bool has_pool =
      std::count_if(formulation.rows.begin(), formulation.rows.end(), is_inequality) > std::ptrdiff_t{kFewInequalities};
  for (Row& row : formulation.rows) {
    if (has_pool && is_inequality(row)) {
      pool_.push_back({std::move(row), false});
    } else {
      program.add_row(row.entries, row.lower, row.upper);
    }
  }
  for (Row& cut : formulation.cuts) pool_.push_back({std::move(cut), true});
  return program;
}

bool Program::follow(const kernel::Store& store) {
  bool is_stale = false;
  for (int j = 0; j < std::ssize(columns_); ++j) {
    const Interval now = columns_[j].range(store);
    if (store.level() == 0) root_ranges_[j] = now;
    if (now == ranges_[j]) continue;
    const bool keeps_point = point_[j] > now.lower() - kLeastViolation && point_[j] < now.upper() + kLeastViolation;
    is_stale = is_stale || !keeps_point || !ranges_[j].contains(now);
    ranges_[j] = now;
    simplex_.set_bounds(j, usable_lower(now), -usable_lower(-now));
  }
  for (int row = 0; row < std::ssize(switches_); ++row) {
    const double side = store.is_true(switches_[row].condition) ? switches_[row].side : lp::kInfinity;
    if (side == data().upper[data().columns() + row]) continue;
    simplex_.set_bounds(data().columns() + row, -lp::kInfinity, side);
    is_stale = true;
  }
  work_ += 2 * columns_.size() + switches_.size();
  return is_stale;
}

lp::Status Program::solve(lp::Limits limits, bool is_at_node) {
  limits.cutoff += cost_margin_;
  const lp::Status status = is_at_node ? simplex_.reoptimise(limits) : simplex_.solve(limits);
  simplex_.get_values(point_);
  point_.resize(columns_.size());
  for (std::size_t j = 0; j < point_.size(); ++j) {
    point_[j] = std::clamp(std::isfinite(point_[j]) ? point_[j] : 0, ranges_[j].lower(), ranges_[j].upper());
  }
  for (int row = lasting_rows_; row < data().rows(); ++row) {
    const bool is_slack = simplex_.basis()[data().columns() + row] == lp::Place::basic;
    uses_[row].slack_solves = is_slack ? uses_[row].slack_solves + 1 : 0;
  }
  work_ += 100 + (is_at_node ? 4 : 10) * static_cast<std::size_t>(data().variables());
  return status;
}

void Program::activate(const Row& row, bool is_cut) {
  simplex_.add_row(row.entries, row.lower, row.upper);
  uses_.push_back({0, is_cut});
}

bool Program::activate_violated_rows() {
  // More rows at once save rounds, and bring in more that are soon slack.
  const std::size_t most = 200 + columns_.size() / 2;
  std::vector<std::pair<double, std::size_t>> violated;
  for (std::size_t i = 0; i < pool_.size(); ++i) {
    work_ += 4 + pool_[i].row.entries.size();
    if (const double violation = pool_[i].row.violation(point_); violation > kLeastViolation)
      violated.emplace_back(-violation, i);
  }
  if (violated.empty()) return false;
  std::sort(violated.begin(), violated.end());
  violated.resize(std::min(violated.size(), most));
  for (const auto& each : violated) {
    activate(pool_[each.second].row, pool_[each.second].is_cut);
    pool_[each.second].row.entries.clear();
  }
  std::erase_if(pool_, [](const PooledRow& each) { return each.row.entries.empty(); });
  work_ += 8 * data().matrix.size();
  return true;
}

bool Program::activate_all_rows() {
  for (const PooledRow& each : pool_) activate(each.row, each.is_cut);
  return !std::exchange(pool_, {}).empty();
}

Row Program::row_at(int row) const {
  const int variable = data().columns() + row;
  return {{data().matrix[row].begin(), data().matrix[row].end()}, data().lower[variable], data().upper[variable]};
}

void Program::retire_slack_rows(int solves) {
  // A longer cut costs more to check in the pool than it is likely to give.
  constexpr std::size_t kLongestPooledCut = 100;
  std::vector<bool> is_retired(uses_.size());
  int count = 0;
  for (int row = lasting_rows_; row < data().rows(); ++row)
    count += is_retired[row] = uses_[row].slack_solves >= solves;
  if (count <= data().rows() / 10) return;
  for (int row = lasting_rows_; row < data().rows(); ++row) {
    if (is_retired[row] && (!uses_[row].is_cut || data().matrix[row].size() <= kLongestPooledCut))
      pool_.push_back({row_at(row), uses_[row].is_cut});
  }
  uses_.erase(
      std::remove_if(uses_.begin() + lasting_rows_, uses_.end(), [&](Use use) { return use.slack_solves >= solves; }),
      uses_.end());
  simplex_.remove_rows(is_retired);
  work_ += 10 * data().matrix.size();
}

std::vector<Row> Program::cuts() const {
  std::vector<Row> rows;
  for (int row = 0; row < data().rows(); ++row) {
    if (uses_[row].is_cut) rows.push_back(row_at(row));
  }
  return rows;
}

}  // namespace subdef::relaxation
