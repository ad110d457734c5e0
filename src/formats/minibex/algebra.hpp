#pragma once

#include <optional>
#include <span>
#include <stdexcept>

#include "formats/minibex/value.hpp"
#include "model/dag.hpp"

namespace subdef::formats::minibex {

/// An operation on values that it does not suit. The parser adds the place.
struct Misuse : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// No value has more cells, and no model more variables or rounds of one loop.
inline constexpr std::int64_t kMaxCells = 10'000'000;

/// Minibex's operations on values, as nodes of a DAG. Each may throw Misuse.
class Algebra {
 public:
  explicit Algebra(model::Dag& dag) : dag_(dag) {}

  model::Dag& dag() const { return dag_; }
  model::ExprId expr(const Cell& cell);
  model::ExprId scalar(const Value& value);
  /// The value of a constant that is surely an integer.
  std::optional<std::int64_t> integer(const Value& value);

  /// A cell as a set: its ends are constants without unknowns, or infinite.
  Cell as_set(const Cell& cell);
  Value interval(const Value& lower, const Value& upper);

  Value negate(Value value);
  Value add(std::span<const Value> terms);
  Value multiply(const Value& a, const Value& b);
  Value divide(Value a, const Value& b);
  Value raise(const Value& base, const Value& exponent);
  Value transpose(const Value& value);
  Value stack_rows(std::span<const Value> parts);
  Value join_columns(std::span<const Value> parts);

  /// Indices from `first` to before `end`, counted from 0.
  struct Span {
    std::size_t first, end;
  };
  /// How many indices the next subscript of a value may take.
  static std::size_t extent(Shape shape, std::size_t subscript, std::size_t subscripts);
  static Value select(const Value& value, std::span<const Span> subscripts);

 private:
  model::ExprId outer_end(model::ExprId id, bool upper);

  model::Dag& dag_;
};

}  // namespace subdef::formats::minibex
