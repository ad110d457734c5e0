// Random discrete models that use every kind of op, and their solutions by plain enumeration.
#pragma once

#include <random>
#include <vector>

#include "model/evaluate.hpp"
#include "model/model.hpp"

namespace subdef::testing {

using Point = std::vector<std::int64_t>;

class SmallModels {
 public:
  explicit SmallModels(std::uint64_t seed) : random_(seed) {}

  int between(int lower, int upper) { return lower + static_cast<int>(random_() % (upper - lower + 1)); }

  /// Small domains with holes, and constraints nested `depth` deep that may be undefined or pass through reals.
  model::Model make(int variables, int constraints, int depth = 2) {
    model_ = {};
    for (int i = 0; i < variables; ++i) {
      std::vector<std::int64_t> values{between(-2, 3)};
      for (int more = between(1, 5); more > 0; --more) values.push_back(between(-3, 4));
      between(0, 5) == 0 ? model_.add_boolean() : model_.add_integer(domain::IntSet::of_values(values));
    }
    for (int i = 0; i < constraints; ++i) {
      focus_ = between(0, variables - 1);
      model_.require(condition(depth));
    }
    return model_;
  }

 private:
  using Op = model::Op;
  using ExprId = model::ExprId;

  Op pick(std::initializer_list<Op> ops) { return ops.begin()[between(0, static_cast<int>(ops.size()) - 1)]; }
  ExprId make(Op op, std::initializer_list<ExprId> arguments, std::int64_t payload = 0) {
    return model_.dag.make(op, arguments, payload);
  }
  ExprId constant(int lower, int upper) { return model_.dag.integer(between(lower, upper)); }
  ExprId variable() { return model_.expr((focus_ + between(0, 2)) % model_.variables.size()); }
  ExprId numbers(int count, int depth) {
    std::vector<ExprId> items;
    while (count-- > 0) items.push_back(number(depth));
    return model_.dag.list(items);
  }

  ExprId number(int depth) {
    if (depth <= 0) return between(0, 4) == 0 ? constant(-2, 3) : variable();
    const int below = depth - between(1, 2);
    switch (between(0, 9)) {
      case 0:
        return make(Op::add, {number(below), number(below), number(0)});
      case 1:
        return make(pick({Op::neg, Op::abs, Op::sign}), {number(below)});
      case 2:
        return make(Op::power, {number(below)}, between(0, 3));
      case 3:
        return make(Op::int_pow, {number(below), variable()});
      case 4:
        return make(Op::select, {condition(below), number(below), number(below)});
      case 5:
        return make(Op::element, {number(below), numbers(3, below)}, between(-1, 1));
      case 6:
        return make(pick({Op::floor, Op::ceil, Op::sign}), {make(Op::divide, {number(below), number(below)})});
      case 7:
        return condition(below);
      default:
        return make(pick({Op::add, Op::mul, Op::quotient, Op::remainder, Op::min, Op::max}),
                    {number(below), number(below)});
    }
  }

  ExprId global(int depth) {
    switch (between(0, 5)) {
      case 0: {
        model::Table table{2, {}};
        for (int i = 0; i < 30; ++i) table.cells.push_back(constant(-2, 3));
        return make(Op::table, {numbers(2, depth)}, model_.dag.add_table(table));
      }
      case 1: {
        model::Automaton automaton{3, 5, -1, {}, 1, domain::IntSet(1, 2)};
        for (int i = 0; i < 15; ++i) automaton.next.push_back(between(0, 3));
        return make(Op::regular, {numbers(2, depth)}, model_.dag.add_automaton(automaton));
      }
      case 2:
        return make(Op::lex_less, {numbers(2, depth), numbers(2, 0)}, between(0, 1));
      case 3:
        return make(Op::disjunctive, {numbers(2, depth), numbers(2, 0)}, between(0, 1));
      default:
        return make(Op::all_different, {numbers(3, depth)});
    }
  }

  ExprId condition(int depth) {
    switch (depth <= 0 ? 9 : between(0, 9)) {
      case 0:
        return make(Op::logical_not, {condition(depth - 1)});
      case 1:
      case 2:
        return make(pick({Op::any, Op::any, Op::all, Op::eq}), {condition(depth - 1), condition(depth - 1)});
      case 3:
        return model_.dag.member(number(depth), domain::IntSet::of_values({between(-2, 0), 1, between(2, 4)}));
      case 4:
        return global(depth - 1);
      case 5:
        return make(Op::element, {variable(), model_.dag.list(std::vector{condition(0), condition(0), condition(0)})});
      default:
        return make(pick({Op::eq, Op::ne, Op::ne, Op::le, Op::le, Op::lt}), {number(depth), number(depth - 1)});
    }
  }

  std::mt19937_64 random_;
  model::Model model_;
  int focus_ = 0;
};

/// In lexicographic order.
inline std::vector<Point> enumerate_solutions(const model::Model& model) {
  std::vector<Point> solutions;
  model::Evaluator evaluator(model);
  model::Solution point;
  const auto extend = [&](auto& self) -> void {
    if (point.integers.size() == model.variables.size()) {
      evaluator.load(point);
      if (evaluator.verdict() == model::Truth::yes) solutions.push_back(point.integers);
      return;
    }
    for (const std::int64_t value : model.variables[point.integers.size()].values.values()) {
      point.integers.push_back(value);
      self(self);
      point.integers.pop_back();
    }
  };
  extend(extend);
  return solutions;
}

}  // namespace subdef::testing
