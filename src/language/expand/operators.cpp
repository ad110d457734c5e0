#include <fmt/core.h>

#include <algorithm>

#include "language/expand/expander.hpp"
#include "language/values/arithmetic.hpp"
#include "language/values/sets.hpp"

namespace subdef::language {
namespace {

bool is_additive(Symbol op) { return op == "+"_s || op == "-"_s; }

}  // namespace

/// A built-in operator keeps its meaning on single values, so an overload's own body may use it.
std::optional<Value> Expander::user_operator(const Node& op, std::span<const Value> operands) {
  if (!program_.declares(op.symbol)) return std::nullopt;
  const bool is_prefix = op.form == Form::prefix;
  const bool is_builtin =
      (is_prefix ? builtin_prefix_priority(op.symbol) : builtin_infix_priority(op.symbol)).has_value();
  const auto is_plain = [&](const Value& operand) {
    return operand.is_numeric() || (operand.is_scalar() && is_comparison(op.symbol));
  };
  if (is_builtin && std::all_of(operands.begin(), operands.end(), is_plain)) return std::nullopt;
  std::vector<Overload> overloads;
  for (const Declaration* declared : program_.find_all(Namespace::callable, op)) {
    if (declared->fixity != 0 && (declared->fixity == "prefix"_s) == is_prefix) overloads.push_back({declared});
  }
  context_.at = op.position();
  if (!is_builtin) return dispatch(op, overloads, nullptr, operands);
  const std::optional<Overload> chosen = select(overloads, nullptr, operands);
  return chosen ? std::optional(invoke(*chosen, nullptr, operands)) : std::nullopt;
}

Value Expander::prefix(const Node& node, Env env) {
  if (node.symbol == "not"_s) return Value::boolean(dag_.logical_not(test(node[0], env)));
  Value operand = evaluate(node[0], env);
  if (std::optional<Value> result = user_operator(node, {&operand, 1})) return std::move(*result);
  context_.at = node.position();
  if (node.symbol == "-"_s) return negate(context_, operand);
  return operand.tag == Tag::infinity ? operand : calculate(context_, "+"_s, Value::known(0), operand);
}

Value Expander::chain(const Node& node, Env env) {
  const Symbol first = node[1].symbol;
  if (is_comparison(first)) return comparison(node, env);
  const auto is_logical = [](Symbol op) {
    return builtin_infix_priority(op).value_or(kSumPriority) < kComparisonPriority;
  };
  if (is_logical(first)) return connective(node, env);

  const auto operand = [&](std::size_t i, Symbol op) {
    return takes_sets(op) ? evaluate_domain(node[i], env) : evaluate(node[i], env);
  };
  Value left = operand(0, first);
  for (std::size_t i = 1; i < node.size;) {
    const Node& op = node[i];
    if (op.symbol == "+/-"_s) {
      left = tolerance(left, node[i + 1], env);
      i += 2;
      continue;
    }
    Value right = operand(i + 1, op.symbol);
    i += 2;
    if (is_additive(op.symbol) && left.is_numeric() && right.is_numeric() && i < node.size) {
      Sum sum(context_);
      context_.at = op.position();
      sum.add(left);
      // `i` stays just past `right`, and the sum ends before the first operand that is no number.
      for (; right.is_numeric(); i += 2) {
        context_.tick();
        context_.at = node[i - 2].position();
        sum.add(node[i - 2].symbol == "-"_s ? negate(context_, right) : right);
        right = Value();
        if (i == node.size || !is_additive(node[i].symbol)) break;
        right = evaluate(node[i + 1], env);
      }
      left = sum.total();
      if (right.tag != Tag::unset) left = infix(node[i - 2], left, right);
      continue;
    }
    const Declaration* declared = program_.find(Namespace::callable, op);
    if (declared == nullptr || declared->fixity != "variadic"_s || builtin_infix_priority(op.symbol)) {
      left = infix(op, left, right);
      continue;
    }
    Values operands{left, right};
    for (; i < node.size && node[i].symbol == op.symbol; i += 2) operands.push_back(evaluate(node[i + 1], env));
    left = *user_operator(op, operands);
  }
  return left;
}

Value Expander::infix(const Node& op, const Value& a, const Value& b) {
  if (program_.declares(op.symbol)) {
    const Value operands[] = {a, b};
    if (std::optional<Value> result = user_operator(op, operands)) return std::move(*result);
  }
  context_.at = op.position();
  switch (op.symbol) {
    case ".."_s:
      return make_range(context_, a, b);
    case "union"_s:
    case "minus"_s:
    case "intersect"_s:
      return combine(context_, op.symbol, a, b);
    case "subset"_s:
      return Value::boolean(is_subset(context_, a, b));
    case "in"_s:
      return Value::boolean(contains(context_, b, a));
    case "not in"_s: {
      if (a.is_scalar() && a.tag != Tag::known) context_.need_defined(a.expr());
      ++context_.tests;
      const ExprId inside = contains(context_, b, a);
      --context_.tests;
      return Value::boolean(dag_.logical_not(inside));
    }
    default:
      if (is_comparison(op.symbol)) return Value::boolean(compare(context_, op.symbol, a, b));
      if (builtin_infix_priority(op.symbol).value_or(0) < kSumPriority) {
        context_.fail(
            fmt::format("'{}' cannot follow an operator of its own priority; add parentheses", text(op.symbol)));
      }
      return calculate(context_, op.symbol, a, b);
  }
}

/// A constant operand that settles the result ends it, so `n > 0 and f(n - 1)` can stop a recursion.
Value Expander::connective(const Node& node, Env env) {
  const Symbol op = node[1].symbol;
  for (std::size_t i = 3; i < node.size; i += 2) {
    context_.at = node[i].position();
    if (node[i].symbol == op) continue;
    context_.fail(fmt::format("'{}' has the priority of '{}'; add parentheses", text(node[i].symbol), text(op)));
  }
  if (op == "->"_s) {
    const ExprId holds = test(node[0], env);
    return Value::boolean(holds == Dag::kFalse ? Condition{} : context_.implies(holds, condition(node[2], env)));
  }
  if (op == "<->"_s) {
    ExprId same = test(node[0], env);
    for (std::size_t i = 2; i < node.size; i += 2) same = dag_.eq(same, test(node[i], env));
    return Value::boolean(same);
  }
  const ExprId settles = Dag::boolean(op == "or"_s);
  std::vector<Condition> parts;
  for (std::size_t i = 0; i < node.size; i += 2) {
    context_.tick();
    if (context_.decided(parts.emplace_back(condition(node[i], env)).expr) == settles) return Value::boolean(settles);
  }
  return Value::boolean(context_.connect(op == "or"_s ? Op::any : Op::all, parts));
}

Value Expander::comparison(const Node& node, Env env) {
  const Symbol op = node[1].symbol;
  Value left = takes_sets(op) ? evaluate_domain(node[0], env) : evaluate(node[0], env);
  if (node.size == 3) {
    const bool wants_set = takes_sets(op) || op == "in"_s || op == "not in"_s;
    return infix(node[1], left, wants_set ? evaluate_domain(node[2], env) : evaluate(node[2], env));
  }
  std::vector<Condition> parts;
  for (std::size_t i = 1; i < node.size; i += 2) {
    context_.tick();
    Value right = evaluate(node[i + 1], env);
    parts.push_back(context_.condition(infix(node[i], left, right)));
    left = std::move(right);
  }
  return Value::boolean(context_.connect(Op::all, parts));
}

Value Expander::tolerance(const Value& centre, const Node& margin, Env env) {
  const bool is_relative = margin.form == Form::percent;
  Value radius = evaluate(is_relative ? margin[0] : margin, env);
  context_.at = margin.position();
  if (is_relative) {
    const Value size = context_.number(dag_.make(Op::abs, {context_.numeric(centre)}));
    radius = calculate(context_, "*"_s, calculate(context_, "/"_s, radius, Value::known(100)), size);
  }
  const Value lower = calculate(context_, "-"_s, centre, radius);
  return make_range(context_, lower, calculate(context_, "+"_s, centre, radius));
}

}  // namespace subdef::language
