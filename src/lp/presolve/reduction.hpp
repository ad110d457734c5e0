#pragma once

#include "lp/exact/vertex.hpp"
#include "lp/presolve/way_back.hpp"
#include "model/poller.hpp"

namespace subdef::lp {

/// An exact program while rows and columns are taken out of it. Both are "lines", numbered as its variables.
/// The operations here keep it equivalent and record the way back; the rules say when they apply.
class Reduction {
 public:
  struct Cell {
    int row, column;
    int in_row, in_column;  ///< where those lines list it
    double near;
    Fraction value;

    int across(int line) const { return row + column - line; }
  };

  /// The rows have no costs.
  Reduction(const ExactProgram& program, const model::Stop* stop);

  int columns() const { return columns_; }
  int lines() const { return static_cast<int>(lines_.size()); }
  bool is_row(int line) const { return line >= columns_; }
  bool is_removed(int line) const { return is_removed_[line]; }
  bool is_fixed(int line) const { return lower[line] == upper[line]; }
  const std::vector<int>& cells(int line) const { return lines_[line]; }
  const Cell& cell(int id) const { return cells_[id]; }
  /// The cell at which two lines cross, or -1.
  int find(int row, int column);
  const Fraction& bound(int line, Place place) const { return place == Place::lower ? lower[line] : upper[line]; }
  std::vector<Entry<double>> entries(int line, int except = -1) const;

  /// Queues a line for the rules to look at again.
  void touch(int line);
  std::vector<int> take_touched();
  /// Changes whenever a row's entries or its columns' bounds do.
  unsigned version(int row) const { return versions_[row]; }
  model::Poller& meter() { return meter_; }

  void set_bounds(int line, Fraction least, Fraction most);
  void remove(int line);
  /// These two change a row in place, and record nothing.
  void add_to_entry(int row, int column, const Fraction& amount);
  void shift(int row, const Fraction& amount);
  /// Takes a column out at this place.
  void fix(int column, Place place);
  /// Makes an equation of a row.
  void pin(int row, Place place);
  /// Gives `target` the bounds of `source`, which is `factor * target + offset`. Fails if they contradict its own.
  bool transfer_bounds(int source, int target, const Fraction& factor, const Fraction& offset);
  /// Eliminates the cell's column, whose bounds must not matter, by the cell's row, which is an equation.
  /// `record_substitution` comes first, and a transfer of the column's bounds may come between.
  void record_substitution(int id);
  void substitute(int id);
  /// Takes out the cell's column, which has no other cell, by widening its equation.
  void absorb(int id);

  std::vector<Fraction> lower, upper, cost;
  WayBack way_back;
  int changes = 0;

 private:
  void insert(int row, int column, Fraction value);
  void erase(int id);
  void move_cost_to_others(const Cell& pivot);

  int columns_;
  std::vector<Cell> cells_;
  std::vector<std::vector<int>> lines_;
  std::vector<char> is_removed_, is_touched_;
  std::vector<unsigned> versions_;
  std::vector<int> touched_;
  model::Poller meter_;
};

}  // namespace subdef::lp
