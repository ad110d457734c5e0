// The operators of AMPL's expressions, and what each is in a model.
#pragma once

#include <span>
#include <string_view>

#include "model/dag.hpp"

namespace subdef::formats::nl {

using Operands = std::span<const model::ExprId>;

struct Operator {
  /// The file gives the number of operands, or for a piecewise-linear term that of its slopes.
  static constexpr int kListed = -1, kSlopes = -2;

  int code;
  std::string_view name;
  int arity;
  /// Null if it is not supported. Gives nothing if it is not with these operands.
  std::optional<model::ExprId> (*build)(model::Dag& dag, Operands x);
};

/// Null if there is none with that code.
const Operator* find_operator(std::int64_t code);

/// A number holds where it is not 0.
model::ExprId as_condition(model::Dag& dag, model::ExprId value);

}  // namespace subdef::formats::nl
