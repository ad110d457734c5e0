#include "nlp/proof/enclosure.hpp"

#include <algorithm>

#include "model/exact.hpp"
#include "model/rational.hpp"

namespace subdef::nlp {
namespace {

using lp::Fraction;
using numeric::Slot;
using numeric::Term;

bool holds_exactly(const Constraints::Each& row, const Fraction& difference) {
  if (row.tolerance > 0) return abs(difference) <= Fraction::of_double(row.tolerance);
  return model::comparison_holds(row.op, difference.sign());
}

}  // namespace

Enclosure::Enclosure(Constraints& constraints, const model::Stop& stop)
    : constraints_(constraints),
      tape_(constraints.tape),
      newton_(tape_, constraints.jacobian, stop),
      algebra_(constraints.model.dag, stop) {}

/// The declared end, such as 0.1, that a variable stands for when it is held at the nearest double inside.
std::optional<model::ExprId> Enclosure::exact_end(const Trial& trial, Slot input) const {
  const model::Variable& variable = constraints_.model.variables[input];
  const model::Dag& dag = constraints_.model.dag;
  const numeric::Input& domain = tape_.inputs[input];
  if (trial.roles[input] == Trial::Role::free || variable.type != model::Type::real) return std::nullopt;
  for (const std::optional<model::ExprId>& end : {variable.lower, variable.upper}) {
    if (!end || !dag.is_exact(*end)) continue;
    const Interval range(dag.enclosure(*end));
    if (domain.outer.contains(range) && (domain.fixed || range.contains(trial.point[input]))) return end;
  }
  return std::nullopt;
}

bool Enclosure::enclose_root(const Trial& trial, bool is_degenerate) {
  load_point(tape_, trial.point, box_);
  std::vector<numeric::Newton::Equation> equations;
  std::vector<double> uses(trial.point.size()), weights(trial.point.size());
  for (std::uint32_t row = 0; row < trial.active.size(); ++row) {
    for (const Term& term : constraints_.jacobian.row(row)) ++uses[term.slot];
    if (!trial.active[row]) continue;
    // Of rows that depend on each other, the one left out should be easy to deduce or have room to spare. That order
    // fills the factors in, so it is not used where no dependence is expected.
    const Constraints::Each& each = constraints_.rows[row];
    equations.push_back({row, Interval(), is_degenerate ? 2 * !each.is_linear + (each.op != model::Op::eq) : 0});
  }
  for (Slot input = 0; input < weights.size(); ++input) {
    if (const auto end = exact_end(trial, input)) box_[input] = Interval(constraints_.model.dag.enclosure(*end));
    if (trial.roles[input] != Trial::Role::free || uses[input] == 0) continue;
    // An unknown should have room to move, and be in few rows: a defined variable then costs no elimination.
    const Interval domain = tape_.inputs[input].inner;
    const double x = trial.point[input], room = std::min(x - domain.lower(), domain.upper() - x);
    weights[input] = std::clamp(1e3 * room, 1e-12 * unit_of(x, domain), unit_of(x, domain)) / uses[input];
    if (constraints_.is_nonlinear[input]) weights[input] *= 1e-3;
  }
  newton_.set_equations(std::move(equations));
  newton_.set_weights(weights);
  solved_.assign(trial.active.size(), false);
  unknown_.assign(weights.size(), false);
  if (newton_.enclose_root(box_)) {
    for (const numeric::Newton::Equation& equation : newton_.solved()) solved_[equation.row] = true;
    for (Slot input = 0; input < weights.size(); ++input)
      unknown_[input] = weights[input] > 0 && !box_[input].is_point();
  }
  work_ += 3 * constraints_.jacobian.value_cost();
  return tape_.evaluate(box_);
}

void Enclosure::find_doubts() {
  doubtful_rows_.clear();
  doubtful_inputs_.clear();
  for (std::size_t row = 0; row < solved_.size(); ++row) {
    if (!solved_[row] && !constraints_.rows[row].holds_on(constraints_.difference(box_, row)))
      doubtful_rows_.push_back(row);
  }
  for (Slot input = 0; input < unknown_.size(); ++input) {
    if (unknown_[input] && !tape_.inputs[input].inner.contains(box_[input])) doubtful_inputs_.push_back(input);
  }
}

/// Leaves out, in turn, each solved row that only defines a variable on which nothing in doubt depends.
std::vector<model::ExprId> Enclosure::useful_equations() {
  const numeric::Jacobian& jacobian = constraints_.jacobian;
  std::vector<std::size_t> uses(unknown_.size()), sum_of_rows(unknown_.size());
  const auto count = [&](std::size_t row, std::size_t times) {
    for (const Term& term : jacobian.row(row)) uses[term.slot] += times, sum_of_rows[term.slot] += row;
  };
  for (std::size_t row = 0; row < solved_.size(); ++row) {
    if (solved_[row]) count(row, 1);
  }
  for (const std::size_t row : doubtful_rows_) count(row, 2);
  for (const model::VarId input : doubtful_inputs_) uses[input] += 2;
  std::vector<Slot> pending;
  for (Slot input = 0; input < uses.size(); ++input) pending.push_back(input);
  std::vector<bool> useful = solved_;
  while (!pending.empty()) {
    const Slot input = pending.back();
    pending.pop_back();
    if (!unknown_[input] || uses[input] != 1) continue;
    const std::size_t row = sum_of_rows[input];
    useful[row] = false;
    for (const Term& term : jacobian.row(row)) {
      sum_of_rows[term.slot] -= row;
      if (--uses[term.slot] == 1) pending.push_back(term.slot);
    }
  }
  std::vector<model::ExprId> equations;
  for (std::size_t row = 0; row < useful.size(); ++row) {
    if (useful[row]) equations.push_back(constraints_.rows[row].condition);
  }
  return equations;
}

ExactAlgebra::Values Enclosure::exact_values(const Trial& trial) const {
  ExactAlgebra::Values values(unknown_.size());
  for (Slot input = 0; input < values.size(); ++input) {
    if (box_[input].is_point()) {
      values[input] = Fraction::of_double(box_[input].upper());
    } else if (const auto end = exact_end(trial, input)) {
      values[input] = Fraction(model::exact_value(constraints_.model.dag, *end));
    }
  }
  return values;
}

bool Enclosure::is_in_domain(Slot input, const Fraction& value) const {
  const Interval range(value.enclosure());
  const numeric::Input& domain = tape_.inputs[input];
  const model::Variable& variable = constraints_.model.variables[input];
  const model::Dag& dag = constraints_.model.dag;
  const auto against = [&](std::optional<model::ExprId> end) {
    return end && dag.is_exact(*end) ? std::optional(compare(value, Fraction(model::exact_value(dag, *end))))
                                     : std::nullopt;
  };
  return domain.outer.contains(range) &&
         (range.lower() >= domain.inner.lower() || against(variable.lower).value_or(-1) >= 0) &&
         (range.upper() <= domain.inner.upper() || against(variable.upper).value_or(1) <= 0);
}

void Enclosure::settle_doubts(const Trial& trial) {
  ExactAlgebra::Values known = exact_values(trial);
  std::vector<model::ExprId> questions;
  for (const std::size_t row : doubtful_rows_) questions.push_back(constraints_.rows[row].condition);
  const ExactAlgebra::Values answers = algebra_.deduce(useful_equations(), questions, doubtful_inputs_, known);
  for (Slot input = 0; input < known.size(); ++input) {
    if (unknown_[input] && known[input]) box_[input] = Interval(known[input]->enclosure());
  }
  tape_.evaluate(box_);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < answers.size(); ++i) {
    const std::size_t row = doubtful_rows_[i];
    const Constraints::Each& each = constraints_.rows[row];
    if (!(answers[i] ? holds_exactly(each, *answers[i]) : each.holds_on(constraints_.difference(box_, row))))
      doubtful_rows_[kept++] = row;
  }
  doubtful_rows_.resize(kept);
  std::erase_if(doubtful_inputs_,
                [&](model::VarId input) { return known[input] && is_in_domain(input, *known[input]); });
}

/// Frees the held variable that can do most for an equation that surely fails.
bool Enclosure::release_one(std::size_t row, Trial& trial) const {
  const Interval difference = constraints_.difference(box_, row);
  const Term* best = nullptr;
  for (const Term& term : constraints_.jacobian.row(row)) {
    const Interval domain = tape_.inputs[term.slot].inner, move = -difference / term.coefficient;
    if (trial.roles[term.slot] != Trial::Role::held || !move.is_bounded() || move.contains_zero()) continue;
    const bool has_room = trial.point[term.slot] != (move.lower() > 0 ? domain.upper() : domain.lower());
    if (has_room && (best == nullptr || term.coefficient.mag() > best->coefficient.mag())) best = &term;
  }
  if (best != nullptr) trial.roles[best->slot] = Trial::Role::free;
  return best != nullptr;
}

/// Makes active or holds whatever could not be shown to hold. Returns whether it changed anything.
bool Enclosure::revise(Trial& trial) const {
  bool changed = !doubtful_inputs_.empty();
  for (const model::VarId input : doubtful_inputs_) {
    const Interval domain = tape_.inputs[input].inner;
    trial.point[input] = box_[input].lower() < domain.lower() ? domain.lower() : domain.upper();
    trial.roles[input] = Trial::Role::held;
  }
  for (const std::size_t row : doubtful_rows_) {
    const model::Op op = constraints_.rows[row].op;
    if (trial.active[row]) {
      changed = release_one(row, trial) || changed;
    } else if (op == model::Op::le || op == model::Op::eq) {
      changed = trial.active[row] = true;
    }
  }
  return changed;
}

bool Enclosure::run(Trial& trial, double cancelled, int revisions) {
  newton_.set_cancelled(cancelled);
  for (int revision = 0; revision <= revisions && enclose_root(trial, revisions > 0); ++revision) {
    find_doubts();
    if (!doubtful_rows_.empty() || !doubtful_inputs_.empty()) settle_doubts(trial);
    if (doubtful_rows_.empty() && doubtful_inputs_.empty()) return true;
    if (!revise(trial)) break;
  }
  return false;
}

}  // namespace subdef::nlp
