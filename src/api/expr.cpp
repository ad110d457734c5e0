#include "subdef/expr.hpp"

#include <bit>
#include <cmath>

#include "api/builder.hpp"
#include "model/rational.hpp"
#include "model/rewrite.hpp"

namespace subdef {
namespace {

using detail::Access;
using detail::Builder;
using detail::ModelState;
using detail::node_of;
using detail::wording_of;
using model::ExprId;
using model::Op;
using model::Type;
using List = std::vector<Expr>;

Expr combine(Op op, const List& arguments, Type at_most = Type::real, std::int64_t payload = 0) {
  Builder builder({&arguments});
  return builder.make(op, builder.ids(arguments, at_most, op), payload);
}

Expr extreme(Op op, const List& items) {
  if (items.empty()) throw InputError("'" + std::string(name_of(op)) + "' needs at least one item");
  return combine(op, items);
}

template <class Make>
Expr constant(std::string_view word, Make make) {
  auto state = std::make_shared<ModelState>();
  const ExprId id = make(state->model.dag);
  return Access::expr(std::move(state), id, wording_of("constant", {wording_of(word)}));
}

}  // namespace

ExprId detail::adopt(ModelState& state, const Expr& expr) {
  const ExprId id = Access::id(expr);
  if (Access::state(expr).get() == &state) return id;
  if (!node_of(expr).constant) throw InputError("the expression belongs to another model");
  const model::Dag& source = Access::state(expr)->model.dag;
  if (source[id].op == Op::integer && source[id].type == Type::integer)
    return state.model.dag.integer(source[id].payload);
  if (source[id].op == Op::rational) return state.model.dag.rational(source.rational_of(id));
  model::Rewriter copy(source, state.model.dag);
  copy.rewrite(nodes_below(source, {&id, 1}), [](ExprId) { return std::nullopt; });
  return copy[id];
}

Expr::Expr(std::shared_ptr<ModelState> state, std::uint32_t id, std::int64_t wording)
    : state_(std::move(state)), id_(id), wording_(wording) {}

Expr::Expr(bool value)
    : Expr(std::make_shared<ModelState>(), model::Dag::boolean(value), wording_of("bool", {value})) {}

Expr::Expr(double value) : state_(std::make_shared<ModelState>()) {
  if (!std::isfinite(value)) throw InputError("a constant must be finite");
  id_ = state_->model.dag.real(value);
  wording_ = wording_of("double", {std::bit_cast<std::int64_t>(value)});
}

Expr::Expr(std::int64_t value, bool was_unsigned) : state_(std::make_shared<ModelState>()) {
  if (value < (was_unsigned ? 0 : domain::kMinInt)) throw InputError("the integer does not fit 64 bits");
  id_ = state_->model.dag.integer(value);
  wording_ = wording_of("int", {value});
}

Expr decimal(std::string_view text) {
  const std::optional<mpq_class> value = model::parse_rational(text);
  if (!value) throw InputError("'" + std::string(text) + "' is not a number");
  return constant(text, [&](model::Dag& dag) { return dag.rational(model::Rational(*value)); });
}

Expr pi() {
  return constant("pi", [](model::Dag& dag) { return dag.pi(); });
}

Expr operator+(const Expr& a, const Expr& b) { return combine(Op::add, {a, b}); }
Expr operator-(const Expr& a, const Expr& b) { return a + -b; }
Expr operator-(const Expr& a) { return combine(Op::neg, {a}); }
Expr operator*(const Expr& a, const Expr& b) { return combine(Op::mul, {a, b}); }
Expr operator/(const Expr& a, const Expr& b) { return combine(Op::divide, {a, b}); }
Expr div(const Expr& a, const Expr& b) { return combine(Op::quotient, {a, b}, Type::integer); }
Expr mod(const Expr& a, const Expr& b) { return combine(Op::remainder, {a, b}, Type::integer); }

Expr pow(const Expr& base, const Expr& exponent) {
  if (node_of(exponent).op == Op::integer) return combine(Op::power, {base}, Type::real, node_of(exponent).payload);
  return combine(Op::pow, {base, exponent});
}

Expr operator==(const Expr& a, const Expr& b) { return combine(Op::eq, {a, b}); }
Expr operator!=(const Expr& a, const Expr& b) { return combine(Op::ne, {a, b}); }
Expr operator<(const Expr& a, const Expr& b) { return combine(Op::lt, {a, b}); }
Expr operator<=(const Expr& a, const Expr& b) { return combine(Op::le, {a, b}); }
Expr operator>(const Expr& a, const Expr& b) { return combine(Op::lt, {b, a}); }
Expr operator>=(const Expr& a, const Expr& b) { return combine(Op::le, {b, a}); }
Expr operator!(const Expr& a) { return combine(Op::logical_not, {a}, Type::boolean); }
Expr operator&&(const Expr& a, const Expr& b) { return combine(Op::all, {a, b}, Type::boolean); }
Expr operator||(const Expr& a, const Expr& b) { return combine(Op::any, {a, b}, Type::boolean); }
Expr implies(const Expr& a, const Expr& b) { return !a || b; }

Expr if_then_else(const Expr& condition, const Expr& then, const Expr& otherwise) {
  if (node_of(condition).type != Type::boolean) throw InputError("'if_then_else' needs a condition first");
  return combine(Op::select, {condition, then, otherwise});
}

Expr abs(const Expr& x) { return combine(Op::abs, {x}); }
Expr sign(const Expr& x) { return combine(Op::sign, {x}); }
Expr floor(const Expr& x) { return combine(Op::floor, {x}); }
Expr ceil(const Expr& x) { return combine(Op::ceil, {x}); }
Expr sqrt(const Expr& x) { return combine(Op::sqrt, {x}); }
Expr exp(const Expr& x) { return combine(Op::exp, {x}); }
Expr ln(const Expr& x) { return combine(Op::ln, {x}); }
Expr log2(const Expr& x) { return combine(Op::log2, {x}); }
Expr log10(const Expr& x) { return combine(Op::log10, {x}); }
Expr sin(const Expr& x) { return combine(Op::sin, {x}); }
Expr cos(const Expr& x) { return combine(Op::cos, {x}); }
Expr tan(const Expr& x) { return combine(Op::tan, {x}); }
Expr cot(const Expr& x) { return combine(Op::cot, {x}); }
Expr asin(const Expr& x) { return combine(Op::asin, {x}); }
Expr acos(const Expr& x) { return combine(Op::acos, {x}); }
Expr atan(const Expr& x) { return combine(Op::atan, {x}); }
Expr sinh(const Expr& x) { return combine(Op::sinh, {x}); }
Expr cosh(const Expr& x) { return combine(Op::cosh, {x}); }
Expr tanh(const Expr& x) { return combine(Op::tanh, {x}); }
Expr asinh(const Expr& x) { return combine(Op::asinh, {x}); }
Expr acosh(const Expr& x) { return combine(Op::acosh, {x}); }
Expr atanh(const Expr& x) { return combine(Op::atanh, {x}); }
Expr atan2(const Expr& y, const Expr& x) { return combine(Op::atan2, {y, x}); }

Expr sum(const List& terms) { return combine(Op::add, terms); }
Expr min(const List& items) { return extreme(Op::min, items); }
Expr max(const List& items) { return extreme(Op::max, items); }

Expr element(const List& items, const Expr& index) {
  const List indices{index};
  Builder builder({&items, &indices});
  return builder.make(
      Op::element, {builder.ids(indices, Type::integer, Op::element)[0], builder.list(items, Type::real, Op::element)});
}

Expr relation(const std::string& name, Filter filter, const List& arguments) {
  if (!filter) throw InputError("the relation '" + name + "' has no filter");
  Builder builder({&arguments});
  const ExprId list = builder.list(arguments, Type::real, Op::native);
  return builder.make(Op::native, {list}, builder.dag().add_native({name, std::move(filter)}));
}

}  // namespace subdef
