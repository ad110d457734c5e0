// What follows the header of a .nl file, in any order.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "formats/nl/header.hpp"

namespace subdef::formats::nl {

struct Limits {
  std::optional<Number> lower, upper;
  std::uint32_t place = 0;
};

/// A row is 0, or else positive with the variable at its lower bound, or negative with it at its upper bound.
struct Complement {
  std::size_t variable;
  bool at_lower, at_upper;  ///< whether that bound takes part
};

/// A constraint or an objective: the sum of an expression and of linear terms.
struct Row {
  std::optional<ExprId> expression;
  std::vector<ExprId> terms;
  std::uint32_t place = 0;
  Limits limits;
  std::optional<Complement> complement;
  bool has_terms = false, maximize = false;
  bool is_rounded = false;  ///< one of its numbers is
};

struct Segments {
  std::vector<Row> rows, logical_rows, objectives;
  std::vector<Limits> bounds;
  std::vector<model::Hint> starts;
  std::map<std::size_t, ExprId> set_numbers, set_weights;  ///< the suffixes `sosno` and `ref`, by variable
  std::uint32_t sets_place = 0;
};

/// The model has the file's variables, as its first. Throws InputError if a part that the header counts is missing.
Segments read_segments(Input& input, const Header& header, model::Model& model);

}  // namespace subdef::formats::nl
