#include "numeric/asymptotic/exact_poles.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "interval/functions.hpp"
#include "model/rational.hpp"
#include "model/unary.hpp"
#include "presolve/linear_form.hpp"

namespace subdef::numeric {
namespace {

using model::ExprId;
using model::Op;

/// Nodes that may be expanded to no avail in a whole search, about 50 ms.
constexpr std::int64_t kFruitlessExpansions = 50'000;
constexpr std::size_t kMostPivots = 8;
/// Fractional exponents are made whole by a power of t up to this one.
constexpr std::int64_t kHighestRoot = 100;

std::optional<ExprId> divisor_of(const model::Dag& dag, ExprId id) {
  const model::Node& node = dag[id];
  if (node.op == Op::divide) return dag.argument(id, 1);
  const bool has_negative_exponent = node.op == Op::power ? node.payload < 0
                                     : node.op == Op::pow && dag.is_exact(dag.argument(id, 1))
                                         ? dag.enclosure(dag.argument(id, 1)).upper < 0
                                         : false;
  return has_negative_exponent ? std::optional(dag.argument(id, 0)) : std::nullopt;
}

}  // namespace

ExactPoles::ExactPoles(const model::Model& model, double eq_tolerance)
    : model_(model),
      dag_(model.dag),
      tolerance_(-eq_tolerance, eq_tolerance),
      evaluator_(model),
      budget_(kFruitlessExpansions) {
  std::vector<ExprId> roots;
  for (const model::Constraint& constraint : model.constraints) {
    if (is_comparison(dag_[constraint.condition].op))
      roots.insert(roots.end(), {dag_.argument(constraint.condition, 0), dag_.argument(constraint.condition, 1)});
  }
  if (model.objective) roots.push_back(model.objective->expr);
  nodes_ = nodes_below(dag_, roots);
  if (std::ranges::none_of(nodes_, [&](ExprId id) { return divisor_of(dag_, id).has_value(); })) budget_ = 0;
}

Interval ExactPoles::range_of(ExprId id) const { return Interval(evaluator_.range(id).value_or(Range{})); }

/// Below each divisor that may vanish: the root of each linear part, each other sum itself, and the simplest fractions.
auto ExactPoles::find_pivots() const -> std::vector<Pivot> {
  std::vector<ExprId> divisors;
  for (const ExprId id : nodes_) {
    if (const auto divisor = divisor_of(dag_, id); divisor && range_of(*divisor).contains_zero())
      divisors.push_back(*divisor);
  }
  std::vector<Pivot> pivots;
  const auto offer = [&](Pivot pivot) {
    if (pivots.size() < kMostPivots && std::ranges::find(pivots, pivot) == pivots.end())
      pivots.push_back(std::move(pivot));
  };
  const std::vector<ExprId> below = nodes_below(dag_, divisors);
  for (const ExprId id : below) {
    if (dag_[id].op != Op::add || !range_of(id).contains_zero() || pivots.size() == kMostPivots) continue;
    const presolve::LinearForm form = presolve::linear_form(dag_, id);
    const bool is_shift = form.entries.size() == 1 && form.entries[0].coefficient != 0;
    offer(is_shift ? Pivot{form.entries[0].expr, -form.constant / form.entries[0].coefficient} : Pivot{id, 0});
  }
  for (const ExprId id : below) {
    if (dag_[id].op == Op::variable && range_of(id).is_bounded()) offer({id, model::simplest_in(range_of(id).range())});
  }
  return pivots;
}

std::int64_t ExactPoles::common_denominator() const {
  std::int64_t common = 1;
  for (const ExprId id : nodes_) {
    const bool is_power = dag_[id].op == Op::pow && dag_.is_exact(dag_.argument(id, 1));
    if ((!is_power && dag_[id].op != Op::sqrt) || !range_of(dag_.argument(id, 0)).contains_zero()) continue;
    const mpz_class denominator = is_power ? mpz_class(exact_value(dag_, dag_.argument(id, 1)).get_den()) : 2;
    if (denominator <= kHighestRoot && std::lcm(common, denominator.get_si()) <= kHighestRoot)
      common = std::lcm(common, denominator.get_si());
  }
  return common;
}

std::optional<Laurent> ExactPoles::fractional_power(const Laurent& base, const mpq_class& exponent) const {
  const mpq_class order = exponent * static_cast<long>(base.order);
  if (order.get_den() != 1 || abs(order) > 100'000) return std::nullopt;
  std::optional<Laurent> power = arithmetic_.apply({.code = Code::pow}, {0, base.coefficients},
                                                   Laurent::constant(Interval(model::enclose(exponent))));
  if (power) power->order += order.get_num().get_si();
  return power;
}

std::optional<Laurent> ExactPoles::series_of(ExprId id) const {
  const model::Node& node = dag_[id];
  const std::span<const ExprId> arguments = dag_.arguments(id);
  const auto operand = [&](ExprId argument) {
    return series_[argument].value_or(Laurent::constant(range_of(argument)));
  };
  const Laurent a = operand(arguments.front()), b = operand(arguments.back());
  switch (node.op) {
    case Op::add:
    case Op::neg: {
      Laurent sum;
      for (const ExprId term : arguments)
        sum = arithmetic_.add(sum, operand(term), Interval(node.op == Op::add ? 1 : -1));
      return sum;
    }
    case Op::mul:
      return arithmetic_.multiply(a, b);
    case Op::divide:
      return arithmetic_.apply({.code = Code::divide}, a, b);
    case Op::power:
      return arithmetic_.apply({.code = Code::power, .exponent = node.payload}, a, a);
    case Op::pow:
      if (dag_.is_exact(arguments[1])) return fractional_power(a, exact_value(dag_, arguments[1]));
      return arithmetic_.apply({.code = Code::pow}, a, b);
    default:
      return model::is_unary(node.op) ? arithmetic_.apply({.code = Code::unary, .op = node.op}, a, a) : std::nullopt;
  }
}

ExprId ExactPoles::formula_of(ExprId id) try {
  const model::Node& node = dag_[id];
  if (dag_.is_exact(id)) return formulas_.rational(model::Rational(exact_value(dag_, id)));
  if (node.arity == 0 || node.type != model::Type::real || node.op >= Op::select) return formulas_.uncertain({});
  std::vector<ExprId> arguments;
  for (const ExprId argument : dag_.arguments(id)) arguments.push_back(at_centre_[argument]);
  return formulas_.make(node.op, arguments, node.payload);
} catch (const std::overflow_error&) {
  return formulas_.uncertain({});
}

/// The constant term of an operation is the operation on its operands' constant terms, unless one of them has a pole or
/// the operation itself is singular. There it counts as a new unknown.
void ExactPoles::expand(ExprId id) {
  const std::span<const ExprId> arguments = dag_.arguments(id);
  const auto order_of = [&](ExprId each) { return series_[each] ? series_[each]->order : 0; };
  if (std::ranges::none_of(arguments, [&](ExprId argument) { return series_[argument].has_value(); })) {
    at_centre_[id] = formula_of(id);
    return;
  }
  std::optional<Laurent>& series = series_[id] = series_of(id);
  const std::optional<ExprId> divisor = divisor_of(dag_, id);
  const bool divides_by_zero = divisor && order_of(*divisor) > 0;
  is_singular_ = is_singular_ || divides_by_zero;
  const bool has_pole =
      order_of(id) < 0 || std::ranges::any_of(arguments, [&](ExprId each) { return order_of(each) < 0; });
  at_centre_[id] = !series || divides_by_zero || has_pole ? formulas_.uncertain({}) : formula_of(id);
  if (!series || series->order != 0) return;
  Interval& constant = series->coefficients[0];
  if (formulas_.is_exact(at_centre_[id])) {
    constant = Interval(formulas_.enclosure(at_centre_[id]));
  } else if (dag_[id].op == Op::add && constant.contains_zero()) {
    const presolve::LinearForm form = presolve::linear_form(formulas_, at_centre_[id]);
    const auto cancels = [](const presolve::LinearForm::Entry& entry) { return entry.coefficient == 0; };
    if (form.constant == 0 && std::ranges::all_of(form.entries, cancels)) constant = Interval();
  }
  series = arithmetic_.add({}, *series);  // which drops leading zeros
}

double ExactPoles::bound_from_series() const {
  const auto whole = [&](ExprId id) { return series_[id].value_or(Laurent::constant(range_of(id))); };
  for (const model::Constraint& constraint : model_.constraints) {
    const Op op = dag_[constraint.condition].op;
    if (!is_comparison(op) || op == Op::ne) continue;
    const std::span<const ExprId> sides = dag_.arguments(constraint.condition);
    const Interval difference = arithmetic_.range(arithmetic_.add(whole(sides[0]), whole(sides[1]), Interval(-1)));
    if (difference.is_empty()) continue;
    if (op == Op::eq ? !difference.intersects(tolerance_) : difference.lower() > 0) return kInfinity;
  }
  if (!model_.objective) return -kInfinity;
  const Interval objective = arithmetic_.range(whole(model_.objective->expr));
  return objective.is_empty() ? -kInfinity : model_.objective->maximize ? -objective.upper() : objective.lower();
}

double ExactPoles::bound_beside(const Pivot& pivot, double sign, std::int64_t degree) {
  const Interval centre(model::enclose(pivot.centre));
  const double reach = (sign * (range_of(pivot.node) - centre)).upper();
  if (!(reach > 0)) return kInfinity;
  // The series must hold all the way down to the centre, or their constant terms would not be the values there.
  const Interval distance(0, reach);
  arithmetic_ = LaurentArithmetic(degree == 1 ? distance : pow(distance, 1 / Interval::of_integer(degree)));
  series_.assign(dag_.size(), std::nullopt);
  at_centre_.resize(dag_.size());
  formulas_ = model::Dag();
  budget_ -= std::ssize(nodes_);
  for (const ExprId id : nodes_) {
    if (id != pivot.node) {
      expand(id);
      continue;
    }
    series_[id] = arithmetic_.add(Laurent::constant(centre), {degree, {Interval(sign)}});
    at_centre_[id] = formulas_.rational(model::Rational(pivot.centre));
  }
  return bound_from_series();
}

double ExactPoles::least_objective(const Box& box) {
  if (budget_ <= 0) return -kInfinity;
  const std::int64_t before = budget_;
  budget_ -= static_cast<std::int64_t>(dag_.size() / 4 + 1);
  model::Solution ranges;
  for (std::size_t id = 0; id < model_.variables.size(); ++id) ranges.reals.push_back(box[id].range());
  evaluator_.load(ranges);
  double best = -kInfinity;
  const std::int64_t degree = common_denominator();
  for (const Pivot& pivot : find_pivots()) {
    is_singular_ = false;
    const double bound = std::min(bound_beside(pivot, -1, degree), bound_beside(pivot, 1, degree));
    if (is_singular_) best = std::max(best, bound);
    if (best == kInfinity || budget_ <= 0) break;
  }
  if (best == kInfinity) budget_ = before;
  return best;
}

}  // namespace subdef::numeric
