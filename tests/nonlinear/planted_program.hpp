#pragma once
// Random nonlinear mixed-integer programs around a planted solution, rich in the forms that are restated.

#include "nonlinear/formulate.hpp"
#include "support/real_model.hpp"

namespace subdef::testing {

class PlantedProgram : public PlantedModel {
 public:
  explicit PlantedProgram(unsigned seed) : PlantedModel(seed, 3, seed % 4 != 0) {
    for (int i = 0; i < 3; ++i) {
      const double value = pick(4) == 0 ? 0 : (1 + pick(24)) / 8.0;
      positives_.push_back(
          {var({pick(2) == 0 ? 0 : value / 2, pick(6) == 0 ? HUGE_VAL : value + 1 + pick(9)}), number(value)});
      point.push_back(value);
    }
    const int whole = pick(4), is_on = point.back() > 0 || pick(2) == 0;
    positives_.push_back({{this, expr(add_integer(domain::IntSet(0, whole + pick(5))))}, number(whole)});
    boolean_ = {{this, expr(add_boolean())}, number(is_on)};
    point.insert(point.end(), {1.0 * whole, 1.0 * is_on});
    at_most(positives_[2].varying, 4 * boolean_.varying);
    const Twins tied = positive(), other = positive();
    const Real factor = fraction(1 + pick(30), 10);
    if (pick(3) == 0) equal(tied.varying - factor * other.varying, tied.planted - factor * other.planted);
    if (pick(3) == 0) at_most(tied.varying + 30 * boolean_.varying, tied.planted + 30 * boolean_.planted);
    for (int left = 1 + pick(4); left > 0; --left) add_constraint();
    const Twins first = shape(), second = shape();
    objective = {(first.varying + second.varying).id, pick(4) == 0};
    const Real planted = first.planted + second.planted;
    cost = interval::Interval(*enclose_constant(dag, (objective->maximize ? -planted : planted).id));
  }

  nonlinear::Box ranges() const {
    nonlinear::Box box;
    for (const model::Variable& variable : variables) {
      const bool is_real = variable.type == model::Type::real;
      box.emplace_back(is_real ? variable.bounds : Range{1.0 * variable.values.min(), 1.0 * variable.values.max()});
    }
    return box;
  }

  interval::Interval cost;  ///< at the planted point, negated if it is maximised

 private:
  using Op = model::Op;

  void add_constraint() {
    const Twins made = shape();
    const int kind = pick(6);
    if (kind == 0) return equal(made.varying, made.planted);
    if (kind == 1) return at_most(made.planted, made.varying);
    if (kind < 5) return at_most(made.varying, made.planted + 0.25 * pick(2));
    // A cone on whose surface the planted point lies.
    const Twins x = expression(0), u = positive(), v = positive();
    if (pick(3) == 0) {  // the same with its products multiplied out
      const Twins z = positive();
      const auto form = [&](Real Twins::*which) {
        return z.*which * u.*which + z.*which * v.*which - u.*which * v.*which;
      };
      at_most(z.varying - u.varying, z.planted - u.planted);
      return at_most(form(&Twins::varying), form(&Twins::planted));
    }
    const Real room = u.planted * v.planted - power(x.planted, 2);
    at_most(power(x.varying, 2) + room, u.varying * v.varying);
  }

  Twins positive() { return positives_[pick(4)]; }

  /// It is defined at the planted point.
  Twins shape() {
    while (true) {
      const Twins x = expression(pick(3) / 2), y = expression(0), p = positive(), q = positive();
      const Real c = fraction(pick(41) - 20, pick(2) == 0 ? 4 : 10), d = fraction(1 + pick(15), 10),
                 e = fraction(1 + pick(5), 10);
      const int kind = pick(22);
      const auto build = [&](Real Twins::*which) {
        return shape(kind, x.*which, y.*which, p.*which, q.*which, boolean_.*which, c, d, e);
      };
      const Twins made = kind >= 19 ? expression(2) : Twins{build(&Twins::varying), build(&Twins::planted)};
      const model::ExprId is_moderate = dag.le(apply(Op::abs, made.planted).id, dag.real(1e4));
      if (decide_constant(dag, is_moderate) == model::Truth::yes) return made;
    }
  }

  Real shape(int kind, Real x, Real y, Real p, Real q, Real b, Real c, Real d, Real e) {
    const auto pow = [](Real base, Real exponent) { return base.make(Op::pow, {base.id, exponent.id}); };
    switch (kind) {
      // clang-format off
      case 0: return d * x * x + c * x * y + y * y + c * p;
      case 1: return x * x - 2 * x * p + p * p + e * p * q + q * q;
      case 2: return apply(Op::sqrt, d * power(x + c, 2) + power(y - p, 2) + e);
      case 3: return apply(Op::sqrt, x * x + x * y + y * y) - p;
      case 4: return power(x + c, 2) + d * power(y, 2) - power(p + e, 2);
      case 5: return apply(Op::ln, d * apply(Op::exp, c * x) + apply(Op::exp, y - p) + e);
      case 6: return pow(p, -d) * pow(q + e, -e);
      case 7: return -(pow(p, e) * pow(q, e));
      case 8: return pow(p, d + 1) * pow(q, -e);
      case 9: return (x * x + d * y * y) / p;
      case 10: return p * (apply(Op::ln, d * p / q) + c);
      case 11: return (y / (b + e) - d * apply(Op::ln, p / (b + e) + 1)) * (b + e);
      case 12: return c * x * apply(Op::abs, d * x);
      case 13: return c * x * b * y + p * b;
      case 14: return (c * p + 1) / (p + d);
      case 15: return pow(d, x) * pow(e, y);
      case 16: return Real{this, dag.pi()} * x * y + apply(Op::sqrt, d) * y;
      case 17: return power(p + c, 2) + apply(Op::exp, c * q) + c * b;
      default: return c * x + d * y - p + e * q;
        // clang-format on
    }
  }

  std::vector<Twins> positives_;
  Twins boolean_{};
};

}  // namespace subdef::testing
