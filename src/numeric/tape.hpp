#pragma once
// The expression DAG of a real model, compiled to a flat list of steps, the tape. Each input (a variable) and each step
// (an operation) owns a slot. A box gives every slot a range, so what is learned about a shared subexpression serves
// all its uses. A row is a constraint on one slot.
// Schichl and Neumaier, "Interval analysis on directed acyclic graphs for global optimization".
//
// The folders beside it work on tapes: contractors/ narrows boxes, relaxation/ bounds them by linear programming,
// asymptotic/ handles unbounded variables, and local/ looks for feasible points, all with the linear algebra of
// algebra/. nc/ is Loenko's NC algorithm. Everything here needs an interval::RoundUp guard.

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "interval/interval.hpp"
#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::numeric {

using interval::Interval;
using interval::kInfinity;
using Slot = std::uint32_t;
/// A range for each slot. The inputs come first.
using Box = std::vector<Interval>;

inline constexpr Slot kNoSlot = ~0U;

enum class Code : std::uint8_t {
  input,
  sum,        ///< p + the terms
  square,     ///< (a + p)^2
  quadratic,  ///< (a + p) * (a + q)
  power,      ///< a^exponent, other than 0, 1 and 2
  unary,      ///< op(a)
  entropy,    ///< a * ln(a), and 0 at 0
  mul,
  divide,
  min,
  max,
  pow,
  atan2,
};

/// An interval constant here stands for one real that it encloses.
struct Term {
  Interval coefficient;
  Slot slot = 0;
};

/// Operands have smaller slots than their step.
struct Step {
  Code code = Code::input;
  model::Op op = model::Op::variable;
  Slot a = 0, b = 0;  ///< the operands; of a sum, its span in Tape::terms
  std::int64_t exponent = 0;
  Interval p = Interval(), q = Interval();

  bool is_binary() const { return code >= Code::mul; }
  bool is_quadratic() const { return code == Code::square || code == Code::quadratic; }
};

/// A constraint on one slot: `= value` (equation), within bounds (band), or `!= value` (exclusion).
struct Row {
  enum class Kind : std::uint8_t { equation, band, exclusion };

  Slot slot = 0;
  Kind kind = Kind::band;
  bool open_below = false, open_above = false;  ///< that end of `outer` is not allowed itself
  Interval outer = Interval::entire();          ///< holds every allowed value
  Interval inner = Interval::entire();          ///< holds only allowed values, but for what an exclusion forbids
  Interval ends = Interval::entire();           ///< of a band: every real strictly inside is allowed
  Interval value = Interval();                  ///< what an equation demands or an exclusion forbids

  bool holds_on(Interval x) const { return kind == Kind::exclusion ? !x.intersects(value) : inner.contains(x); }
  bool fails_on(Interval x) const {
    if (kind == Kind::exclusion) return x.is_point() && x == value;
    return !x.intersects(outer) || (open_below && x.upper() <= outer.lower()) ||
           (open_above && x.lower() >= outer.upper());
  }
};

/// A range that a slot has whatever the inputs are, though interval evaluation cannot show that.
struct RedundantRow {
  Slot slot = 0;
  Interval range;
};

struct Input {
  model::ExprId expr = 0;
  Interval outer = Interval::entire();  ///< holds the domain
  Interval inner = Interval::entire();  ///< lies in the domain; may be empty
  bool fixed = false;                   ///< the domain is one real
};

/// A solution is a value for each input at which every step is defined and every row holds.
struct Tape {
  std::vector<Input> inputs;
  std::vector<Step> steps;  ///< by slot
  std::vector<Term> terms;
  std::vector<Row> rows;
  std::vector<RedundantRow> redundant_rows;
  std::vector<Slot> outputs;  ///< one for each of Source::outputs
  Slot objective = kNoSlot;   ///< to minimise: a goal to maximise is negated
  bool contradictory = false;

  std::size_t size() const { return steps.size(); }
  /// About the number of interval operations in one evaluation.
  std::size_t weight() const { return steps.size() + terms.size(); }
  std::span<const Term> terms_of(const Step& sum) const { return {terms.data() + sum.a, sum.b - sum.a}; }

  template <class Visit>
  void for_each_operand(const Step& step, Visit visit) const {
    if (step.code == Code::sum) {
      for (const Term& term : terms_of(step)) visit(term.slot);
    } else if (step.code != Code::input) {
      visit(step.a);
      if (step.is_binary()) visit(step.b);
    }
  }

  /// The domains and the rows' bounds, not yet propagated.
  Box initial_box() const;
  /// The natural interval extension: computes every step from the inputs' ranges in `box`, ignoring the rows. Returns
  /// whether all steps are defined at all points.
  bool evaluate(Box& box) const;
  /// Whether every row holds throughout, or some row fails throughout, a box from `evaluate`.
  bool rows_hold(const Box& evaluated) const;
  bool rows_fail(const Box& evaluated) const;
};

/// What to compile. A subexpression that is not arithmetic (a condition, `select`, `element`, integer division)
/// becomes an input of its own, like a variable.
struct Source {
  std::vector<model::ExprId> conditions;  ///< comparisons, or the constants true and false
  std::vector<model::ExprId> outputs;     ///< numbers that need a slot
  std::vector<model::ExprId> inputs;      ///< these come first, in order, whether or not they are used
  std::optional<model::Objective> objective;
  double eq_tolerance = 0;
  bool derive_redundant_rows = false;
  const model::Stop* stop = nullptr;  ///< if set, compiling may throw model::Interrupted
};

/// Its time depends on the expressions that it visits, not on the size of the model.
Tape compile(const model::Model& model, const Source& source);
/// All constraints and the objective. Slot `i` is variable `i`.
Tape compile(const model::Model& model, double eq_tolerance = 0, const model::Stop* stop = nullptr);

/// A finite member near the middle; of an unbounded range, the one nearest zero.
inline double anchor(Interval x) {
  if (x.is_bounded()) return x.mid();
  return x.lower() > 0 ? x.lower() : x.upper() < 0 ? x.upper() : 0;
}

}  // namespace subdef::numeric
