#pragma once

#include <span>

#include "language/program/builtins.hpp"
#include "language/values/arithmetic.hpp"

namespace subdef::language {

/// `sum`, `product`, `min`, `max`, `all`, `any` or `count`, fed one value at a time.
class Aggregate {
 public:
  Aggregate(Context& context, const Builtin& builtin) : context_(context), builtin_(builtin), sum_(context) {}

  /// Takes the value, or all that it holds, where the guard is true.
  void add(const Value& value, ExprId guard);
  Value result();

 private:
  Value extreme();

  Context& context_;
  const Builtin& builtin_;
  Sum sum_;
  std::vector<Condition> conditions_;
  std::vector<Value> values_;
  std::vector<ExprId> guards_;
};

/// Any builtin but an aggregate.
Value call_builtin(Context& context, const Builtin& builtin, std::span<const Value> arguments);

/// A global constraint.
ExprId call_global(Context& context, Op op, std::span<const Value> arguments);

}  // namespace subdef::language
