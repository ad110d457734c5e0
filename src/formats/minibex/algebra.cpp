#include "formats/minibex/algebra.hpp"

#include <algorithm>
#include <cmath>

#include "model/evaluate.hpp"

namespace subdef::formats::minibex {

using model::ExprId;
using model::Op;

namespace {

void require_matrix(const Value& value) {
  if (value.shape.pages > 1) throw Misuse("an array of matrices can only be indexed, added or compared");
}

void require_size(std::size_t cells) {
  if (cells > kMaxCells) throw Misuse("the result has more than " + std::to_string(kMaxCells) + " entries");
}

Range enclose(const model::Dag& dag, ExprId id) {
  if (Cell::is_infinite(id)) return {};
  const std::optional<Range> range = dag.is_exact(id) ? dag.enclosure(id) : model::enclose_constant(dag, id);
  if (!range) throw Misuse("this constant is undefined");
  return *range;
}

}  // namespace

std::string Shape::describe() const {
  const std::string matrix = std::to_string(rows) + "x" + std::to_string(columns);
  if (pages > 1) return "a " + std::to_string(pages) + "x" + matrix + " array";
  if (size() == 1) return "a number";
  if (is_vector()) return std::string(rows == 1 ? "a row" : "a column") + " of " + std::to_string(size());
  return "a " + matrix + " matrix";
}

ExprId Algebra::expr(const Cell& cell) {
  if (Cell::is_infinite(cell.expr)) throw Misuse("`oo` can only be an end of an interval");
  if (cell.expr != Cell::kNone) return cell.expr;
  return dag_.uncertain({enclose(dag_, cell.lower).lower, enclose(dag_, cell.upper).upper});
}

ExprId Algebra::scalar(const Value& value) {
  if (value.cells.size() != 1) throw Misuse("expected a number, found " + value.shape.describe());
  return expr(value.cells[0]);
}

std::optional<std::int64_t> Algebra::integer(const Value& value) {
  const ExprId id = scalar(value);
  if (!dag_[id].constant) return std::nullopt;
  const Range range = enclose(dag_, id);
  if (range.lower != range.upper || std::floor(range.lower) != range.lower || std::fabs(range.lower) > 0x1p62) {
    return std::nullopt;
  }
  return static_cast<std::int64_t>(range.lower);
}

ExprId Algebra::outer_end(ExprId id, bool upper) {
  if (Cell::is_infinite(id) || dag_.is_exact(id)) return id;
  if (!dag_[id].constant) throw Misuse("an interval's ends must be constants");
  const Range range = enclose(dag_, id);
  const std::vector<ExprId> below = model::nodes_below(dag_, {&id, 1});
  if (std::none_of(below.begin(), below.end(), [&](ExprId node) { return dag_[node].op == Op::uncertain; })) return id;
  const double end = upper ? range.upper : range.lower;
  if (std::isinf(end)) return upper ? Cell::kPlusInfinity : Cell::kMinusInfinity;
  return dag_.real(end);
}

Cell Algebra::as_set(const Cell& cell) {
  if (cell.is_interval()) return cell;
  const ExprId id = expr(cell);
  return {id, outer_end(id, false), outer_end(id, true)};
}

Value Algebra::interval(const Value& lower, const Value& upper) {
  const auto end = [&](const Value& value, bool is_upper) {
    const bool infinite = value.cells.size() == 1 && Cell::is_infinite(value.cells[0].expr);
    return infinite ? value.cells[0].expr : outer_end(scalar(value), is_upper);
  };
  const ExprId least = end(lower, false), most = end(upper, true);
  if (least == Cell::kPlusInfinity || most == Cell::kMinusInfinity) throw Misuse("this interval is empty");
  const bool finite = !Cell::is_infinite(least) && !Cell::is_infinite(most);
  if (finite && least != most) {
    const bool exact = dag_.is_exact(least) && dag_.is_exact(most);
    if (exact ? dag_.le(least, most) == model::Dag::kFalse : enclose(dag_, least).lower > enclose(dag_, most).upper) {
      throw Misuse("this interval is empty: its lower end is above its upper end");
    }
  }
  return Value(Cell{least == most ? least : Cell::kNone, least, most});
}

Value Algebra::negate(Value value) {
  const auto opposite = [&](ExprId id) {
    if (Cell::is_infinite(id)) return id == Cell::kPlusInfinity ? Cell::kMinusInfinity : Cell::kPlusInfinity;
    return id == Cell::kNone ? id : dag_.neg(id);
  };
  for (Cell& cell : value.cells) cell = {opposite(cell.expr), opposite(cell.upper), opposite(cell.lower)};
  return value;
}

Value Algebra::add(std::span<const Value> terms) {
  if (terms.empty()) return Value(dag_.real(0));
  Value sum = terms[0];
  std::vector<ExprId> column(terms.size());
  for (std::size_t cell = 0; cell < sum.cells.size(); ++cell) {
    for (std::size_t i = 0; i < terms.size(); ++i) {
      if (terms[i].shape != sum.shape) {
        throw Misuse("cannot add " + sum.shape.describe() + " and " + terms[i].shape.describe());
      }
      column[i] = expr(terms[i].cells[cell]);
    }
    sum.cells[cell] = {dag_.make(Op::add, column)};
  }
  return sum;
}

Value Algebra::multiply(const Value& a, const Value& b) {
  if (a.cells.size() == 1 || b.cells.size() == 1) {
    const ExprId factor = scalar(a.cells.size() == 1 ? a : b);
    Value product = a.cells.size() == 1 ? b : a;
    for (Cell& cell : product.cells) cell = {dag_.mul(factor, expr(cell))};
    return product;
  }
  require_matrix(a);
  require_matrix(b);
  if (a.shape.columns != b.shape.rows) {
    const char* const hint = a.shape == b.shape && a.shape.columns == 1 ? "; a dot product is written u'*v" : "";
    throw Misuse("cannot multiply " + a.shape.describe() + " by " + b.shape.describe() + hint);
  }
  Value product;
  product.shape = {1, a.shape.rows, b.shape.columns};
  require_size(product.shape.size() * a.shape.columns);
  // Once for each cell, so that an interval is the same unknown in every product.
  std::vector<ExprId> left, right, terms(a.shape.columns);
  for (const Cell& cell : a.cells) left.push_back(expr(cell));
  for (const Cell& cell : b.cells) right.push_back(expr(cell));
  for (std::size_t row = 0; row < a.shape.rows; ++row) {
    for (std::size_t column = 0; column < b.shape.columns; ++column) {
      for (std::size_t k = 0; k < terms.size(); ++k) {
        terms[k] = dag_.mul(left[row * a.shape.columns + k], right[k * b.shape.columns + column]);
      }
      product.cells.push_back({dag_.make(Op::add, terms)});
    }
  }
  return product;
}

Value Algebra::divide(Value a, const Value& b) {
  const ExprId divisor = scalar(b);
  for (Cell& cell : a.cells) cell = {dag_.make(Op::divide, {expr(cell), divisor})};
  return a;
}

Value Algebra::raise(const Value& base, const Value& exponent) {
  const ExprId x = scalar(base);
  if (const auto n = integer(exponent)) return Value(dag_.make(Op::power, {x}, *n));
  return Value(dag_.make(Op::pow, {x, scalar(exponent)}));
}

Value Algebra::transpose(const Value& value) {
  require_matrix(value);
  Value result;
  result.shape = {1, value.shape.columns, value.shape.rows};
  for (std::size_t column = 0; column < value.shape.columns; ++column) {
    for (std::size_t row = 0; row < value.shape.rows; ++row) {
      result.cells.push_back(value.cells[row * value.shape.columns + column]);
    }
  }
  return result;
}

Value Algebra::stack_rows(std::span<const Value> parts) {
  Value result;
  result.shape = {1, 0, parts[0].shape.columns};
  for (const Value& part : parts) {
    require_matrix(part);
    if (part.shape.columns != result.shape.columns) {
      throw Misuse("cannot put " + part.shape.describe() + " below " + parts[0].shape.describe());
    }
    result.shape.rows += part.shape.rows;
    require_size(result.shape.size());
    result.cells.insert(result.cells.end(), part.cells.begin(), part.cells.end());
  }
  return result;
}

Value Algebra::join_columns(std::span<const Value> parts) {
  std::vector<Value> turned;
  for (const Value& part : parts) {
    if (part.shape.rows != parts[0].shape.rows) {
      throw Misuse("cannot put " + part.shape.describe() + " beside " + parts[0].shape.describe());
    }
    turned.push_back(transpose(part));
  }
  return transpose(stack_rows(turned));
}

std::size_t Algebra::extent(Shape shape, std::size_t subscript, std::size_t subscripts) {
  if (subscripts == 1 && shape.is_vector()) return shape.size();
  const std::size_t extents[] = {shape.pages, shape.rows, shape.columns};
  const std::size_t dimension = subscript + (shape.pages > 1 || subscripts == 3 ? 0 : 1);
  if (dimension >= 3) throw Misuse("too many indices for " + shape.describe());
  return extents[dimension];
}

Value Algebra::select(const Value& value, std::span<const Span> subscripts) {
  const Shape shape = value.shape;
  Span spans[] = {{0, shape.pages}, {0, shape.rows}, {0, shape.columns}};
  std::size_t first = shape.pages > 1 || subscripts.size() == 3 ? 0 : 1;
  if (subscripts.size() == 1 && shape.is_vector() && shape.rows == 1) first = 2;
  std::copy(subscripts.begin(), subscripts.end(), spans + first);
  Value result;
  result.shape = {spans[0].end - spans[0].first, spans[1].end - spans[1].first, spans[2].end - spans[2].first};
  for (std::size_t page = spans[0].first; page < spans[0].end; ++page) {
    for (std::size_t row = spans[1].first; row < spans[1].end; ++row) {
      const Cell* const cells = &value.cells[(page * shape.rows + row) * shape.columns];
      result.cells.insert(result.cells.end(), cells + spans[2].first, cells + spans[2].end);
    }
  }
  return result;
}

}  // namespace subdef::formats::minibex
