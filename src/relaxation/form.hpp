// Linear expressions over columns, and the rows that they give. Coefficients are intervals, so nothing is lost to
// rounding or overflow on the way; a row pays for their width on its side. All of it needs upward rounding.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "interval/interval.hpp"
#include "lp/program.hpp"

namespace subdef::relaxation {

using interval::Interval;
using Entries = std::vector<lp::Entry<double>>;

struct Form {
  static Form of_column(int column) { return {{{column, Interval(1.0)}}, {}}; }
  static Form of_constant(Interval value) { return {{}, value}; }

  Form& add(const Form& other, Interval factor);
  Form& add(const Form& other, double factor = 1) { return add(other, Interval(factor)); }
  Form& add(Interval amount) {
    constant += amount;
    return *this;
  }
  Form negated() const { return Form().add(*this, -1); }
  /// Sorts the terms by column, and leaves one for each whose coefficient is not 0.
  void merge();
  /// Roughly, at a point.
  double value_at(std::span<const double> point) const;
  Interval range(std::span<const Interval> ranges) const;

  std::vector<lp::Entry<Interval>> terms;
  Interval constant;
};

/// The sum of the entries lies between the sides.
struct Row {
  /// But for rounding.
  bool is_equation() const { return upper - lower <= 1e-9; }
  /// How far the point is outside, by Euclidean distance.
  double violation(std::span<const double> point) const;

  Entries entries;
  double lower = -lp::kInfinity, upper = lp::kInfinity;
};

/// A row that follows from `form <= 0` where the columns lie in these ranges, unless it would need an infinite side.
std::optional<Row> row_of(Form form, std::span<const Interval> ranges);

}  // namespace subdef::relaxation
