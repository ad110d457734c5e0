#include "nlp/proof/trial.hpp"

#include <algorithm>

#include "numeric/difference_tape.hpp"

namespace subdef::nlp {
namespace {

std::vector<model::ExprId> comparisons_of(const model::Model& model) {
  std::vector<model::ExprId> comparisons;
  for (const model::Constraint& constraint : model.constraints) {
    if (model::is_comparison(model.dag[constraint.condition].op)) comparisons.push_back(constraint.condition);
  }
  std::ranges::sort(comparisons);
  comparisons.erase(std::unique(comparisons.begin(), comparisons.end()), comparisons.end());
  return comparisons;
}

/// By slot: 0 if it is constant once the integers are fixed, 1 if it is then linear, and otherwise more.
std::vector<int> degrees_in_reals(const model::Model& model, const numeric::Tape& tape) {
  std::vector<int> degrees(tape.size());
  for (numeric::Slot slot = 0; slot < tape.size(); ++slot) {
    const numeric::Step& step = tape.steps[slot];
    int& degree = degrees[slot];
    tape.for_each_operand(step, [&](numeric::Slot operand) { degree = std::max(degree, degrees[operand]); });
    if (step.code == numeric::Code::input) {
      degree = model.dag[tape.inputs[slot].expr].type == model::Type::real && !tape.inputs[slot].fixed;
    } else if (step.code == numeric::Code::mul) {
      degree = std::min(2, degrees[step.a] + degrees[step.b]);
    } else if (step.code != numeric::Code::sum && degree > 0) {
      degree = 2;
    }
  }
  return degrees;
}

/// Of a product it takes the factor that is in more products.
std::vector<bool> cover_nonlinear_terms(const numeric::Tape& tape, const std::vector<int>& degrees) {
  const auto is_product = [&](const numeric::Step& step) {
    return step.code == numeric::Code::mul && degrees[step.a] > 0 && degrees[step.b] > 0;
  };
  std::vector<int> products(tape.size());
  for (const numeric::Step& step : tape.steps) {
    if (is_product(step)) ++products[step.a], ++products[step.b];
  }
  std::vector<bool> covered(tape.size());
  for (numeric::Slot slot = tape.size(); slot-- > 0;) {
    const numeric::Step& step = tape.steps[slot];
    if (covered[slot] || (step.code != numeric::Code::sum && step.code != numeric::Code::mul)) {
      tape.for_each_operand(step, [&](numeric::Slot operand) { covered[operand] = true; });
    } else if (is_product(step) && !covered[step.a] && !covered[step.b]) {
      covered[products[step.a] >= products[step.b] ? step.a : step.b] = true;
    }
  }
  return covered;
}

}  // namespace

bool Constraints::Each::holds_on(Interval difference) const {
  if (difference.is_empty()) return false;
  switch (op) {
    case model::Op::eq:
      return difference.mag() <= tolerance;
    case model::Op::le:
      return difference.upper() <= 0;
    case model::Op::lt:
      return difference.upper() < 0;
    default:
      return !difference.contains_zero();
  }
}

Constraints::Constraints(const model::Model& of, double eq_tolerance)
    : model(of), tape(numeric::difference_tape(of, comparisons_of(of), nullptr)), jacobian(tape) {
  const model::Dag& dag = model.dag;
  const std::vector<int> degrees = degrees_in_reals(model, tape);
  is_nonlinear = cover_nonlinear_terms(tape, degrees);
  for (const model::ExprId condition : comparisons_of(model)) {
    const auto is_real = [&](model::ExprId side) { return dag[side].type == model::Type::real; };
    const bool is_loose = dag[condition].op == model::Op::eq && std::ranges::any_of(dag.arguments(condition), is_real);
    rows.push_back(
        {condition, dag[condition].op, is_loose ? eq_tolerance : 0, degrees[tape.rows[rows.size()].slot] < 2});
  }
}

void load_point(const numeric::Tape& tape, const Point& point, numeric::Box& box) {
  box.resize(tape.size());
  for (numeric::Slot input = 0; input < point.size(); ++input)
    box[input] = tape.inputs[input].fixed ? tape.inputs[input].outer : Interval(point[input]);
}

}  // namespace subdef::nlp
