#pragma once

#include "relaxation/cells.hpp"

namespace subdef::relaxation {

/// A column of the linear program, and what it stands for in the kernel.
struct Column {
  enum Kind : std::uint8_t {
    literal,  ///< 1 if it is true, and 0 if it is false
    integer,
    real,
    own,  ///< a number that the kernel does not hold, or whose bounds there are not followed
  };

  bool is_discrete() const { return kind <= integer; }
  Operand operand() const { return {view, kind == real}; }

  interval::Interval root_range(const kernel::Store& store) const {
    if (kind != literal) return kind == own ? first_range : operand().root_range(store);
    return store.is_fixed(lit) && store.time_of(lit) == 0 ? range(store) : interval::Interval(0, 1);
  }

  /// A real keeps its bounds of the root where it has them. Others mostly follow from rows that the program holds
  /// anyway, and would only put bounds of reals into reasons in place of the literals behind them.
  interval::Interval range(const kernel::Store& store) const {
    if (kind == literal) return {store.is_true(lit) ? 1.0 : 0.0, store.is_false(lit) ? 0.0 : 1.0};
    if (kind != real) return kind == own ? first_range : operand().range(store);
    return {end_of_real(store, view), -end_of_real(store, -view)};
  }

  /// What makes `range` start where it does, or with `upper`, end.
  kernel::Fact present_bound(const kernel::Store& store, bool upper) const {
    if (kind == literal)
      return !store.is_fixed(lit) || store.is_true(lit) == upper ? kernel::kTrue : upper ? ~lit : lit;
    if (kind == own) return kernel::kTrue;
    const kernel::View side = upper ? -view : view;
    const bool is_of_root = kind == real && store.root_lower(side) > -kLastCell;
    return at_least(side, is_of_root ? store.root_lower(side) : store.lower(side));
  }

  /// That a discrete column is at most this, which lies below its upper bound.
  kernel::Fact at_most(double whole) const {
    return kind == literal ? kernel::Fact(~lit) : kernel::at_most(view, static_cast<std::int64_t>(whole));
  }

  Kind kind;
  bool is_whole;  ///< in every solution
  kernel::View view;
  kernel::Lit lit;
  interval::Interval first_range;  ///< when the column was made

 private:
  static double end_of_real(const kernel::Store& store, kernel::View side) {
    return start_of(store.root_lower(side) > -kLastCell ? store.root_lower(side) : store.lower(side));
  }
};

/// Below this, doubles hold every whole number and every half between two.
inline constexpr double kLargestWhole = 0x1p52;

}  // namespace subdef::relaxation
