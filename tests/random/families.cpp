#include "families.hpp"

#include "evaluate.hpp"

namespace random_models {
namespace {

template <class Action>
void repeat(Builder& b, std::int64_t least, std::int64_t most, Action action) {
  for (std::int64_t left = b.dice.between(least, most); left > 0; --left) action();
}

void add_discrete(Builder& b, std::int64_t least, std::int64_t most, std::int64_t size) {
  repeat(b, least, most, [&] {
    const Number planted =
        b.huge && b.dice.percent(65) ? b.edge_value() : b.dice.between(b.dice.percent(75) ? 1 : -3, size);
    b.dice.percent(20) ? b.add_boolean() : b.add_integer(planted, b.dice.between(2, size));
  });
}

void add_constraints(Builder& b, std::int64_t least, std::int64_t most, int percent_logic = 40) {
  repeat(b, least, most, [&] { b.require(b.condition(b.dice.percent(percent_logic) ? 2 : 0)); });
}

void add_goals(Builder& b, Type type, int percent_objective = 30) {
  if (b.dice.percent(percent_objective)) {
    b.problem.objective = b.dice.percent(45) ? b.linear_sum(type) : b.number(type, b.dice.pick({0, 1, 2}));
    b.problem.maximize = b.dice.percent(50);
  }
  if (b.flat || !b.dice.percent(10)) return;
  repeat(b, 1, 4, [&] {
    const Term wish = b.condition(b.dice.pick({0, 0, 1}));
    b.problem.preferences.push_back(
        {b.dice.percent(50) ? wish : make(Op::logical_not, {wish}), b.dice.between(1, 2), b.dice.between(1, 4)});
  });
}

void build_tiny(Builder& b) {
  add_discrete(b, 1, 4, 4);
  add_constraints(b, 1, 3);
  add_goals(b, Type::integer);
}

void build_small(Builder& b) {
  add_discrete(b, 4, 7, 5);
  add_constraints(b, 3, 8);
  add_goals(b, Type::integer);
}

/// Large enough for conflicts and learning, and too large to enumerate.
void build_large(Builder& b) {
  b.faithful = true;
  add_discrete(b, 12, 24, b.dice.pick({4, 8, 8, 100}));
  add_constraints(b, 15, 40, 55);
  add_goals(b, Type::integer, 50);
}

void build_edges(Builder& b) {
  b.huge = true;
  add_discrete(b, 1, 4, 4);
  add_constraints(b, 1, 3);
  add_goals(b, Type::integer, 40);
}

/// Up to 10^30, so that it may lie beyond the integers that subdef holds.
Number vast_value(Builder& b) {
  const Number size = b.dice.pick<Number>({Number::power(2, 63), Number::power(2, 64), Number::power(10, 19),
                                           Number::power(10, 20), Number::power(10, 30), Number::power(2, 53), 100});
  return (b.dice.percent(35) ? -size : size) + b.dice.between(-2, 2);
}

void build_unbounded(Builder& b) {
  b.huge = b.dice.percent(60);
  add_discrete(b, 1, 2, 3);
  if (b.dice.percent(65)) {
    repeat(b, 1, 2, [&] { b.define(b.number(Type::integer, 1)); });
    add_constraints(b, 0, 2);
    return add_goals(b, Type::integer);
  }
  Variable variable{Type::integer};
  if (b.dice.percent(50)) variable.lower = -Number::power(2, 40);
  const Term free = b.add_variable(variable, b.huge ? vast_value(b) : b.dice.between(-50, 50));
  repeat(b, 1, 2, [&] { b.require(b.comparison(b.dice.percent(70) ? free : b.linear_sum(Type::integer))); });
  add_goals(b, Type::integer, 15);
}

/// A real that an equation confines to a few values, which may depend on the variables so far.
Term add_root(Builder& b, const Number& planted) {
  std::vector<Term> values;
  repeat(b, 1, 3, [&] {
    const Term base = b.problem.variables.empty() || b.dice.percent(40) ? constant(0) : b.number(Type::real, 1);
    const Number gap = planted - b.planted_value(base), step = b.small_fraction();
    const Number away = values.empty() ? 0 : step * Number::power(10, b.dice.pick({0, 0, 0, 0, -4, -10}));
    values.push_back(gap.is_rounded() ? constant(planted + away) : make(Op::add, {base, constant(gap + away)}));
  });
  const Term x = b.add_real(planted);
  const bool as_product = b.problem.variables[0].type == Type::real || b.dice.percent(40);
  for (Term& value : values) value = make(as_product ? Op::subtract : Op::eq, {x, value});
  Term product = values[0];
  for (std::size_t i = 1; i < values.size(); ++i) product = make(Op::multiply, {product, values[i]});
  b.problem.constraints.push_back(as_product ? make(Op::eq, {product, constant(0)}) : make(Op::any, values));
  return x;
}

void build_rounding(Builder& b) {
  add_discrete(b, 1, 1, 3);
  const Number planted = vast_value(b) + Number(b.dice.between(0, 3)) / 4;
  const Term x = b.dice.percent(60) ? add_root(b, planted) : b.add_real(planted);
  const Term inside = b.dice.percent(60) ? x : make(Op::multiply, {b.leaf(Type::integer), x});
  const Term whole = make(b.dice.pick({Op::floor, Op::ceil}), {inside});
  b.dice.percent(40) ? b.define(whole) : b.require(b.comparison(whole));
  if (b.dice.percent(20)) b.problem.objective = whole;
  b.problem.maximize = b.dice.percent(50);
}

/// A triangular system, all of whose roots the oracle finds.
void build_roots(Builder& b) {
  b.elementary = b.dice.percent(30);
  repeat(b, 1, 2, [&] { add_root(b, b.small_fraction()); });
  if (b.dice.percent(50)) b.define(b.number(Type::real, 2));
  add_constraints(b, 0, 1, 0);
  add_goals(b, Type::real, 20);
}

void build_reals(Builder& b) {
  b.elementary = b.dice.percent(50);
  repeat(b, 1, 3, [&] { b.add_real(b.small_fraction()); });
  add_constraints(b, 1, 3, 0);
  add_goals(b, Type::real, 35);
}

void build_mixed(Builder& b) {
  b.elementary = b.dice.percent(15);
  b.huge = b.dice.percent(10);
  add_discrete(b, 1, 3, 3);
  repeat(b, 1, 2, [&] {
    if (b.dice.percent(40)) return b.define(make(Op::add, {b.number(Type::real, 1), constant(Number(1) / 2)}));
    b.dice.percent(55) ? add_root(b, b.small_fraction()) : b.add_real(b.small_fraction());
  });
  add_constraints(b, 1, 3);
  add_goals(b, Type::real);
}

constexpr Family kFamilies[] = {
    {"tiny", 365, build_tiny},        {"small", 150, build_small},         {"large", 8, build_large},
    {"edges", 150, build_edges},      {"unbounded", 42, build_unbounded},  {"rounding", 20, build_rounding},
    {"roots", 40, build_roots},       {"reals", 25, build_reals},          {"mixed", 55, build_mixed},
    {"lp", 40, build_linear_program}, {"milp", 30, build_integer_program}, {"minlp", 15, build_nonlinear_program},
    {"costs", 35, build_costs},       {"piecewise", 25, build_piecewise}};

}  // namespace

std::span<const Family> families() { return kFamilies; }

}  // namespace random_models
