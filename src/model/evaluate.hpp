#pragma once

#include <memory>
#include <optional>
#include <span>

#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::model {

struct Rational;

enum class Truth { no, maybe, yes };

/// Judges answers straight from the definitions in op.hpp, sharing no code with any solver.
/// It computes exactly while values are rational, and with intervals once they are not. Any rounding mode will do.
class Evaluator {
 public:
  explicit Evaluator(const Model& model, double eq_tolerance = 0);
  ~Evaluator();

  /// Evaluates every node over the box.
  void load(const Solution& box);
  /// The same at a point. `reals` is indexed by VarId, and where it holds null the box's range stands.
  void load(const Solution& box, std::span<const Rational* const> reals);

  /// `yes` and `no` hold at every point that was loaded.
  Truth truth(ExprId condition) const;
  /// Whether the domains and all constraints hold, and the objective is defined.
  Truth verdict() const;
  /// Encloses the value wherever it is defined; nothing if it is defined nowhere.
  std::optional<Range> range(ExprId number) const;
  /// The value, if it is surely defined and one 64-bit integer.
  std::optional<std::int64_t> integer(ExprId number) const;
  /// Sets `value` and returns true if it is surely defined and rational.
  bool exact(ExprId number, Rational& value) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Looks for a solution inside the box among the simplest fractions, and checks it exactly. That proves what no
/// interval test can: a root on a domain's edge, a multiple root, more equations than unknowns.
/// Gives the tightest box around the point, as `exact` if that is a point and `exists` if not.
std::optional<Solution> find_rational_solution(const Model& model, const Solution& box);

/// Encloses a constant expression; nothing if it is undefined.
std::optional<Range> enclose_constant(const Dag& dag, ExprId constant);

/// Decides a constant condition, as far as doubles can where it is not rational.
Truth decide_constant(const Dag& dag, ExprId condition);

}  // namespace subdef::model
