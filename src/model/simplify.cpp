// Dag::make: the type of each new node, and the identities that spare one.
#include <algorithm>
#include <stdexcept>

#include "model/dag.hpp"
#include "model/exact.hpp"
#include "model/rational.hpp"

namespace subdef::model {
namespace {

using Arguments = std::span<const ExprId>;

Type widest(const Dag& dag, Arguments arguments, Type at_least) {
  for (const ExprId argument : arguments) at_least = std::max(at_least, dag[argument].type);
  return at_least;
}

Type type_of(const Dag& dag, Op op, Arguments arguments, std::int64_t payload) {
  if (op == Op::list) return Type::list;
  if (op >= Op::eq) return Type::boolean;
  if (op == Op::select) return widest(dag, arguments.subspan(1), Type::boolean);
  if (op == Op::element) {
    const Arguments items = dag.arguments(arguments[1]);
    return widest(dag, items, items.empty() ? Type::integer : Type::boolean);
  }
  if (op == Op::sign || op == Op::floor || op == Op::ceil) return Type::integer;
  if (op == Op::divide || op == Op::pow || is_elementary(op) || (op == Op::power && payload < 0)) return Type::real;
  return widest(dag, arguments, Type::integer);
}

bool all_exact(const Dag& dag, Arguments arguments) {
  return std::all_of(arguments.begin(), arguments.end(), [&](ExprId id) { return dag.is_exact(id); });
}

bool equals(const Dag& dag, ExprId id, int value) {
  if (dag[id].op == Op::integer) return dag[id].payload == value;
  return dag[id].op == Op::rational && dag.rational_of(id).enclosure == Range{1.0 * value, 1.0 * value};
}

/// The value of an op on exact constants. If it is an integer beyond 64 bits, `overflowed` is set.
std::optional<ExprId> fold(Dag& dag, Op op, Arguments arguments, std::int64_t payload, bool& overflowed) {
  const Type type = type_of(dag, op, arguments, payload);
  if (type == Type::integer && arguments.size() <= 2 && widest(dag, arguments, type) == type) {
    std::int64_t values[2] = {};
    for (std::size_t i = 0; i < arguments.size(); ++i) values[i] = dag[arguments[i]].payload;
    if (const auto value = apply_to_integers(op, {values, arguments.size()}, payload)) return dag.integer(*value);
  }
  std::vector<mpq_class> values;
  values.reserve(arguments.size());
  for (const ExprId argument : arguments) values.push_back(exact_value(dag, argument));
  std::optional<mpq_class> value = apply_to_rationals(op, values, payload);
  if (type == Type::real) return value ? std::optional(dag.rational(Rational(std::move(*value)))) : std::nullopt;
  if (const auto whole = value ? to_integer(*value) : std::nullopt) return dag.integer(*whole);
  overflowed = value || op == Op::power || (op == Op::int_pow && values[0] != 0);
  return std::nullopt;
}

/// For constants inside a larger expression, which may well fit though they do not.
std::optional<ExprId> try_fold(Dag& dag, Op op, Arguments arguments) {
  bool overflowed = false;
  return fold(dag, op, arguments, 0, overflowed);
}

/// A number never turns into a Boolean, since `element` is false on Booleans where it is undefined on numbers.
ExprId as_number(Dag& dag, ExprId id) { return dag[id].type == Type::boolean ? dag.make(Op::add, {id}) : id; }

ExprId as_type(Dag& dag, ExprId id, Type type) { return type == Type::boolean ? id : as_number(dag, id); }

/// A constant goes first, and otherwise the older node does.
bool in_order(const Dag& dag, ExprId a, ExprId b) {
  if (dag.is_exact(a) != dag.is_exact(b)) return dag.is_exact(a);
  return dag[a].constant != dag[b].constant ? dag[a].constant : a <= b;
}

std::optional<ExprId> simplify_sum(Dag& dag, Arguments terms) {
  if (terms.size() == 1) return dag[terms[0]].type == Type::boolean ? std::nullopt : std::optional(terms[0]);
  const auto exact = std::count_if(terms.begin(), terms.end(), [&](ExprId id) { return dag.is_exact(id); });
  if (exact == 0 || (exact == 1 && dag.is_exact(terms.back()) && !equals(dag, terms.back(), 0))) return std::nullopt;
  std::vector<ExprId> kept, constants;
  for (const ExprId term : terms) (dag.is_exact(term) ? constants : kept).push_back(term);
  const std::optional<ExprId> total = exact == 1 ? constants[0] : try_fold(dag, Op::add, constants);
  if (!total) return std::nullopt;
  if (!equals(dag, *total, 0)) kept.push_back(*total);
  return dag.make(Op::add, kept);
}

std::optional<ExprId> simplify_product(Dag& dag, ExprId a, ExprId b) {
  if (a == b) return dag.make(Op::power, {a}, 2);
  if (!in_order(dag, a, b)) return dag.mul(b, a);
  if (!dag.is_exact(a)) return std::nullopt;
  if (equals(dag, a, 0) && dag[b].total) return as_number(dag, a);
  if (equals(dag, a, 1)) return as_number(dag, b);
  if (equals(dag, a, -1)) return dag.neg(b);
  if (dag[b].op == Op::mul && dag.is_exact(dag.argument(b, 0))) {
    const ExprId factors[] = {a, dag.argument(b, 0)};
    if (const auto factor = try_fold(dag, Op::mul, factors)) return dag.mul(*factor, dag.argument(b, 1));
  }
  return std::nullopt;
}

std::optional<ExprId> simplify_comparison(Dag& dag, Op op, ExprId a, ExprId b) {
  if (dag[a].op == Op::integer && dag[b].op == Op::integer) {
    return Dag::boolean(comparison_holds(op, (dag[a].payload > dag[b].payload) - (dag[a].payload < dag[b].payload)));
  }
  if (dag.is_exact(a) && dag.is_exact(b)) {
    return Dag::boolean(comparison_holds(op, cmp(exact_value(dag, a), exact_value(dag, b))));
  }
  if (a == b && (dag[a].total || !comparison_holds(op, 0))) return Dag::boolean(comparison_holds(op, 0));
  if (op != Op::eq && op != Op::ne) return std::nullopt;
  if (dag.is_exact(a)) return dag.make(op, {b, a});
  if (dag[a].type == Type::boolean && dag.is_exact(b)) {
    if (!equals(dag, b, 0) && !equals(dag, b, 1)) return Dag::boolean(op == Op::ne);
    return equals(dag, b, 1) == (op == Op::eq) ? a : dag.logical_not(a);
  }
  return std::nullopt;
}

std::optional<ExprId> simplify_connective(Dag& dag, Op op, Arguments parts) {
  const ExprId neutral = Dag::boolean(op == Op::all);
  if (parts.size() <= 1) return parts.empty() ? neutral : parts[0];
  if (std::none_of(parts.begin(), parts.end(), [&](ExprId id) { return dag[id].op == Op::integer; })) {
    return std::nullopt;
  }
  std::vector<ExprId> kept;
  for (const ExprId part : parts) {
    if (dag[part].op != Op::integer) {
      kept.push_back(part);
    } else if (Dag::boolean(dag[part].payload != 0) != neutral) {
      return Dag::boolean(op == Op::any);
    }
  }
  return dag.make(op, kept);
}

std::optional<ExprId> simplify_element(Dag& dag, Arguments x, std::int64_t first, Type type) {
  const std::optional<std::int64_t> index = dag.as_integer(x[0]);
  if (!index) return std::nullopt;
  const __int128 offset = __int128{*index} - first;
  if (offset >= 0 && offset < dag[x[1]].arity) {
    return as_type(dag, dag.argument(x[1], static_cast<std::size_t>(offset)), type);
  }
  return type == Type::boolean ? std::optional(Dag::kFalse) : std::nullopt;
}

std::optional<ExprId> simplify(Dag& dag, Op op, Arguments x, std::int64_t payload, Type type) {
  switch (op) {
    case Op::add:
      return simplify_sum(dag, x);
    case Op::neg:
      if (dag[x[0]].op == Op::neg) return as_number(dag, dag.argument(x[0], 0));
      break;
    case Op::mul:
      return simplify_product(dag, x[0], x[1]);
    case Op::divide:
    case Op::quotient:
      if (equals(dag, x[1], 1)) return as_number(dag, x[0]);
      break;
    case Op::power:
      if (payload == 1) return as_number(dag, x[0]);
      if (payload == 0 && dag[x[0]].total) return dag.integer(1);
      break;
    case Op::int_pow:
      if (dag.as_integer(x[1]).value_or(-1) >= 0) return dag.make(Op::power, {x[0]}, dag[x[1]].payload);
      break;
    case Op::floor:
    case Op::ceil:
      if (dag[x[0]].type != Type::real) return as_number(dag, x[0]);
      break;
    case Op::min:
    case Op::max:
      if (x.size() == 1) return as_number(dag, x[0]);
      break;
    case Op::select:
      if (const auto condition = dag.as_integer(x[0])) return as_type(dag, x[*condition != 0 ? 1 : 2], type);
      if (x[1] == x[2]) return x[1];
      break;
    case Op::element:
      return simplify_element(dag, x, payload, type);
    case Op::eq:
    case Op::ne:
    case Op::le:
    case Op::lt:
      return simplify_comparison(dag, op, x[0], x[1]);
    case Op::logical_not:
      if (const auto value = dag.as_integer(x[0])) return Dag::boolean(*value == 0);
      if (dag[x[0]].op == Op::logical_not) return dag.argument(x[0], 0);
      break;
    case Op::all:
    case Op::any:
      return simplify_connective(dag, op, x);
    default:
      break;
  }
  return std::nullopt;
}

}  // namespace

ExprId Dag::make(Op op, std::span<const ExprId> arguments, std::int64_t payload) {
  count(1 + arguments.size());
  if (op == Op::member) return member(arguments[0], domain::IntSet(sets_[payload]));
  if (is_arithmetic(op) && all_exact(*this, arguments)) {
    bool overflowed = false;
    if (const auto value = fold(*this, op, arguments, payload, overflowed)) return *value;
    if (overflowed) throw std::overflow_error("the integer does not fit 64 bits");
    return intern(op, type_of(*this, op, arguments, payload), arguments, payload);
  }
  // Building nodes on the way may move the caller's arguments.
  ExprId few[4];
  std::vector<ExprId> many;
  if (arguments.size() <= std::size(few)) {
    std::copy(arguments.begin(), arguments.end(), few);
    arguments = {few, arguments.size()};
  } else if (op == Op::add) {
    many.assign(arguments.begin(), arguments.end());
    arguments = many;
  }
  const Type type = type_of(*this, op, arguments, payload);
  if (const auto simpler = simplify(*this, op, arguments, payload, type)) return *simpler;
  return intern(op, type, arguments, payload);
}

}  // namespace subdef::model
