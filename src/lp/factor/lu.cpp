#include "lp/factor/lu.hpp"

namespace subdef::lp {
namespace {

/// A small basis is inverted if its factors have at least one in so many of a full matrix's entries.
constexpr std::size_t kSparsestDense = 6;

/// Stores each step's entries in the line of its pivot, and again across. `line_of` renumbers their indices.
template <class Renumber>
void store_both_ways(const SparseMatrix<double>& steps, const std::vector<int>& lines, Renumber line_of,
                     Triangle& along, Triangle& across) {
  std::vector<int> room_along(lines.size()), room_across(lines.size());
  for (int step = 0; step < steps.lines(); ++step) {
    room_along[lines[step]] = static_cast<int>(steps[step].size());
    for (const Entry<double>& entry : steps[step]) ++room_across[line_of(entry.index)];
  }
  along.reset(room_along);
  across.reset(room_across);
  for (int step = 0; step < steps.lines(); ++step) {
    for (const auto& [index, value] : steps[step]) {
      along.push(lines[step], line_of(index), value);
      across.push(line_of(index), lines[step], value);
    }
  }
}

void pack(const SparseVector& vector, std::vector<Entry<double>>& entries) {
  entries.clear();
  for (const int index : vector.support()) {
    if (std::fabs(vector[index]) >= kNoise) entries.push_back({index, vector[index]});
  }
}

}  // namespace

void Lu::load(const Elimination<double>& steps) {
  const std::size_t size = steps.pivots.size();
  std::vector<int> row_of_column(size);
  std::vector<int>& lines = lower_diagonal_.lines;
  lines.resize(size);
  lower_diagonal_.positions.resize(size);
  upper_diagonal_.inverses.resize(size + 1);
  for (std::size_t step = 0; step < size; ++step) {
    const auto& pivot = steps.pivots[step];
    row_of_column[pivot.column] = lines[step] = pivot.row;
    lower_diagonal_.positions[pivot.row] = static_cast<int>(step);
    upper_diagonal_.inverses[pivot.row] = pivot.inverse;
  }
  upper_diagonal_.lines = lines;
  upper_diagonal_.positions = lower_diagonal_.positions;
  const auto same = [](int row) { return row; };
  const auto by_pivot = [&](int column) { return row_of_column[column]; };
  store_both_ways(steps.lower, lines, same, lower_columns_, lower_rows_);
  store_both_ways(steps.upper, lines, by_pivot, upper_rows_, upper_columns_);
  for (Triangle* triangle : {&lower_columns_, &lower_rows_, &upper_columns_}) {
    const auto has_entries = [&](int line) { return !(*triangle)[line].empty(); };
    triangle->empty_lead = static_cast<int>(std::find_if(lines.begin(), lines.end(), has_entries) - lines.begin());
  }
  etas_.clear();
  replaced_.clear();
  fresh_size_ = static_cast<double>(steps.upper.size() + 4 * size + 1);
  added_size_ = lost_work_ = 0;
  updates_ = 0;
  dense_.reset(0);
  suits_dense_ = size <= DenseInverse::kLargest &&
                 kSparsestDense * (steps.lower.size() + steps.upper.size() + 4 * size) > size * size;
}

void Lu::invert() {
  const auto size = static_cast<int>(lower_diagonal_.lines.size());
  DenseInverse inverse;
  inverse.reset(size);
  SparseVector unit;
  unit.resize(size);
  for (int column = 0; column < size; ++column) {
    unit.clear();
    unit.add(column, 1);
    solve(unit);
    inverse.set_column(column, unit);
  }
  // Copies of it need none of the rest.
  Lu inverted;
  inverted.dense_ = std::move(inverse);
  inverted.updates_ = updates_;
  inverted.work_ = work_;
  *this = std::move(inverted);
}

void Lu::sweep_upper(const Triangle& triangle, Sweep sweep, SparseVector& vector) {
  const std::uint64_t work = substitute(triangle, upper_diagonal_, sweep, vector, marks_);
  work_ += work;
  lost_work_ += static_cast<double>(work) * added_size_ / (fresh_size_ + added_size_);
}

void Lu::solve(SparseVector& column, bool entering) {
  if (dense_.size() > 0) return void(work_ += dense_.solve(column, entering));
  work_ += substitute(lower_columns_, lower_diagonal_, Sweep::forward, column, marks_);
  for (int update = 0; update < updates(); ++update) {
    double sum = 0;
    for (const auto& [index, value] : etas_[update]) sum += value * column[index];
    if (sum != 0) column.add(replaced_[update], sum);
  }
  const std::size_t eta_work = etas_.size() + 3 * replaced_.size();
  work_ += eta_work;
  lost_work_ += static_cast<double>(eta_work);
  if (entering) pack(column, spike_);
  sweep_upper(upper_columns_, Sweep::backward, column);
}

void Lu::solve_transposed(SparseVector& row, bool leaving) {
  if (dense_.size() > 0) return void(work_ += dense_.solve_transposed(row));
  sweep_upper(upper_rows_, Sweep::forward, row);
  if (leaving) pack(row, eta_);
  std::size_t eta_work = replaced_.size();
  for (int update = updates() - 1; update >= 0; --update) {
    const double factor = row[replaced_[update]];
    if (std::fabs(factor) < kNoise) continue;
    for (const auto& [index, value] : etas_[update]) row.add(index, factor * value);
    eta_work += 2 * etas_[update].size();
  }
  lost_work_ += static_cast<double>(eta_work);
  work_ += eta_work + substitute(lower_rows_, lower_diagonal_, Sweep::backward, row, marks_);
}

void Lu::replace(int position, double pivot) {
  ++updates_;
  if (dense_.size() > 0) return void(work_ += dense_.replace(position));
  for (const Triangle::Element& entry : upper_columns_[position]) upper_rows_.erase(entry.index, position);
  for (const Triangle::Element& entry : upper_rows_[position]) upper_columns_.erase(entry.index, position);
  upper_columns_.clear(position);
  upper_rows_.clear(position);
  for (const auto& [index, value] : spike_) {
    if (index == position) continue;
    upper_columns_.push(position, index, value);
    upper_rows_.push(index, position, value);
  }
  Diagonal& diagonal = upper_diagonal_;
  const double old_pivot = 1 / diagonal.inverses[position];
  for (const auto& [index, value] : eta_) {
    if (index != position) etas_.push(index, value * old_pivot);
  }
  etas_.end_line();
  replaced_.push_back(position);
  diagonal.inverses[position] /= pivot;
  diagonal.lines[diagonal.positions[position]] = static_cast<int>(diagonal.positions.size());
  diagonal.positions[position] = static_cast<int>(diagonal.lines.size());
  diagonal.lines.push_back(position);
  added_size_ += static_cast<double>(spike_.size());
  work_ += 4 * spike_.size() + eta_.size();
}

}  // namespace subdef::lp
