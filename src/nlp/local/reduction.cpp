#include "nlp/local/reduction.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/operations.hpp"

namespace subdef::nlp {
namespace {

using interval::kInfinity;
using numeric::Code;
using numeric::Step;
using numeric::Term;

/// A band narrower than this, as an equation with a tolerance makes, is held at its centre. A wider one is worth using
/// for the objective's sake, though it costs iterations.
constexpr double kNarrowBand = 5e-8;

bool is_narrow(Interval band) { return band.is_bounded() && band.width() <= kNarrowBand + 1e-12 * band.mag(); }

double push_of(const LocalOptions& options) { return options.warm ? 1e-4 : 1e-2; }

/// The start, moved off the ends of a range.
double pushed_inside(double x, Interval range, double push) {
  const auto margin = [&](double end) { return push * std::min(std::max(1.0, std::fabs(end)), range.width()); };
  if (range.upper() < kInfinity) x = std::min(x, range.upper() - margin(range.upper()));
  return range.lower() > -kInfinity ? std::max(x, range.lower() + margin(range.lower())) : x;
}

}  // namespace

Reduction::Reduction(const numeric::Tape& tape) : tape_(tape), hc4_(tape), initial_(tape.initial_box()) {
  for (const numeric::Row& row : tape.rows) {
    const bool narrow = is_narrow(row.outer);
    aims_.push_back(narrow ? Interval(row.outer.mid()) : row.outer);
    has_narrow_bands_ = has_narrow_bands_ || (narrow && row.kind == numeric::Row::Kind::band);
  }
  if (tape.objective != numeric::kNoSlot) find_definition();
  find_slacks();
}

void Reduction::find_slacks() {
  std::vector<int> uses(tape_.size());
  for (Slot slot = 0; slot < tape_.size(); ++slot) {
    const bool is_goal = slot == tape_.objective || (definition_ && slot == tape_.rows[definition_->row].slot);
    if (!is_goal) tape_.for_each_operand(tape_.steps[slot], [&](Slot operand) { ++uses[operand]; });
  }
  for (Slot input = 0; input < tape_.inputs.size(); ++input) is_slack_.push_back(uses[input] == 1);
}

/// A start seldom has good values for the variables that only take up a row's residual.
void Reduction::fit_slacks(double push, Program& program) {
  for (std::size_t row = 0; row < tape_.rows.size(); ++row) {
    const Step& step = tape_.steps[tape_.rows[row].slot];
    if (step.code != Code::sum || (definition_ && row == definition_->row)) continue;
    double& value = values_[tape_.rows[row].slot];
    for (const Term& term : tape_.terms_of(step)) {
      if (term.slot >= is_slack_.size() || !is_slack_[term.slot] || dependences_[term.slot].input == kConstant)
        continue;
      const double move = (std::clamp(value, aims_[row].lower(), aims_[row].upper()) - value) / term.coefficient.mid();
      if (!std::isfinite(move)) continue;
      const double fitted = pushed_inside(values_[term.slot] + move, implied_[term.slot], push);
      value += term.coefficient.mid() * (fitted - values_[term.slot]);
      program.variables[dependences_[term.slot].input].start = values_[term.slot] = fitted;
    }
  }
}

void Reduction::find_definition() {
  const Step& goal = tape_.steps[tape_.objective];
  const bool is_multiple = goal.code == Code::sum && goal.b == goal.a + 1;
  const Slot input = is_multiple ? tape_.terms[goal.a].slot : tape_.objective;
  if (input >= tape_.inputs.size()) return;
  std::vector<int> uses(tape_.size());
  for (const Step& step : tape_.steps) tape_.for_each_operand(step, [&](Slot operand) { ++uses[operand]; });
  for (const numeric::Row& row : tape_.rows) ++uses[row.slot];
  if (uses[input] != 1 + is_multiple || (is_multiple && uses[tape_.objective] > 0)) return;
  const double cost = is_multiple ? tape_.terms[goal.a].coefficient.mid() : 1;
  for (std::size_t row = 0; row < tape_.rows.size(); ++row) {
    const Step& step = tape_.steps[tape_.rows[row].slot];
    if (step.code != Code::sum || uses[tape_.rows[row].slot] > 1) continue;
    for (const Term& term : tape_.terms_of(step)) {
      if (term.slot != input || term.coefficient.contains_zero()) continue;
      const double slope = term.coefficient.mid(), side = cost * slope > 0 ? aims_[row].lower() : aims_[row].upper();
      if (std::isfinite(side)) definition_ = {input, row, slope, cost, side};
    }
  }
}

bool Reduction::contract(bool centred) {
  implied_ = initial_;
  std::copy_n(bounds_.begin(), tape_.inputs.size(), implied_.begin());
  for (std::size_t i = 0; i < tape_.rows.size(); ++i) {
    const numeric::Row& row = tape_.rows[i];
    Interval range = row.outer;
    if (centred && row.kind == numeric::Row::Kind::band && aims_[i].is_point())
      range = aims_[i] + 0x1p-50 * row.outer.mag() * Interval(-1, 1);
    implied_[row.slot] = intersect(implied_[row.slot], range);
  }
  return hc4_.contract(implied_);
}

bool Reduction::propagate(std::span<const Interval> bounds) {
  const interval::RoundUp rounding;
  bounds_.resize(tape_.size());
  for (Slot input = 0; input < tape_.inputs.size(); ++input) {
    const Interval within = intersect(bounds[input], tape_.inputs[input].outer);
    bounds_[input] = within.is_empty() ? bounds[input] : within;
    if (within.is_empty()) return false;
  }
  if (!(has_narrow_bands_ && contract(true)) && !contract(false)) return false;
  // The ranges of the steps tell which rows hold anyway.
  const numeric::Box given(bounds_.begin(), bounds_.begin() + tape_.inputs.size());
  for (Slot input = 0; input < given.size(); ++input) {
    if (is_fixed(input)) bounds_[input] = implied_[input];
    if (definition_ && definition_->input == input) bounds_[input] = Interval::entire();
  }
  tape_.evaluate(bounds_);
  std::copy(given.begin(), given.end(), bounds_.begin());
  work_ += 3 * tape_.weight();
  return true;
}

bool Reduction::is_fixed(Slot input) const {
  const Interval range = implied_[input];
  const double unit = std::max(range.mag(), std::clamp(tape_.inputs[input].outer.width(), 1e-4, 1.0));
  return range.is_bounded() && range.width() <= 1e-9 * unit;
}

void Reduction::place_inputs(std::span<const double> start, const LocalOptions& options, Program& program) {
  for (Slot input = 0; input < tape_.inputs.size(); ++input) {
    const Interval range = implied_[input], given = bounds_[input];
    dependences_[input] = {};
    if (substitutes_ && input == definition_->input) {
      values_[input] = 0;
    } else if (is_fixed(input)) {
      values_[input] = range.mid();
      for (const double round : {given.lower(), given.upper(), std::round(range.mid())}) {
        if (range.contains(round)) values_[input] = round;
      }
    } else {
      const double guess = std::isfinite(start[input]) ? start[input] : 0;
      values_[input] = pushed_inside(guess, range, push_of(options));
      dependences_[input] = {static_cast<int>(inputs_.size()), 1};
      nodes_[input] = program.functions.add_variable();
      inputs_.push_back(input);
      program.variables.push_back({given.lower(), given.upper(), values_[input]});
    }
  }
  below_.assign(inputs_.size(), {});
  above_.assign(inputs_.size(), {});
}

bool Reduction::evaluate() {
  work_ += 2 * tape_.weight();
  bool defined = true;
  for (Slot slot = tape_.inputs.size(); slot < tape_.size(); ++slot) {
    const Step& step = tape_.steps[slot];
    if (step.code == Code::sum) {
      values_[slot] = step.p.mid();
      for (const Term& term : tape_.terms_of(step)) values_[slot] += term.coefficient.mid() * values_[term.slot];
    } else {
      values_[slot] = differentiate_step(step, values_[step.a], values_[step.b], 0).value;
    }
    defined = defined && std::isfinite(values_[slot]);
  }
  return defined;
}

void Reduction::find_dependences() {
  for (Slot slot = tape_.inputs.size(); slot < tape_.size(); ++slot) {
    const Step& step = tape_.steps[slot];
    Dependence whole;
    const auto add = [&](Slot operand, double factor) {
      const Dependence part = dependences_[operand];
      if (part.input == kConstant || factor == 0) return;
      whole.input = whole.input == kConstant || whole.input == part.input ? part.input : kGeneral;
      whole.slope += factor * part.slope;
    };
    const auto is_constant = [&](Slot operand) { return dependences_[operand].input == kConstant; };
    if (step.code == Code::sum) {
      for (const Term& term : tape_.terms_of(step)) add(term.slot, term.coefficient.mid());
    } else if (step.code == Code::mul && (is_constant(step.a) || is_constant(step.b))) {
      add(step.a, values_[step.b]);
      add(step.b, values_[step.a]);
    } else if (step.code == Code::divide && is_constant(step.b)) {
      add(step.a, 1 / values_[step.b]);
    } else if (!is_constant(step.a) || (step.is_binary() && !is_constant(step.b))) {
      whole.input = kGeneral;
    }
    dependences_[slot] = whole;
  }
}

void Reduction::tighten(std::size_t row, Interval range, Program& program) {
  const Slot slot = tape_.rows[row].slot;
  const auto [index, slope] = dependences_[slot];
  Program::Variable& variable = program.variables[index];
  const double offset = values_[slot] - slope * variable.start;
  const double first = (range.lower() - offset) / slope, second = (range.upper() - offset) / slope;
  if (std::min(first, second) > variable.lower) {
    variable.lower = std::min(first, second);
    below_[index] = {static_cast<int>(row), slope};
  }
  if (std::max(first, second) < variable.upper) {
    variable.upper = std::max(first, second);
    above_[index] = {static_cast<int>(row), slope};
  }
}

void Reduction::choose_rows(Program& program) {
  for (std::size_t row = 0; row < tape_.rows.size(); ++row) {
    const Slot slot = tape_.rows[row].slot;
    const Dependence dependence = dependences_[slot];
    if (dependence.input == kConstant || (substitutes_ && row == definition_->row)) continue;
    if (aims_[row].contains(bounds_[slot])) continue;
    if (dependence.input == kGeneral || aims_[row].is_point()) {
      kept_.push_back(row);
      needed_[slot] = true;
    } else if (dependence.slope != 0) {
      tighten(row, aims_[row], program);
    }
  }
  for (Program::Variable& variable : program.variables) {
    const bool is_inside = variable.lower < variable.start && variable.start < variable.upper;
    if (!is_inside && variable.lower < variable.upper)
      variable.start = pushed_inside(variable.start, {variable.lower, variable.upper}, 1e-2);
    // Rounding must not cost the start its place inside.
    const double spare = 1e-14 + 1e-13 * std::fabs(variable.start);
    variable.lower = std::min(variable.lower, variable.start - spare);
    variable.upper = std::max(variable.upper, variable.start + spare);
  }
}

bool Reduction::build(std::span<const double> start, const LocalOptions& options, bool substitute, Program& program) {
  substitutes_ = substitute;
  program.functions.clear();
  program.variables.clear();
  program.rows.clear();
  inputs_.clear();
  kept_.clear();
  values_.resize(tape_.size());
  dependences_.resize(tape_.size());
  nodes_.assign(tape_.size(), -1);
  lifted_.assign(tape_.size(), -1);
  needed_.assign(tape_.size(), false);
  place_inputs(start, options, program);
  if (!evaluate()) return false;
  if (1 && std::ranges::find(is_slack_, true) != is_slack_.end()) {
    fit_slacks(push_of(options), program);
    if (!evaluate()) return false;
  }
  find_dependences();
  choose_rows(program);
  if (tape_.objective != numeric::kNoSlot) needed_[tape_.objective] = true;
  if (substitute) needed_[tape_.rows[definition_->row].slot] = true;
  for (Slot slot = tape_.size(); slot-- > tape_.inputs.size();) {
    const Step& step = tape_.steps[slot];
    // A step that no row needs must still be defined.
    needed_[slot] = dependences_[slot].input != kConstant && (needed_[slot] || numeric::is_partial(step));
    if (needed_[slot]) tape_.for_each_operand(step, [&](Slot operand) { needed_[operand] = true; });
  }
  for (Slot slot = tape_.inputs.size(); slot < tape_.size(); ++slot) {
    if (needed_[slot]) translate(slot, program);
  }
  for (const std::size_t row : kept_) {
    const Interval aim = aims_[row], range = bounds_[tape_.rows[row].slot];
    const bool free_below = !aim.is_point() && range.lower() >= aim.lower();
    const bool free_above = !aim.is_point() && range.upper() <= aim.upper();
    program.rows.push_back(
        {nodes_[tape_.rows[row].slot], free_below ? -kInfinity : aim.lower(), free_above ? kInfinity : aim.upper()});
  }
  set_objective(options, program);
  work_ += 4 * tape_.weight();
  return true;
}

}  // namespace subdef::nlp
