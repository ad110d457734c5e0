// Nonlinear programs with integers and without logic, which go to spatial branch and cut. Their terms are the ones that
// it simplifies or proves convex, and the planted point lies on many of their constraints.
#include "evaluate.hpp"
#include "families.hpp"

namespace random_models {
namespace {

constexpr std::int64_t kSqrtNumber = 0, kExpNumber = 1, kLnNumber = 2, kPowNumber = 18;  // in functions.cpp

Term sum_of(std::vector<Term> terms) { return make(Op::add, std::move(terms)); }
Term product_of(Term x, Term y) { return make(Op::multiply, {std::move(x), std::move(y)}); }
Term quotient_of(Term x, Term y) { return make(Op::divide, {std::move(x), std::move(y)}); }
Term square_of(Term x) { return make(Op::power, {std::move(x)}, 2); }
Term function_of(std::int64_t function, std::vector<Term> arguments) {
  return make(Op::function, std::move(arguments), function);
}

class NonlinearBuilder {
 public:
  explicit NonlinearBuilder(Builder& builder) : b_(builder) {}

  void add_variables() {
    switch_ = b_.add_boolean();
    if (b_.dice.percent(60)) b_.add_integer(b_.dice.between(-2, 5), b_.dice.between(2, 6));
    for (std::int64_t left = b_.dice.between(1, 3); left > 0; --left) {
      const Number planted = b_.small_fraction().abs();
      const Variable variable{Type::real, b_.dice.percent(50) ? 0 : planted / 2, planted + b_.dice.between(1, 9)};
      positives_.push_back(b_.add_variable(variable, planted));
    }
    for (std::int64_t left = b_.dice.between(0, 2); left > 0; --left) b_.add_real(b_.small_fraction());
    require(make(Op::le, {positives_[0], product_of(constant(50), switch_)}));
  }

  void add_constraint() {
    const Term left = b_.dice.percent(25) ? linear() : sum_of({shape(), b_.dice.percent(50) ? linear() : shape()});
    const Number value = b_.planted_value(left), slack = Number(b_.dice.pick({0, 0, 1, 8})) / 4;
    const Number away = value.is_rounded() ? slack + Number(1) / 1000 : slack;
    if (!value.is_rounded() && b_.dice.percent(15)) return require(make(Op::eq, {left, constant(value)}));
    require(b_.dice.percent(75) ? make(Op::le, {left, constant(near(value + away))})
                                : make(Op::le, {constant(near(value - away)), left}));
  }

  void add_objective() {
    b_.problem.objective = sum_of({shape(), b_.dice.percent(50) ? linear() : shape()});
    b_.problem.maximize = b_.dice.percent(25);
  }

 private:
  static Number near(const Number& value) { return value.is_rounded() ? (value * 10000).floor() / 10000 : value; }

  /// Unless the builder is unfaithful, only what the planted point keeps.
  void require(Term condition) {
    try {
      if (!b_.faithful || holds(condition, b_.problem.planted)) b_.problem.constraints.push_back(std::move(condition));
    } catch (const Undecided&) {
      return;
    }
  }

  Term tenths(std::int64_t least, std::int64_t most) { return constant(Number(b_.dice.between(least, most)) / 10); }
  Term linear() {
    return sum_of(
        {product_of(tenths(-20, 20), b_.problem.variable(b_.dice.between(0, std::ssize(b_.problem.variables) - 1))),
         b_.leaf(Type::real)});
  }

  Term shape() {
    const std::vector<Term> drawn{b_.leaf(Type::real),      b_.dice.percent(30) ? linear() : b_.leaf(Type::real),
                                  b_.dice.pick(positives_), b_.dice.pick(positives_),
                                  tenths(-20, 20),          tenths(1, 9)};
    const Term &x = drawn[0], &y = drawn[1], &p = drawn[2], &q = drawn[3], &c = drawn[4], &d = drawn[5];
    const Term minus_d = make(Op::negate, {d}), nearly_switch = sum_of({switch_, d});
    switch (b_.dice.between(0, 13)) {
      // clang-format off
      case 0: return sum_of({square_of(x), product_of(c, product_of(x, y)), square_of(y)});
      case 1: return function_of(kSqrtNumber, {sum_of({square_of(sum_of({x, c})), square_of(y), d})});
      case 2: return make(Op::subtract, {square_of(sum_of({x, c})), product_of(p, q)});
      case 3: return function_of(kLnNumber, {sum_of({function_of(kExpNumber, {x}), function_of(kExpNumber, {product_of(d, y)})})});
      case 4: return product_of(function_of(kPowNumber, {p, c}), function_of(kPowNumber, {q, minus_d}));
      case 5: return make(Op::negate, {function_of(kSqrtNumber, {product_of(p, q)})});
      case 6: return quotient_of(square_of(y), p);
      case 7: return product_of(p, function_of(kLnNumber, {quotient_of(p, q)}));
      case 8: return product_of(nearly_switch, function_of(kExpNumber, {quotient_of(x, nearly_switch)}));
      case 9: return product_of(switch_, product_of(x, y));
      case 10: return product_of(x, y);
      case 11: return sum_of({square_of(sum_of({positives_[0], c})), switch_});
      case 12: return sum_of({make(Op::power, {x}, 4), product_of(c, make(Op::power, {x}, 3)), product_of(x, y)});
      default: return function_of(b_.dice.between(0, kPowNumber - 1), {product_of(d, y)});
        // clang-format on
    }
  }

  Builder& b_;
  Term switch_;
  std::vector<Term> positives_;
};

}  // namespace

void build_nonlinear_program(Builder& builder) {
  NonlinearBuilder program(builder);
  program.add_variables();
  for (std::int64_t left = builder.dice.between(0, 3); left > 0; --left) program.add_constraint();
  program.add_objective();
}

}  // namespace random_models
