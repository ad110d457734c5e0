#include "lp/simplex/tableau.hpp"

namespace subdef::lp {
namespace {

/// Errors grow with each update, however cheap it is.
constexpr int kMostUpdates = 200, kRowsForEachFurtherUpdate = 20;
/// Above this share of nonzeros in a row of the inverse, going through the columns is faster than through the rows.
constexpr double kDenseRow = 0.3;

/// Makes as many variables basic as there are rows. Singularity is left to the factorization.
void balance(Basis& place, int rows) {
  auto surplus = std::count(place.begin(), place.end(), Place::basic) - rows;
  for (auto each = place.rbegin(); surplus != 0; ++each) {
    if ((*each == Place::basic) != (surplus > 0)) continue;
    *each = surplus > 0 ? Place::lower : Place::basic;
    surplus += surplus > 0 ? -1 : 1;
  }
}

/// Gives the positions that found no pivot to the variables of the rows that found none.
void replace_dependent(Tableau& t, const Elimination<double>& steps) {
  std::vector<char> row_done(t.head.size()), position_done(t.head.size());
  for (const auto& pivot : steps.pivots) row_done[pivot.row] = position_done[pivot.column] = true;
  for (int position = 0; position < t.program->rows; ++position) {
    if (position_done[position]) continue;
    const int variable = t.head[position];
    const double value = t.basic[position].value;
    t.put(variable, t.upper[variable] - value < value - t.lower[variable] ? Place::upper : Place::lower);
  }
  for (int position = 0, row = 0; position < t.program->rows; ++position) {
    if (position_done[position]) continue;
    while (row_done[row]) ++row;
    const int variable = t.head[position] = t.program->columns + row++;
    t.place[variable] = Place::basic;
    t.value[variable] = t.direction[variable] = 0;
    t.basic[position] = {0, t.lower[variable], t.upper[variable], 1};
  }
}

}  // namespace

void Tableau::load(Basis places, std::vector<double> weights) {
  place = std::move(places);
  balance(place, program->rows);
  weights.resize(place.size(), 1);
  head.clear();
  basic.clear();
  for (int variable = 0; variable < variables(); ++variable) {
    if (place[variable] != Place::basic) continue;
    head.push_back(variable);
    basic.push_back({0, 0, 0, weights[variable]});
  }
  direction.assign(place.size(), 0);
  value.assign(place.size(), 0);
  reduced.assign(place.size(), 0);
  cost = program->cost;
  restore_bounds();
  for (SparseVector* each : {&column, &inverse_row, &scratch}) each->resize(program->rows);
  row.resize(variables());
  is_factored = is_priced = false;
}

std::vector<double> Tableau::weights() const {
  std::vector<double> all(place.size(), 1);
  for (std::size_t position = 0; position < head.size(); ++position) all[head[position]] = basic[position].weight;
  return all;
}

void Tableau::factor(const model::Stop* stop) {
  is_factored = false;
  ++spent.factorizations;
  for (SparseMatrix<double> columns; !is_factored; columns.clear()) {
    for (const int variable : head) columns.add_line(program->by_variable[variable]);
    const Elimination<double>& steps = markowitz->eliminate(columns, pivot_threshold, stop);
    spent.work += factor_work = steps.work / 2 + 6 * (steps.lower.size() + steps.upper.size()) + 50 * head.size();
    if (steps.pivots.size() < head.size()) {
      replace_dependent(*this, steps);
      continue;
    }
    lu.load(steps);
    const std::vector<int> old_head = head;
    const std::vector<Basic> old_basic = basic;
    for (const auto& pivot : steps.pivots) {
      head[pivot.row] = old_head[pivot.column];
      basic[pivot.row] = old_basic[pivot.column];
    }
    is_factored = true;
  }
}

bool Tableau::wants_fresh_factors() const {
  const std::size_t recomputation = 2 * program->by_variable.size() + 8 * place.size();
  return lu.updates() >= kMostUpdates + program->rows / kRowsForEachFurtherUpdate ||
         lu.work_lost_to_updates() > static_cast<double>(factor_work + recomputation);
}

void Tableau::restore_bounds() {
  lower = program->lower;
  upper = program->upper;
  for (int variable = 0; variable < variables(); ++variable) {
    if (place[variable] != Place::basic) put(variable, place[variable]);
  }
}

void Tableau::follow_bounds() {
  for (int variable = 0; variable < variables(); ++variable) {
    const double least = program->lower[variable], most = program->upper[variable];
    if (least == lower[variable] && most == upper[variable]) continue;
    lower[variable] = least;
    upper[variable] = most;
    if (place[variable] == Place::basic) continue;
    if (direction[variable] == 0 && least != most) is_priced = false;
    put(variable, place[variable]);
  }
  spent.work += place.size();
}

void Tableau::assign(const FactoredBasis& earlier) {
  spent.work += lu.work() - earlier.lu.work() + 2 * place.size();
  FactoredBasis::operator=(earlier);
}

void Tableau::put(int variable, Place wanted) {
  const double least = lower[variable], most = upper[variable];
  const Place found = place[variable] = nonbasic_place(wanted, least > -kInfinity, most < kInfinity);
  value[variable] = found == Place::lower ? least : found == Place::upper ? most : 0;
  direction[variable] = least == most ? 0 : found == Place::lower ? 1 : found == Place::upper ? -1 : kEitherWay;
}

void Tableau::compute_values() {
  scratch.clear();
  for (int variable = 0; variable < variables(); ++variable) {
    if (value[variable] == 0) continue;
    for (const auto& [index, entry] : program->by_variable[variable]) scratch.add(index, -entry * value[variable]);
  }
  lu.solve(scratch);
  for (int position = 0; position < program->rows; ++position) {
    basic[position] = {scratch[position], lower[head[position]], upper[head[position]], basic[position].weight};
  }
  spent.work += program->by_variable.size();
}

void Tableau::compute_reduced_costs() {
  scratch.clear();
  for (int position = 0; position < program->rows; ++position) {
    if (cost[head[position]] != 0) scratch.add(position, cost[head[position]]);
  }
  lu.solve_transposed(scratch);
  for (int variable = 0; variable < variables(); ++variable) {
    double sum = 0;
    if (place[variable] != Place::basic) {
      sum = cost[variable];
      for (const auto& [index, entry] : program->by_variable[variable]) sum -= entry * scratch[index];
    }
    reduced[variable] = sum;
  }
  spent.work += program->by_variable.size();
}

double Tableau::objective(const std::vector<double>& costs) const {
  double sum = std::inner_product(value.begin(), value.end(), costs.begin(), 0.0);
  for (std::size_t position = 0; position < head.size(); ++position)
    sum += costs[head[position]] * basic[position].value;
  return sum;
}

bool Tableau::is_primal_feasible() const {
  return std::all_of(basic.begin(), basic.end(), [&](const Basic& b) { return std::fabs(b.excess()) <= tolerance; });
}

bool Tableau::is_dual_feasible() const {
  for (int variable = 0; variable < variables(); ++variable) {
    if (dual_infeasibility(variable) > tolerance) return false;
  }
  return true;
}

void Tableau::compute_column(int variable) {
  column.clear();
  for (const auto& [index, entry] : program->by_variable[variable]) column.add(index, entry);
  lu.solve(column, true);
}

void Tableau::compute_inverse_row(int position) {
  inverse_row.clear();
  inverse_row.add(position, 1);
  lu.solve_transposed(inverse_row, true);
}

void Tableau::list_unfixed(bool all) {
  unfixed.resize(program->columns);
  unfixed_entries = 0;
  std::size_t count = 0;
  for (int variable = 0; variable < program->columns; ++variable) {
    const bool is_listed = all || lower[variable] != upper[variable];
    unfixed[count] = variable;
    count += is_listed;
    unfixed_entries += is_listed * program->by_variable[variable].size();
  }
  unfixed.resize(count);
}

void Tableau::compute_row() {
  row.clear();
  const int columns = program->columns;
  std::size_t by_rows = 0;
  for (const int index : inverse_row.support()) by_rows += program->by_row[index].size();
  if (static_cast<double>(by_rows) > kDenseRow * static_cast<double>(unfixed_entries + 4 * unfixed.size())) {
    const double* const multipliers = inverse_row.values.data();
    int count = 0;
    for (const int variable : unfixed) {
      if (direction[variable] == 0) continue;
      double sum = 0;
      for (const auto& [index, entry] : program->by_variable[variable]) sum += entry * multipliers[index];
      row.values[row.places[count] = variable] = sum;
      count += sum != 0;
    }
    row.count = count;
    spent.work += unfixed_entries;
  } else {
    for (const int index : inverse_row.support()) {
      const double multiplier = inverse_row[index];
      for (const auto& [variable, entry] : program->by_row[index]) row.add(variable, entry * multiplier);
    }
    spent.work += 2 * by_rows;
  }
  for (const int index : inverse_row.support()) row.add(columns + index, -inverse_row[index]);
  spent.work += 3 * row.count;
}

bool Tableau::is_pivot_accurate(int position, int entering) {
  constexpr double kAgreement = 1e-7, kStablestThreshold = 0.9;
  constexpr int kFewUpdates = 10;
  const double by_column = column[position], by_row = row[entering];
  if (std::fabs(by_column - by_row) <= kAgreement * std::fabs(by_column)) return true;
  if (lu.updates() < kFewUpdates) pivot_threshold = std::min(kStablestThreshold, 1.5 * pivot_threshold);
  // Fresh factors are as good as they get.
  return lu.updates() == 0 && std::fabs(by_column - by_row) <= 0.1 * std::fabs(by_column);
}

void Tableau::exchange(int position, int entering, double step, Place leaving_to) {
  const int leaving = head[position];
  const double dual_step = reduced[entering] / row[entering];
  if (dual_step != 0) {
    for (const int variable : row.support()) reduced[variable] -= dual_step * row[variable];
  }
  reduced[leaving] = -dual_step;
  put(leaving, leaving_to);
  head[position] = entering;
  basic[position] = {value[entering] + step, lower[entering], upper[entering], basic[position].weight};
  place[entering] = Place::basic;
  reduced[entering] = value[entering] = direction[entering] = 0;
  lu.replace(position, column[position]);
  ++spent.iterations;
  spent.work += 4 * column.count + 100;
}

}  // namespace subdef::lp
