#pragma once

#include <string>
#include <vector>

#include "model/op.hpp"

namespace subdef::formats::minibex {

/// A number, `oo`, or an interval constant. An interval keeps its ends as expressions, so that a domain such as
/// [0, pi] is exact.
struct Cell {
  static constexpr model::ExprId kNone = ~0U;
  static constexpr model::ExprId kPlusInfinity = kNone - 1;
  static constexpr model::ExprId kMinusInfinity = kNone - 2;

  model::ExprId expr = kNone;  ///< an interval gets one when it is named or computed with
  model::ExprId lower = kNone, upper = kNone;

  bool is_interval() const { return lower != kNone; }
  static bool is_infinite(model::ExprId id) { return id == kPlusInfinity || id == kMinusInfinity; }
};

struct Shape {
  std::size_t pages = 1;  ///< more than one in an array of matrices
  std::size_t rows = 1;
  std::size_t columns = 1;

  std::size_t size() const { return pages * rows * columns; }
  bool is_vector() const { return pages == 1 && (rows == 1 || columns == 1); }
  /// Such as "a number" or "a 2x3 matrix".
  std::string describe() const;

  friend bool operator==(const Shape&, const Shape&) = default;
};

/// What an expression stands for: its cells, row after row.
struct Value {
  Value() = default;
  explicit Value(Cell cell) : cells{cell} {}
  explicit Value(model::ExprId expr) : cells{Cell{expr}} {}

  Shape shape;
  std::vector<Cell> cells;
};

}  // namespace subdef::formats::minibex
