#include "search/real/feasibility.hpp"

#include <algorithm>

#include "model/evaluate.hpp"

namespace subdef::search::real {

using numeric::Row;

namespace {

/// Up to about so many inputs, dense steps reach the constraints sooner than the interior point method.
constexpr std::size_t kMostProjectedDensely = 60;
/// A point that misses the rows by more is not worth showing.
constexpr double kNearlyFeasible = 1e-6;

}  // namespace

FeasibilityProver::FeasibilityProver(Problem& problem)
    : problem_(problem),
      tape_(problem.tape),
      projection_(tape_, problem.contractor.jacobian(), problem.run.stop),
      newton_(tape_, problem.contractor.jacobian(), problem.run.stop),
      bounds_(problem.inputs()),
      box_(tape_.size()),
      starts_(problem.run.options.seed) {}

std::uint64_t FeasibilityProver::work() const {
  return work_ + projection_.work() + newton_.work() + (local_solver_ ? local_solver_->work() : 0) +
         (prover_ ? prover_->work() : 0);
}

nlp::LocalSolver& FeasibilityProver::local_solver() {
  return local_solver_ ? *local_solver_ : local_solver_.emplace(tape_, problem_.run.stop);
}

FeasibilityProver::Point FeasibilityProver::middle(const Box& box) const {
  return nlp::middle_of({box.data(), problem_.inputs()});
}

FeasibilityProver::Point FeasibilityProver::drawing(const Box& box) const {
  Point point = middle(box);
  for (const model::Hint& hint : problem_.model.initial_values) {
    if (const auto value = enclose_constant(problem_.model.dag, hint.value)) point[hint.variable] = value->upper;
  }
  return point;
}

FeasibilityProver::Point FeasibilityProver::sample(const Box& box) {
  return starts_.next({box.data(), problem_.inputs()});
}

bool FeasibilityProver::set_bounds(const Box& within, Point& guess) {
  for (Slot input = 0; input < problem_.inputs(); ++input) {
    const numeric::Input& domain = tape_.inputs[input];
    bounds_[input] = domain.fixed ? Interval(domain.outer.mid()) : intersect(within[input], domain.inner);
    if (bounds_[input].is_empty()) return false;
    if (!std::isfinite(guess[input])) guess[input] = 0;
    guess[input] = std::clamp(guess[input], bounds_[input].lower(), bounds_[input].upper());
  }
  return true;
}

/// Returns whether every step is defined at the point.
bool FeasibilityProver::load(const Point& point) {
  for (Slot input = 0; input < problem_.inputs(); ++input) {
    box_[input] = tape_.inputs[input].fixed ? tape_.inputs[input].outer : Interval(point[input]);
  }
  work_ += problem_.contractor.jacobian().value_cost();
  return tape_.evaluate(box_);
}

bool FeasibilityProver::is_nearly_feasible(const Point& point) {
  return load(point) && std::ranges::all_of(tape_.rows, [&](const Row& row) {
           return (box_[row.slot] - row.outer).mig() <= kNearlyFeasible * (1 + box_[row.slot].mig());
         });
}

/// Inputs at their bounds stay there if they may, and then rows such as x * y = 0 often hold exactly.
bool FeasibilityProver::enclose(Point point, bool move_from_bounds) {
  for (Slot input = 0; input < point.size() && !move_from_bounds; ++input) {
    const Interval domain = tape_.inputs[input].inner;
    for (const double round : {0.0, domain.lower(), domain.upper()}) {
      if (std::fabs(point[input] - round) < 1e-14 * (1 + std::fabs(point[input])) && bounds_[input].contains(round)) {
        point[input] = round;
      }
    }
  }
  if (!load(point)) return false;
  std::vector<numeric::Newton::Equation> equations;
  for (std::uint32_t i = 0; i < tape_.rows.size(); ++i) {
    const Row& row = tape_.rows[i];
    if (row.kind == Row::Kind::equation) {
      equations.push_back({i, row.value});
    } else if (row.kind == Row::Kind::band && row.inner.width() < 1e3 * box_[row.slot].width()) {
      equations.push_back({i, Interval(row.inner.mid())});
    }
  }
  if (equations.empty()) return false;
  std::vector<double> weights(problem_.inputs());
  for (Slot input = 0; input < weights.size(); ++input) {
    if (tape_.inputs[input].fixed) continue;
    const Interval domain = intersect(tape_.inputs[input].inner, bounds_[input]);
    const double room = std::min(point[input] - domain.lower(), domain.upper() - point[input]);
    const bool still = !move_from_bounds && (room == 0 || point[input] == 0);
    weights[input] = still ? 0 : std::clamp(room, 1e-9, 1 + std::fabs(point[input]));
  }
  newton_.set_equations(std::move(equations));
  newton_.set_weights(weights);
  if (!newton_.enclose_root(box_) || !problem_.within_domains(box_) || !tape_.evaluate(box_)) return false;

  std::vector<bool> solved(tape_.rows.size());
  for (const numeric::Newton::Equation& equation : newton_.solved()) solved[equation.row] = true;
  for (std::size_t i = 0; i < tape_.rows.size(); ++i) {
    if (!solved[i] && !tape_.rows[i].holds_on(box_[tape_.rows[i].slot])) return false;
  }
  return true;
}

std::optional<Box> FeasibilityProver::rational(const Box& box) {
  work_ += 2000 + 200 * tape_.weight();
  const auto found = model::find_rational_solution(problem_.model, problem_.solution(box, Proof::candidate));
  if (!found) return std::nullopt;
  Box point;
  for (const Range range : found->reals) point.emplace_back(range);
  return point;
}

std::optional<Box> FeasibilityProver::prove(const Point& point, const Box& within) {
  if (!prover_) prover_.emplace(problem_.model, tape_, problem_.run.options.eq_tolerance, problem_.run.stop);
  nlp::Witness witness = prover_->prove(point);
  if (!witness.is_proved()) {
    const bool is_better = !best_unproved_ || witness.objective.upper() < best_unproved_->objective.upper();
    if (witness.residual <= kNearlyFeasible && is_better) best_unproved_ = std::move(witness);
    return std::nullopt;
  }
  Box box;
  for (const Range range : witness.solution.reals) box.emplace_back(range);
  return encloses(within, box, box.size()) ? std::optional(box) : std::nullopt;
}

std::optional<Box> FeasibilityProver::prove_degenerate(const Point& point, const Box& within) {
  // This is slow, and where it fails once it mostly fails again, so each failure makes tries rarer.
  if (++degenerate_skips_ <= degenerate_failures_ / 4) return std::nullopt;
  degenerate_skips_ = 0;
  std::optional<Box> found = prove(point, within);
  degenerate_failures_ += !found;
  return found;
}

std::optional<Box> FeasibilityProver::near(Point guess, const Box& within, double objective_below) {
  if (!set_bounds(within, guess)) return rational(within);
  if (guess.size() > kMostProjectedDensely) {
    // A point that is already feasible would only be pushed off the bounds.
    if (std::optional<Box> found = is_nearly_feasible(guess) ? prove(guess, within) : std::nullopt) return found;
    const nlp::LocalResult nearest = local_solver().minimize(guess, bounds_, {.nearest = guess});
    return nearest.is_feasible() && !(nearest.objective >= objective_below) ? prove(nearest.point, within)
                                                                            : std::nullopt;
  }
  const auto is_inside = [&] { return encloses(within, box_, problem_.inputs()); };
  Point first;
  for (const double margin : {4.0, 4e3}) {
    if (!projection_.project(guess, bounds_, margin) && first.empty()) return std::nullopt;
    const bool defined = load(guess);
    if (defined && tape_.objective != numeric::kNoSlot && !(box_[tape_.objective].lower() < objective_below)) break;
    if ((defined && tape_.rows_hold(box_) && is_inside()) || (enclose(guess, false) && is_inside()) ||
        (enclose(guess, true) && is_inside())) {
      return problem_.inputs_of(box_);
    }
    if (first.empty()) first = guess;
    // A second try keeps clear of the bounds as well as of the inequalities.
    for (Slot input = 0; input < guess.size(); ++input) {
      const double spare = 1e-13 * (1 + std::fabs(guess[input]));
      if (bounds_[input].width() < 4 * spare) continue;
      bounds_[input] = Interval(bounds_[input].lower() + spare, bounds_[input].upper() - spare);
      guess[input] = std::clamp(guess[input], bounds_[input].lower(), bounds_[input].upper());
    }
  }
  return first.empty() ? std::nullopt : prove_degenerate(first, within);
}

std::optional<Box> FeasibilityProver::inside(const Box& box) {
  if (auto found = rational(box)) return found;
  return near(middle(box), box);
}

void FeasibilityProver::descend(Point& guess, const Box& within) {
  if (!set_bounds(within, guess)) return;

  guess = local_solver().minimize(guess, bounds_, {.warm = is_nearly_feasible(guess)}).point;
}

}  // namespace subdef::search::real
