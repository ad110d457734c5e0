#include "nlp/proof/correction.hpp"

#include <algorithm>

#include "lp/simplex.hpp"

namespace subdef::nlp {
namespace {

using interval::kInfinity;
using numeric::Slot;
using numeric::Term;

constexpr int kMostCorrectionRounds = 10;
constexpr double kRoundoff = 0x1p-53;
/// Rows and bounds that are so many times farther than the violation is large are left out of a round.
constexpr double kFar = 1e4;
/// Against 1 for moving a free variable. Rows at their limits are easier to prove than variables near their ends.
constexpr double kWaiverCost = 3e2, kReleaseCost = 1e5;
/// Rows that depend on each other disagree in the second order. Then a round leaves this part of the violation.
constexpr double kLeftOver = 1e-3;

double near_or_infinite(double x) { return std::fabs(x) < kFar ? x : std::copysign(kInfinity, x); }

}  // namespace

auto Correction::need_of(std::size_t row, const Trial& trial, double margin) const -> Need {
  const Constraints::Each& each = constraints_.rows[row];
  const Interval difference = constraints_.difference(constraints_.jacobian.values(), row);
  const double value = difference.mid();
  const bool is_strict = each.op == model::Op::lt || each.op == model::Op::ne;
  Need need{-each.tolerance - value, each.tolerance - value};
  double size = 0;
  for (const Term& term : constraints_.jacobian.row(row)) {
    if (units_[term.slot] == 0) continue;
    const double slope = term.coefficient.mag(), unit = units_[term.slot];
    const bool may_leave_zero = is_strict || trial.roles[term.slot] == Trial::Role::free;
    size += slope * std::max(std::fabs(trial.point[term.slot]), may_leave_zero ? 1e-3 * unit : 0);
    need.norm = std::max(need.norm, slope * unit);
  }
  need.noise = difference.width() + kRoundoff * size;
  if (each.op == model::Op::eq) {
    need.is_equation = each.tolerance <= 8 * need.noise;
    if (need.is_equation) need.least = need.most = -value;
    need.margin = need.is_equation ? 0 : std::min(margin * need.noise, 0.5 * each.tolerance);
    return need;
  }
  if (each.op == model::Op::ne && value >= 0) {
    need.most = kInfinity;
  } else {
    need.least = -kInfinity;
  }
  need.margin = waived_[row] ? 0 : margin * need.noise;
  return need;
}

/// Returns false if something is undefined, or a row fails that nothing can move.
bool Correction::measure(const Trial& trial, double margin) {
  numeric::Jacobian& jacobian = constraints_.jacobian;
  load_point(constraints_.tape, trial.point, box_);
  work_ += 2 * jacobian.cost();
  if (!jacobian.evaluate(box_)) return false;
  units_.resize(trial.point.size());
  for (Slot input = 0; input < units_.size(); ++input) {
    const bool is_fixed = trial.roles[input] == Trial::Role::fixed;
    units_[input] = is_fixed ? 0 : unit_of(trial.point[input], constraints_.tape.inputs[input].inner);
  }
  for (std::size_t row = 0; row < constraints_.rows.size(); ++row) {
    for (const Term& term : jacobian.row(row)) {
      if (!(term.coefficient.mag() < 1e100)) units_[term.slot] = 0;
    }
  }
  needs_.clear();
  for (std::size_t row = 0; row < constraints_.rows.size(); ++row) {
    const Need& need = needs_.emplace_back(need_of(row, trial, margin));
    if (!std::isfinite(need.noise) || (need.norm == 0 && std::max(need.least, -need.most) > need.noise)) return false;
  }
  return true;
}

/// The greatest relative change that a row needs; 0 if all are content.
double Correction::reach() const {
  double reach = 0;
  for (const Need& need : needs_) {
    const double allowed = need.margin > 0 ? 0.4 * need.margin : 8 * need.noise;
    if (need.norm > 0 && need.shortfall() > allowed) reach = std::max(reach, need.shortfall() / need.norm);
  }
  return reach;
}

/// Each variable of a near row gets a column for going up and one for going down.
void Correction::add_moves(const Trial& trial, double reach, lp::Program& program) {
  columns_.assign(units_.size(), -1);
  for (const std::size_t row : near_) {
    for (const Term& term : constraints_.jacobian.row(row)) {
      const Slot input = term.slot;
      if (units_[input] == 0 || columns_[input] >= 0) continue;
      const Interval domain = constraints_.tape.inputs[input].inner;
      const double x = trial.point[input], step = reach * units_[input];
      const double cost = trial.roles[input] == Trial::Role::held ? kReleaseCost : 1;
      columns_[input] = program.add_column(0, near_or_infinite((domain.upper() - x) / step), cost);
      program.add_column(0, near_or_infinite((x - domain.lower()) / step), cost);
    }
  }
}

void Correction::add_rows(double reach, lp::Program& program) {
  waivers_.clear();
  for (const std::size_t row : near_) {
    const double size = needs_[row].margin / (reach * needs_[row].norm);
    if (constraints_.rows[row].op == model::Op::le && size > 0)
      waivers_.push_back({row, program.add_column(0, size, kWaiverCost), size});
  }
  std::vector<lp::Entry<double>> entries;
  auto waiver = waivers_.begin();
  for (const std::size_t row : near_) {
    const Need& need = needs_[row];
    entries.clear();
    for (const Term& term : constraints_.jacobian.row(row)) {
      const double slope = units_[term.slot] == 0 ? 0 : term.coefficient.mid() * units_[term.slot] / need.norm;
      if (std::fabs(slope) < 1e-11) continue;
      entries.push_back({columns_[term.slot], slope});
      entries.push_back({columns_[term.slot] + 1, -slope});
    }
    if (waiver != waivers_.end() && waiver->row == row) entries.push_back({waiver++->column, -1});
    const double spare = need.margin - need.noise, step = reach * need.norm;
    program.add_row(entries, near_or_infinite((need.least + spare) / step),
                    near_or_infinite((need.most - spare) / step));
  }
}

void Correction::apply(const std::vector<double>& values, double reach, Trial& trial) {
  const interval::RoundNearest rounding;
  for (const Waiver& waiver : waivers_) {
    if (waiver.size > 1e-5 && values[waiver.column] > 0.25 * waiver.size) waived_[waiver.row] = true;
  }
  for (Slot input = 0; input < units_.size(); ++input) {
    if (columns_[input] < 0) continue;
    const double change = reach * (values[columns_[input]] - values[columns_[input] + 1]);
    if (std::fabs(change) <= 1e-9 * reach) continue;
    const Interval domain = constraints_.tape.inputs[input].inner;
    double& x = trial.point[input];
    x = std::clamp(x + change * units_[input], domain.lower(), domain.upper());
    trial.roles[input] = Trial::Role::free;
    for (const double end : {domain.lower(), domain.upper()}) {
      if (!(std::fabs(x - end) <= 1e-7 * std::fabs(change) * units_[input] + 4 * kRoundoff * std::fabs(x))) continue;
      x = end;
      trial.roles[input] = Trial::Role::held;
    }
  }
}

bool Correction::move(Trial& trial, double reach) {
  near_.clear();
  for (std::size_t row = 0; row < needs_.size(); ++row) {
    if (needs_[row].norm > 0 && needs_[row].shortfall() > -kFar * reach * needs_[row].norm) near_.push_back(row);
  }
  lp::Program program;
  add_moves(trial, reach, program);
  add_rows(reach, program);
  work_ += 1000 + 20 * program.matrix.size();
  lp::Simplex simplex(std::move(program));
  simplex.set_tolerance(1e-9);
  const lp::Limits limits = {.stop = &stop_, .iterations = 100 + 5 * near_.size()};
  lp::Status status = simplex.solve(limits);
  if (status == lp::Status::infeasible || status == lp::Status::failed) {
    const lp::Program& posed = simplex.program();
    for (int row = posed.columns(); row < posed.variables(); ++row)
      simplex.set_bounds(row, posed.lower[row] - kLeftOver, posed.upper[row] + kLeftOver);
    status = simplex.solve(limits);
  }
  work_ += simplex.effort().work;
  if (status == lp::Status::optimal) apply(simplex.values(), reach, trial);
  return status == lp::Status::optimal;
}

bool Correction::run(Trial& trial, double margin) try {
  waived_.assign(constraints_.rows.size(), false);
  for (int round = 0;; ++round) {
    if (!measure(trial, margin)) return false;
    const double needed = reach();
    if (needed == 0) break;
    if (round == kMostCorrectionRounds || !(needed < 1e3) || !move(trial, needed)) return false;
  }
  trial.active.clear();
  for (std::size_t row = 0; row < needs_.size(); ++row) {
    const Need& need = needs_[row];
    const bool is_tight =
        constraints_.rows[row].op == model::Op::le && need.most <= std::max(0.1 * margin, 16.0) * need.noise;
    trial.active.push_back(need.is_equation || is_tight);
  }
  return true;
} catch (const model::Interrupted&) {
  return false;
}

}  // namespace subdef::nlp
