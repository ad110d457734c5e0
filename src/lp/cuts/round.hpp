#pragma once

#include "interval/interval.hpp"
#include "lp/cuts.hpp"
#include "lp/cuts/implications.hpp"
#include "lp/integer/random.hpp"

namespace subdef::lp {

/// A sparse vector of enclosures.
class IntervalSum {
 public:
  void resize(int length) { sums_.resize(length), is_listed_.resize(length); }
  void add(int index, interval::Interval amount) {
    if (!is_listed_[index]) is_listed_[index] = true, support_.push_back(index);
    sums_[index] = sums_[index] + amount;
  }
  void add_row(std::span<const Entry<double>> entries, double multiplier) {
    const interval::Pair factor(-multiplier, multiplier);
    for (const auto& [index, value] : entries)
      add(index, interval::Interval::from_lanes(factor * interval::Pair(value, value)));
  }
  void clear() {
    for (const int index : support_) sums_[index] = {}, is_listed_[index] = false;
    support_.clear();
  }
  const std::vector<int>& support() const { return support_; }
  interval::Interval operator[](int index) const { return sums_[index]; }

 private:
  std::vector<interval::Interval> sums_;
  std::vector<char> is_listed_;
  std::vector<int> support_;
};

/// A bound on a column that is `offset + slope * binary`, or a constant if `binary` is -1.
struct VariableBound {
  int binary = -1;
  double slope = 0, offset = 0;
  double distance = kInfinity;  ///< of the point from it
};

/// What the separators of one round share. They need upward rounding.
struct CutRound {
  const Program& program() const { return simplex->program(); }
  /// How far a variable is from its nearest bound.
  double room(int variable) const {
    return std::max(0.0, std::min(point[variable] - lower[variable], upper[variable] - point[variable]));
  }
  /// The same with its variable bounds.
  double room_of_column(int column) const {
    return std::min({room(column), variable_lower[column].distance, variable_upper[column].distance});
  }
  bool is_tight(int row, double within = 1e-6) const { return room(columns + row) <= within * sizes[row]; }
  bool is_binary(int column) const { return is_integer[column] && lower[column] == 0 && upper[column] == 1; }
  bool is_spent() const { return work > most_work || (stop != nullptr && stop->requested()); }

  /// Takes the simplex method's rows and point, and these bounds on the columns.
  void load(Simplex& solved, std::span<const double> least, std::span<const double> most);
  /// Probes the fractional 0-1 columns, and finds each other column's nearest variable bounds.
  void find_variable_bounds();

  /// Turns `sum <= side`, over columns, into a cut that suits the simplex method, and keeps it if the point violates
  /// it. Clears the sum.
  bool offer(IntervalSum& sum, double side);
  /// The same for one that is exact and tidy already.
  bool offer(Cut cut);

  const int columns, model_rows;
  const SparseMatrix<double> by_column;  ///< of the model's rows
  Implications implications;
  const model::Stop* const stop;
  std::vector<char> is_integer;  ///< for each variable

  Simplex* simplex = nullptr;
  int valid_rows = 0;
  CutEffort effort = CutEffort::full;
  std::vector<double> lower = {}, upper = {}, point = {};  ///< for each variable
  std::vector<double> sizes = {};                          ///< each row's largest entry
  std::vector<VariableBound> variable_lower = {}, variable_upper = {};
  std::vector<int> fractional = {};  ///< integer columns, the most fractional first
  std::vector<Cut> found = {};
  std::uint64_t work = 0, most_work = 0;
  Random random = {};
};

}  // namespace subdef::lp
