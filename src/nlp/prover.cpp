#include "nlp/prover.hpp"

#include <algorithm>

#include "model/evaluate.hpp"
#include "nlp/proof/correction.hpp"
#include "nlp/proof/enclosure.hpp"

namespace subdef::nlp {
namespace {

using interval::kInfinity;
using numeric::Box;
using numeric::Slot;

struct Attempt {
  double snap;       ///< a variable that is relatively so near to an end of its domain, or to zero, goes there
  double margin;     ///< of inequalities, in multiples of their rounding errors
  double cancelled;  ///< rows count as dependent if they cancel down to this part of their terms
};
/// An interior point method stays clear of the bounds that are active, and most proofs are easiest right at them.
constexpr Attempt kAttempts[] = {
    {1e-7, 1e4, 1e-9}, {1e-7, 0, 1e-9}, {1e-10, 1e4, 1e-9}, {1e-5, 1e6, 1e-7}, {0, 1e6, 1e-13}};
constexpr int kMostRevisions = 3;
/// A proof that costs the objective more than this, relatively, is tried again from other points.
constexpr double kNegligibleLoss = 2e-8;
/// Doubles count whole numbers up to here.
constexpr double kLargestWhole = 0x1p53;

}  // namespace

struct Prover::State {
  /// The stages that are only built once a point is not its own proof.
  struct Stages {
    Stages(const model::Model& model, double eq_tolerance, const model::Stop& stop)
        : constraints(model, eq_tolerance), correction(constraints, stop), enclosure(constraints, stop) {}

    Constraints constraints;
    Correction correction;
    Enclosure enclosure;
  };

  bool is_integer(Slot input) const { return model.variables[input].type != model::Type::real; }

  /// Returns false if a variable has no value near the point.
  bool place(std::span<const double> point, Trial& trial) const {
    bool placed = true;
    for (Slot input = 0; input < model.variables.size(); ++input) {
      const numeric::Input& domain = tape.inputs[input];
      const Interval range = domain.inner.is_empty() ? domain.outer : domain.inner;
      double x = std::clamp(std::isfinite(point[input]) ? point[input] : 0, range.lower(), range.upper());
      if (is_integer(input)) {
        x = std::round(std::clamp(x, -kLargestWhole, kLargestWhole));
        placed = placed && model.variables[input].values.contains(static_cast<std::int64_t>(x));
      }
      placed = placed && (domain.fixed || !domain.inner.is_empty());
      trial.point.push_back(x + 0.0);
      trial.roles.push_back(is_integer(input) || domain.fixed ? Trial::Role::fixed : Trial::Role::free);
    }
    return placed;
  }

  bool evaluate(const Point& point) {
    load_point(tape, point, box);
    work += 2 * tape.weight();
    return tape.evaluate(box);
  }

  /// The inputs on which the steps depend that are undefined in `box`.
  std::vector<bool> below_undefined() const {
    std::vector<bool> below(tape.size());
    for (Slot slot = tape.size(); slot-- > tape.inputs.size();) {
      const numeric::Step& step = tape.steps[slot];
      const bool is_defined = step.code == numeric::Code::sum || box[step.a].is_empty() || box[step.b].is_empty() ||
                              numeric::is_defined(step, box[step.a], box[step.b]);
      if (below[slot] || !is_defined) tape.for_each_operand(step, [&](Slot operand) { below[operand] = true; });
    }
    return below;
  }

  Trial snapped(const Trial& given, double snap) {
    std::vector<bool> is_operand(tape.size());
    for (const numeric::Step& step : tape.steps) {
      if (step.code != numeric::Code::sum)
        tape.for_each_operand(step, [&](Slot operand) { is_operand[operand] = true; });
    }
    Trial trial = given;
    for (Slot input = 0; input < trial.point.size(); ++input) {
      if (trial.roles[input] == Trial::Role::fixed) continue;
      const Interval domain = tape.inputs[input].inner;
      const double x = given.point[input], whole = std::round(x) + 0.0;
      double distance = snap * unit_of(x, domain);
      if (std::fabs(x - whole) <= 1e-2 * distance && domain.contains(whole)) trial.point[input] = whole;
      for (const double place : {0.0, domain.lower(), domain.upper()}) {
        if (!(std::fabs(x - place) <= distance) || !domain.contains(place)) continue;
        distance = std::fabs(x - place);
        trial.point[input] = place;
        // A zero is worth keeping only as a factor.
        if (place == domain.lower() || place == domain.upper() || is_operand[input])
          trial.roles[input] = Trial::Role::held;
      }
    }
    if (evaluate(trial.point)) return trial;
    const std::vector<bool> below = below_undefined();
    for (Slot input = 0; input < trial.point.size(); ++input) {
      if (!below[input]) continue;
      trial.point[input] = given.point[input];
      trial.roles[input] = given.roles[input];
    }
    return trial;
  }

  bool enclose(Trial& trial, double cancelled, int revisions) {
    if (!stages->enclosure.run(trial, cancelled, revisions)) return false;
    std::copy_n(stages->enclosure.box().begin(), tape.inputs.size(), box.begin());
    return tape.evaluate(box);
  }

  /// Whether no row fails in `box` but equations, and those by little.
  bool lacks_only_equations() const {
    return std::ranges::all_of(tape.rows, [&](const numeric::Row& row) {
      const Interval value = box[row.slot];
      return row.kind == numeric::Row::Kind::equation ? (value - row.value).mag() < 1e-9 * (1 + value.mag())
                                                      : row.holds_on(value);
    });
  }

  /// On success `box` is evaluated and holds a solution.
  bool attempt(Trial trial, const Attempt& how) {
    if (evaluate(trial.point) && tape.rows_hold(box)) return true;
    if (!stages) {
      stages.emplace(model, eq_tolerance, stop);
      work += 200 * tape.weight();
    }
    if (&how == kAttempts && lacks_only_equations()) {
      for (const Constraints::Each& row : stages->constraints.rows)
        trial.active.push_back(row.op == model::Op::eq && row.tolerance == 0);
      if (Trial copy = trial; enclose(copy, how.cancelled, 0)) return true;
    }
    if (!stages->correction.run(trial, how.margin)) return false;
    if (evaluate(trial.point) && tape.rows_hold(box)) return true;
    return enclose(trial, how.cancelled, kMostRevisions);
  }

  Witness witness(Proof proof) const {
    Witness found;
    bool is_point = true;
    for (Slot input = 0; input < model.variables.size(); ++input) {
      found.solution.reals.push_back(box[input].range());
      found.solution.integers.push_back(is_integer(input) ? integer_at(input) : 0);
      is_point = is_point && (is_integer(input) || box[input].is_point());
    }
    found.solution.proof = proof == Proof::exists && is_point ? Proof::exact : proof;
    if (tape.objective != numeric::kNoSlot) found.objective = box[tape.objective];
    return found;
  }

  std::int64_t integer_at(Slot input) const {
    const domain::IntSet& values = model.variables[input].values;
    return values.is_single() ? values.min() : static_cast<std::int64_t>(box[input].upper());
  }

  Witness candidate(const Point& point) {
    const bool defined = evaluate(point) && !tape.contradictory;
    Witness found = witness(Proof::candidate);
    found.residual = defined ? 0 : kInfinity;
    for (const numeric::Row& row : tape.rows) {
      const Interval value = box[row.slot];
      if (defined)
        found.residual =
            std::max({found.residual, row.outer.lower() - value.lower(), value.upper() - row.outer.upper()});
    }
    return found;
  }

  /// Where the Jacobian is singular, the simplest fractions near the point may still be a solution.
  std::optional<Witness> prove_by_fractions(const Witness& near) {
    for (const double radius : {1e-9, 1e-4}) {
      model::Solution around = near.solution;
      for (Slot input = 0; input < around.reals.size(); ++input) {
        const Interval x(around.reals[input]);
        around.reals[input] = intersect(x + radius * (1 + x.mag()) * Interval(-1, 1), tape.inputs[input].outer).range();
      }
      work += 2000 + 200 * tape.weight();
      const std::optional<model::Solution> found = model::find_rational_solution(model, around);
      if (!found) continue;
      for (Slot input = 0; input < around.reals.size(); ++input)
        box[input] = Interval((is_integer(input) ? near.solution : *found).reals[input]);
      if (tape.evaluate(box)) return witness(Proof::exists);
    }
    return std::nullopt;
  }

  const model::Model& model;
  const numeric::Tape& tape;
  const double eq_tolerance;
  const model::Stop& stop;
  std::optional<Stages> stages = {};
  Box box = {};
  std::uint64_t work = 0;
};

Prover::Prover(const model::Model& model, const numeric::Tape& tape, double eq_tolerance, const model::Stop& stop)
    : state_(new State{model, tape, eq_tolerance, stop}) {}

Prover::~Prover() = default;

Witness Prover::prove(std::span<const double> point) {
  const interval::RoundUp rounding;
  State& state = *state_;
  Trial given;
  const bool placed = state.place(point, given);
  const Witness unproved = state.candidate(given.point);
  if (!placed || state.tape.contradictory) return unproved;
  const double aim = unproved.objective.upper() + kNegligibleLoss * std::max(1.0, unproved.objective.mag());
  std::optional<Witness> best;

  Point last;
  for (const Attempt& how : kAttempts) {
    if (state.stop.requested() || (best && !(best->objective.upper() > aim))) break;
    Trial trial = state.snapped(given, how.snap);
    if (best && trial.point == last) continue;
    last = trial.point;
    if (!state.attempt(std::move(trial), how)) continue;
    Witness found = state.witness(Proof::exists);
    if (!best || found.objective.upper() < best->objective.upper()) best = std::move(found);
  }
  if (!best && unproved.residual < 1e-4 && !state.stop.requested()) best = state.prove_by_fractions(unproved);
  return best.value_or(unproved);
}

std::uint64_t Prover::work() const {
  const auto& stages = state_->stages;
  return state_->work + (stages ? stages->correction.work() + stages->enclosure.work() : 0);
}

}  // namespace subdef::nlp
