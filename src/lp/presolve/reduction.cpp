#include "lp/presolve/reduction.hpp"

#include <utility>

namespace subdef::lp {

Reduction::Reduction(const ExactProgram& program, const model::Stop* stop)
    : lower(program.lower),
      upper(program.upper),
      cost(program.cost),
      columns_(program.columns()),
      lines_(program.variables()),
      is_removed_(lines_.size()),
      is_touched_(lines_.size()),
      versions_(lines_.size()),
      meter_(stop) {
  cells_.reserve(program.matrix.size() + program.matrix.size() / 4);
  std::vector<int> lengths(columns_);
  for (int row = 0; row < program.rows(); ++row) {
    lines_[columns_ + row].reserve(program.matrix[row].size());
    for (const Entry<Fraction>& entry : program.matrix[row]) ++lengths[entry.index];
  }
  for (int column = 0; column < columns_; ++column) lines_[column].reserve(lengths[column]);
  for (int line = lines() - 1; line >= 0; --line) touch(line);
  for (int row = 0; row < program.rows(); ++row) {
    for (const auto& [column, value] : program.matrix[row]) insert(columns_ + row, column, value);
  }
}

int Reduction::find(int row, int column) {
  const std::vector<int>& shorter = lines_[row].size() < lines_[column].size() ? lines_[row] : lines_[column];
  meter_.count(shorter.size());
  for (const int id : shorter) {
    if (cells_[id].row == row && cells_[id].column == column) return id;
  }
  return -1;
}

std::vector<Entry<double>> Reduction::entries(int line, int except) const {
  std::vector<Entry<double>> all;
  all.reserve(lines_[line].size());
  for (const int id : lines_[line]) {
    if (id != except) all.push_back({cells_[id].across(line), cells_[id].near});
  }
  return all;
}

void Reduction::touch(int line) {
  ++versions_[line];
  if (!std::exchange(is_touched_[line], true)) touched_.push_back(line);
}

std::vector<int> Reduction::take_touched() {
  for (const int line : touched_) is_touched_[line] = false;
  return std::exchange(touched_, {});
}

void Reduction::insert(int row, int column, Fraction value) {
  const auto id = static_cast<int>(cells_.size());
  const double near = value.to_double();
  cells_.push_back({row, column, static_cast<int>(lines_[row].size()), static_cast<int>(lines_[column].size()), near,
                    std::move(value)});
  lines_[row].push_back(id);
  lines_[column].push_back(id);
}

void Reduction::erase(int id) {
  const Cell& gone = cells_[id];
  std::vector<int>&row = lines_[gone.row], &column = lines_[gone.column];
  cells_[row[gone.in_row] = row.back()].in_row = gone.in_row;
  cells_[column[gone.in_column] = column.back()].in_column = gone.in_column;
  row.pop_back();
  column.pop_back();
  touch(gone.row);
  touch(gone.column);
}

void Reduction::set_bounds(int line, Fraction least, Fraction most) {
  lower[line] = std::move(least);
  upper[line] = std::move(most);
  touch(line);
  for (const int id : lines_[line]) touch(cells_[id].across(line));
  meter_.count(lines_[line].size());
}

void Reduction::remove(int line) {
  while (!lines_[line].empty()) erase(lines_[line].back());
  is_removed_[line] = true;
  ++changes;
}

void Reduction::shift(int row, const Fraction& amount) {
  lower[row] -= amount;
  upper[row] -= amount;
}

void Reduction::add_to_entry(int row, int column, const Fraction& amount) {
  const int found = find(row, column);
  if (found < 0) {
    insert(row, column, amount);
  } else if ((cells_[found].value += amount).is_zero()) {
    erase(found);
  } else {
    cells_[found].near = cells_[found].value.to_double();
  }
  touch(row);
  touch(column);
}

void Reduction::fix(int column, Place place) {
  way_back.fix(column, place, cost[column].to_double(), entries(column));
  if (place != Place::zero) {
    for (const int id : lines_[column]) shift(cells_[id].row, cells_[id].value * bound(column, place));
  }
  remove(column);
}

void Reduction::pin(int row, Place place) {
  way_back.pin(row, place);
  set_bounds(row, bound(row, place), bound(row, place));
  ++changes;
}

bool Reduction::transfer_bounds(int source, int target, const Fraction& factor, const Fraction& offset) {
  Fraction least = (lower[source] - offset) / factor, most = (upper[source] - offset) / factor;
  if (factor.sign() < 0) std::swap(least, most);
  if (least > upper[target] || most < lower[target]) return false;
  const bool gives_lower = least > lower[target], gives_upper = most < upper[target];
  if (!gives_lower && !gives_upper) return true;
  set_bounds(target, gives_lower ? least : lower[target], gives_upper ? most : upper[target]);
  way_back.transfer(source, target, factor.to_double(), gives_lower, gives_upper, is_fixed(target));
  return true;
}

void Reduction::move_cost_to_others(const Cell& pivot) {
  if (cost[pivot.column].is_zero()) return;
  const Fraction dual = cost[pivot.column] / pivot.value;
  for (const int id : lines_[pivot.row]) cost[cells_[id].column] -= dual * cells_[id].value;
  meter_.count(lines_[pivot.row].size());
}

void Reduction::record_substitution(int id) {
  const Cell& pivot = cells_[id];
  way_back.substitute(pivot.column, pivot.row, pivot.near, cost[pivot.column].to_double(), entries(pivot.column, id));
}

void Reduction::substitute(int id) {
  const Cell pivot = cells_[id];
  move_cost_to_others(pivot);
  erase(id);
  for (const int user : lines_[pivot.column]) {
    const int row = cells_[user].row;
    const Fraction factor = cells_[user].value / pivot.value;
    shift(row, factor * lower[pivot.row]);
    for (const int part : lines_[pivot.row]) {
      add_to_entry(row, cells_[part].column, -(factor * cells_[part].value));
    }
  }
  remove(pivot.column);
  remove(pivot.row);
}

void Reduction::absorb(int id) {
  const Cell pivot = cells_[id];
  way_back.absorb(pivot.column, pivot.row, pivot.near, cost[pivot.column].to_double());
  move_cost_to_others(pivot);
  Fraction least = lower[pivot.row] - pivot.value * upper[pivot.column];
  Fraction most = lower[pivot.row] - pivot.value * lower[pivot.column];
  if (pivot.value.sign() < 0) std::swap(least, most);
  remove(pivot.column);
  set_bounds(pivot.row, std::move(least), std::move(most));
}

}  // namespace subdef::lp
