#pragma once
// Real models written as C++ expressions, and random ones with a planted solution.

#include <random>
#include <stdexcept>
#include <vector>

#include "model/evaluate.hpp"
#include "model/model.hpp"

namespace subdef::testing {

/// An expression in a model.
struct Real {
  model::Model* model;
  model::ExprId id;

  Real make(model::Op op, std::initializer_list<model::ExprId> arguments, std::int64_t payload = 0) const {
    return {model, model->dag.make(op, arguments, payload)};
  }
  Real constant(double value) const { return {model, model->dag.real(value)}; }
};

inline Real operator-(Real x) { return x.make(model::Op::neg, {x.id}); }
inline Real operator+(Real x, Real y) { return x.make(model::Op::add, {x.id, y.id}); }
inline Real operator-(Real x, Real y) { return x + -y; }
inline Real operator*(Real x, Real y) { return x.make(model::Op::mul, {x.id, y.id}); }
inline Real operator/(Real x, Real y) { return x.make(model::Op::divide, {x.id, y.id}); }
inline Real operator+(Real x, double c) { return x + x.constant(c); }
inline Real operator-(Real x, double c) { return x + -c; }
inline Real operator*(double c, Real x) { return x.constant(c) * x; }
inline Real operator/(double c, Real x) { return x.constant(c) / x; }
inline Real power(Real x, int exponent) { return x.make(model::Op::power, {x.id}, exponent); }
inline Real apply(model::Op op, Real x) { return x.make(op, {x.id}); }

class RealModel : public model::Model {
 public:
  Real var(Range bounds = {}) { return {this, expr(add_real(bounds))}; }
  Real var(Real lower, Real upper) { return {this, expr(add_real(lower.id, upper.id))}; }
  Real number(double value) { return {this, dag.real(value)}; }
  Real fraction(double numerator, double denominator) { return number(numerator) / number(denominator); }

  void equal(Real x, Real y) { require(dag.eq(x.id, y.id)); }
  void equal(Real x, double c) { equal(x, number(c)); }
  void at_most(Real x, Real y) { require(dag.le(x.id, y.id)); }
  void at_most(Real x, double c) { at_most(x, number(c)); }
  void at_least(Real x, double c) { at_most(number(c), x); }
  void less(Real x, Real y) { require(dag.lt(x.id, y.id)); }
  void minimize(Real x) { objective = {x.id, false}; }
  void maximize(Real x) { objective = {x.id, true}; }
};

/// Each random expression is built twice: over the variables, and over the planted values as exact constants.
class PlantedModel : public RealModel {
 public:
  struct Twins {
    Real varying, planted;
  };

  PlantedModel(unsigned seed, int size, bool bounded) : random_(seed) {
    for (int i = 0; i < size; ++i) {
      const double value = (pick(49) - 24) / 8.0;
      const double reaches[] = {0, 0.125, 1, 4, bounded ? 10 : 1e8, bounded ? 2 : HUGE_VAL};
      const double below = reaches[pick(6)], above = reaches[1 + pick(5)];
      pool_.push_back({var({value - below, value + above}), number(value)});
      point.push_back(value);
    }
  }

  int pick(int count) { return static_cast<int>(random_() % count); }

  /// It is defined at the planted point.
  Twins expression(int depth) {
    if (depth == 0) return pool_[pick(pool_.size())];
    while (true) {
      const Twins made = combine(expression(depth - 1), expression(pick(depth)));
      const auto value = enclose_constant(dag, made.planted.id);
      if (!value || !(value->lower > -1e4 && value->upper < 1e4)) continue;
      if (decide_constant(dag, dag.le(made.planted.id, dag.real(1e5))) != model::Truth::yes) continue;
      if (pick(4) == 0) pool_.push_back(made);
      return made;
    }
  }

  void add_equation(int depth) {
    const Twins first = expression(depth), second = expression(pick(depth));
    equal(first.varying + second.varying, first.planted + second.planted);
  }

  void add_inequality(int depth) {
    const Twins made = expression(depth);
    const double slack = pick(3) * 0.5;
    slack > 0 ? less(made.varying, made.planted + slack) : at_most(made.planted, made.varying);
  }

  std::vector<double> point;

 private:
  Twins combine(const Twins& x, const Twins& y) {
    using model::Op;
    static constexpr Op kUnary[] = {Op::abs,   Op::sign, Op::floor, Op::ceil,  Op::sqrt,  Op::exp,  Op::ln,   Op::log2,
                                    Op::log10, Op::sin,  Op::cos,   Op::tan,   Op::cot,   Op::asin, Op::acos, Op::atan,
                                    Op::sinh,  Op::cosh, Op::tanh,  Op::asinh, Op::acosh, Op::atanh};
    static constexpr Op kBinary[] = {Op::divide, Op::divide, Op::min, Op::max, Op::pow, Op::atan2};
    const Real c = fraction(pick(41) - 20, pick(2) == 0 ? 4 : 10), d = fraction(pick(41) - 20, 10);
    const int shape = pick(12), exponent = pick(9) - 3;
    const Op unary = kUnary[pick(std::size(kUnary))], binary = kBinary[pick(std::size(kBinary))];
    const auto build = [&](Real a, Real b) {
      if (shape < 2) return a + c * b;
      if (shape < 4) return exponent == 0 ? a * apply(Op::ln, a) : a * b;
      if (shape == 4) return (a + c) * (d * a + c);
      if (shape == 5) return c * power(a, 2) + d * a + b;
      if (shape == 6) return power(a + c, exponent);
      if (shape == 7) return a.make(Op::pow, {a.id, c.id});
      return shape == 8 ? a.make(binary, {a.id, b.id}) : apply(unary, a);
    };
    try {
      return {build(x.varying, y.varying), build(x.planted, y.planted)};
    } catch (const std::overflow_error&) {
      return x;
    }
  }

  std::mt19937 random_;
  std::vector<Twins> pool_;
};

}  // namespace subdef::testing
