#include "formats/nl/operators.hpp"

#include <algorithm>
#include <vector>

#include "model/rational.hpp"

namespace subdef::formats::nl {

using model::Dag;
using model::ExprId;
using model::Op;
using model::Type;

ExprId as_condition(Dag& dag, ExprId value) {
  return dag[value].type == Type::boolean ? value : dag.ne(value, dag.integer(0));
}

namespace {

using Built = std::optional<ExprId>;

template <Op op>
Built plain(Dag& dag, Operands x) {
  if ((op == Op::min || op == Op::max) && x.empty()) return std::nullopt;
  return dag.make(op, x);
}

template <Op op>
Built swapped(Dag& dag, Operands x) {
  return dag.make(op, {x[1], x[0]});
}

template <Op op>
Built of_conditions(Dag& dag, Operands x) {
  std::vector<ExprId> conditions;
  for (const ExprId operand : x) conditions.push_back(as_condition(dag, operand));
  return dag.make(op, conditions);
}

template <Built (*build)(Dag&, Operands)>
Built negated(Dag& dag, Operands x) {
  const Built built = build(dag, x);
  return built ? Built(dag.logical_not(*built)) : built;
}

ExprId fraction(Dag& dag, int numerator, int denominator) {
  return dag.rational(model::Rational(mpq_class(numerator, denominator)));
}

ExprId positive_part(Dag& dag, ExprId x) { return dag.make(Op::max, {x, dag.integer(0)}); }

/// Rounds the size down after adding `shift` to it.
ExprId toward_zero(Dag& dag, ExprId x, ExprId shift) {
  return dag.mul(dag.make(Op::sign, {x}), dag.make(Op::floor, {dag.add(dag.make(Op::abs, {x}), shift)}));
}

bool are_integers(const Dag& dag, Operands x) {
  return std::all_of(x.begin(), x.end(), [&](ExprId id) { return dag[id].type != Type::real; });
}

Built whole_quotient(Dag& dag, Operands x) {
  return are_integers(dag, x) ? dag.make(Op::quotient, x) : toward_zero(dag, dag.make(Op::divide, x), dag.integer(0));
}

Built rest_of_division(Dag& dag, Operands x) {
  return are_integers(dag, x) ? dag.make(Op::remainder, x) : dag.sub(x[0], dag.mul(x[1], *whole_quotient(dag, x)));
}

/// To the number of decimal places that the second operand gives.
template <bool to_nearest>
Built rounded(Dag& dag, Operands x) {
  constexpr std::int64_t kMostPlaces = 400;
  const std::optional<std::int64_t> places = dag.as_integer(x[1]);
  if (!places || std::abs(*places) > kMostPlaces) return std::nullopt;
  const ExprId scale = dag.make(Op::power, {fraction(dag, 10, 1)}, *places);
  const ExprId whole = toward_zero(dag, dag.mul(scale, x[0]), to_nearest ? fraction(dag, 1, 2) : dag.integer(0));
  return dag.make(Op::divide, {whole, scale});
}

/// As in C, an exponent that is an integer allows any base.
Built raised(Dag& dag, Operands x) {
  const ExprId base = x[0], exponent = x[1], zero = dag.integer(0);
  if (dag.is_exact(exponent)) {
    const mpq_class value = exact_value(dag, exponent);
    if (value == mpq_class(1, 2)) return dag.make(Op::sqrt, {base});
    if (value.get_den() != 1) return dag.make(Op::pow, x);
    return abs(value) > domain::kMaxInt ? Built() : dag.make(Op::power, {base}, value.get_num().get_si());
  }
  if (dag[exponent].type == Type::real || (dag.is_exact(base) && exact_value(dag, base) > 0))
    return dag.make(Op::pow, x);
  const ExprId size = dag.make(Op::pow, {dag.make(Op::abs, {base}), exponent});
  const ExprId is_odd = dag.ne(dag.make(Op::remainder, {exponent, dag.integer(2)}), zero);
  const ExprId value = dag.make(Op::select, {dag.make(Op::all, {dag.lt(base, zero), is_odd}), dag.neg(size), size});
  return dag.make(Op::select, {dag.eq(exponent, zero), dag.make(Op::power, {base}, 0), value});
}

/// The operands are slopes with breakpoints between them, and then the argument. The term is 0 at 0.
Built piecewise_linear(Dag& dag, Operands x) {
  const ExprId argument = x.back();
  std::vector<ExprId> terms{dag.mul(x[0], argument)};
  for (std::size_t i = 1; i + 1 < x.size(); i += 2) {
    const ExprId beyond = dag.sub(positive_part(dag, dag.sub(argument, x[i])), positive_part(dag, dag.neg(x[i])));
    terms.push_back(dag.mul(dag.sub(x[i + 1], x[i - 1]), beyond));
  }
  return dag.make(Op::add, terms);
}

Built number_of(Dag& dag, Operands x) {
  if (x.empty()) return std::nullopt;
  std::vector<ExprId> matches;
  for (const ExprId item : x.subspan(1)) matches.push_back(dag.eq(item, x[0]));
  return dag.make(Op::add, matches);
}

Built choice(Dag& dag, Operands x) { return dag.make(Op::select, {as_condition(dag, x[0]), x[1], x[2]}); }

Built implication(Dag& dag, Operands x) {
  const ExprId test = as_condition(dag, x[0]);
  return dag.make(Op::all,
                  {dag.implies(test, as_condition(dag, x[1])), dag.make(Op::any, {test, as_condition(dag, x[2])})});
}

Built distinct(Dag& dag, Operands x) { return dag.make(Op::all_different, {dag.list(x)}); }

constexpr int kListed = Operator::kListed;
constexpr Operator kOperators[] = {
    {0, "+", 2, plain<Op::add>},
    {1, "-", 2, [](Dag& dag, Operands x) -> Built { return dag.sub(x[0], x[1]); }},
    {2, "*", 2, plain<Op::mul>},
    {3, "/", 2, plain<Op::divide>},
    {4, "mod", 2, rest_of_division},
    {5, "^", 2, raised},
    {6, "less", 2, [](Dag& dag, Operands x) -> Built { return positive_part(dag, dag.sub(x[0], x[1])); }},
    {11, "min", kListed, plain<Op::min>},
    {12, "max", kListed, plain<Op::max>},
    {13, "floor", 1, plain<Op::floor>},
    {14, "ceil", 1, plain<Op::ceil>},
    {15, "abs", 1, plain<Op::abs>},
    {16, "-", 1, plain<Op::neg>},
    {20, "or", 2, of_conditions<Op::any>},
    {21, "and", 2, of_conditions<Op::all>},
    {22, "<", 2, plain<Op::lt>},
    {23, "<=", 2, plain<Op::le>},
    {24, "=", 2, plain<Op::eq>},
    {28, ">=", 2, swapped<Op::le>},
    {29, ">", 2, swapped<Op::lt>},
    {30, "!=", 2, plain<Op::ne>},
    {34, "not", 1, of_conditions<Op::logical_not>},
    {35, "if", 3, choice},
    {37, "tanh", 1, plain<Op::tanh>},
    {38, "tan", 1, plain<Op::tan>},
    {39, "sqrt", 1, plain<Op::sqrt>},
    {40, "sinh", 1, plain<Op::sinh>},
    {41, "sin", 1, plain<Op::sin>},
    {42, "log10", 1, plain<Op::log10>},
    {43, "log", 1, plain<Op::ln>},
    {44, "exp", 1, plain<Op::exp>},
    {45, "cosh", 1, plain<Op::cosh>},
    {46, "cos", 1, plain<Op::cos>},
    {47, "atanh", 1, plain<Op::atanh>},
    {48, "atan2", 2, plain<Op::atan2>},
    {49, "atan", 1, plain<Op::atan>},
    {50, "asinh", 1, plain<Op::asinh>},
    {51, "asin", 1, plain<Op::asin>},
    {52, "acosh", 1, plain<Op::acosh>},
    {53, "acos", 1, plain<Op::acos>},
    {54, "sum", kListed, plain<Op::add>},
    {55, "div", 2, whole_quotient},
    {56, "precision", 2, nullptr},
    {57, "round", 2, rounded<true>},
    {58, "trunc", 2, rounded<false>},
    {59, "count", kListed, of_conditions<Op::add>},
    {60, "numberof", kListed, number_of},
    {61, "numberof over strings", kListed, nullptr},
    {62, "atleast", 2, plain<Op::le>},
    {63, "atmost", 2, swapped<Op::le>},
    {64, "<<...>>", Operator::kSlopes, piecewise_linear},
    {65, "if over strings", 3, nullptr},
    {66, "exactly", 2, plain<Op::eq>},
    {67, "!atleast", 2, swapped<Op::lt>},
    {68, "!atmost", 2, plain<Op::lt>},
    {69, "!exactly", 2, plain<Op::ne>},
    {70, "forall", kListed, of_conditions<Op::all>},
    {71, "exists", kListed, of_conditions<Op::any>},
    {72, "==>", 3, implication},
    {73, "<==>", 2, of_conditions<Op::eq>},
    {74, "alldiff", kListed, distinct},
    {75, "!alldiff", kListed, negated<distinct>},
    {76, "^", 2, raised},
    {77, "^2", 1, [](Dag& dag, Operands x) -> Built { return dag.make(Op::power, x, 2); }},
    {78, "^", 2, raised},
};

}  // namespace

const Operator* find_operator(std::int64_t code) {
  const Operator* found = std::ranges::lower_bound(kOperators, code, {}, &Operator::code);
  return found != std::end(kOperators) && found->code == code ? found : nullptr;
}

}  // namespace subdef::formats::nl
