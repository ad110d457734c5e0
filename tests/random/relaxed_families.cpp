// Models whose linear relaxation has work to do: they all have an objective, so it starts at the root.
#include "families.hpp"

namespace random_models {
namespace {

Term weighted(Builder& b, const Term& term) { return make(Op::multiply, {constant(b.dice.between(-9, 9)), term}); }

/// A function of x that is linear between whole numbers, so that the oracle's samples come near its least value.
Term piecewise_cost(Builder& b, const Term& x) {
  const auto line = [&] { return make(Op::add, {weighted(b, x), constant(b.dice.between(-9, 9))}); };
  const Term edge = constant(b.dice.between(0, 3)), distance = make(Op::subtract, {x, edge});
  switch (b.dice.between(0, 3)) {
    case 0:
      return weighted(b, make(Op::abs, {distance}));
    case 1:
      return weighted(b, make(b.dice.pick({Op::min, Op::max}), {x, edge}));
    case 2:
      return make(Op::select, {make(Op::le, {x, edge}), line(), line()});
    default:
      return make(Op::select, {make(Op::lt, {constant(0), x}),
                               make(Op::select, {make(Op::le, {x, edge}), line(), line()}), constant(0)});
  }
}

}  // namespace

void build_costs(Builder& b) {
  for (std::int64_t left = b.dice.between(4, 6); left > 0; --left)
    b.dice.percent(35) ? b.add_boolean() : b.add_integer(b.dice.between(1, 4), b.dice.between(3, 4));
  for (std::int64_t left = b.dice.between(2, 5); left > 0; --left)
    b.require(b.dice.percent(50) ? b.comparison(b.linear_sum(Type::integer)) : b.condition(b.dice.pick({0, 1, 2})));
  std::vector<Term> terms{b.linear_sum(Type::integer)};
  for (std::int64_t left = b.dice.between(2, 5); left > 0; --left)
    terms.push_back(weighted(b, b.dice.percent(40) ? b.condition(0) : b.number(Type::integer, 1)));
  b.problem.objective = make(Op::add, std::move(terms));
  b.problem.maximize = b.dice.percent(50);
}

void build_piecewise(Builder& b) {
  for (std::int64_t left = b.dice.between(0, 2); left > 0; --left) b.add_boolean();
  const std::int64_t switches = std::ssize(b.problem.variables);
  std::vector<Term> xs, costs;
  for (std::int64_t left = b.dice.between(2, 3); left > 0; --left) {
    Variable variable{Type::real, Number(0)};
    if (b.dice.percent(70)) variable.upper = b.dice.between(3, 5);
    const Term x = xs.emplace_back(b.add_variable(variable, b.dice.between(0, 3)));
    costs.push_back(piecewise_cost(b, x));
    if (switches == 0) continue;
    const Term on = b.problem.variable(b.dice.between(0, switches - 1));
    costs.push_back(weighted(b, b.dice.percent(50) ? on : make(Op::multiply, {on, x})));
    if (b.dice.percent(50)) b.require(make(Op::implies, {on, make(Op::le, {x, constant(b.dice.between(0, 3))})}));
  }
  const Term total = make(Op::add, xs);
  if (b.dice.percent(85)) b.require(make(b.dice.pick({Op::eq, Op::le}), {total, constant(b.planted_value(total))}));
  if (b.dice.percent(50))
    b.require(make(Op::any, {b.comparison(xs[0]), b.comparison(make(Op::subtract, {xs[0], xs[1]}))}));
  const Term unit =
      constant(b.dice.pick<Number>({1, 1, Number(1) / 10, Number(7) / 3, Number::power(10, -9), Number::power(10, 9)}));
  b.problem.objective = make(Op::multiply, {unit, make(Op::add, std::move(costs))});
}

}  // namespace random_models
