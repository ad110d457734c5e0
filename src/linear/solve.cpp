#include "linear/solve.hpp"

#include "linear/marginals.hpp"
#include "linear/strict.hpp"
#include "lp/exact/solve.hpp"
#include "lp/presolve.hpp"
#include "lp/weak_bound.hpp"
#include "model/planted.hpp"

namespace subdef::linear {
namespace {

using lp::Ball;
using lp::Fraction;

class LinearSolve {
 public:
  LinearSolve(const model::Model& model, const model::Run& run, LinearModel linear)
      : model_(model), run_(run), linear_(std::move(linear)), program_(linear_.program) {}

  std::optional<model::Outcome> solve(lp::Basis* warm) {
    const bool is_warm = warm != nullptr && std::ssize(*warm) == program_.variables();
    answer_ = is_warm ? lp::solve_exactly(program_, *warm, &run_.stop) : lp::presolve_and_solve(program_, &run_.stop);
    if (warm != nullptr) *warm = answer_.basis;
    outcome_.statistics = {{"simplex_iterations", answer_.effort.iterations},
                           {"refinements", answer_.refinements},
                           {"exact_pivots", answer_.exact_pivots}};
    lp::Status status = answer_.status;
    std::vector<Ball> point = answer_.values;
    const bool is_solved = status == lp::Status::optimal || status == lp::Status::unbounded;
    const bool is_vertex = is_solved && keeps_strict_rows(linear_, point);
    if (is_solved && !is_vertex) status = move_inside(point);
    if (status == lp::Status::failed) return std::nullopt;
    if (status == lp::Status::stopped) return conclude_stopped();
    if (status == lp::Status::infeasible) return conclude(Status::unsatisfiable, true);

    const bool is_unique = is_vertex && is_only_solution();
    if (!model_.objective && run_.wants_many() && !is_unique) return std::nullopt;
    if (model_.objective) {
      if (!enclose_objective(point, status == lp::Status::unbounded)) return std::nullopt;
      if (status == lp::Status::optimal && is_vertex && warm == nullptr)
        add_marginals(model_, linear_, answer_, outcome_);
    }
    run_.on_solution(solution_at(point, is_unique));
    if (!model_.objective) return conclude(Status::satisfied, is_unique && run_.wants_many());
    return conclude(status == lp::Status::optimal ? Status::optimal : Status::unbounded, true);
  }

 private:
  model::Outcome conclude(Status status, bool complete) {
    outcome_.status = status;
    outcome_.complete = complete;
    return std::move(outcome_);
  }

  /// With a weak bound, and a vertex if one was proved to be a solution.
  model::Outcome conclude_stopped() {
    const bool has_point = !answer_.values.empty() && keeps_strict_rows(linear_, answer_.values);
    if (has_point) run_.on_solution(solution_at(answer_.values, false));
    if (model_.objective && (has_point || !answer_.multipliers.empty())) {
      const Fraction least = Fraction::of_double(lp::weak_bound(program_, answer_.multipliers)) + linear_.constant;
      set_objective(
          {least.enclosure().lower, has_point ? objective_at(answer_.values).enclosure().upper : lp::kInfinity});
    }
    return conclude(has_point ? Status::satisfied : Status::unknown, false);
  }

  void set_objective(Range cost) {
    outcome_.objective =
        model_.objective->maximize ? Range{cost.upper == 0 ? 0 : -cost.upper, cost.lower == 0 ? 0 : -cost.lower} : cost;
  }

  double allowed_gap(double size) const {
    return std::max(run_.options.abs_gap, run_.options.rel_gap * std::fabs(size));
  }

  Ball objective_at(const std::vector<Ball>& point) const {
    Ball value = lp::cost_of(program_, point);
    value.centre += linear_.constant;
    return value;
  }

  /// Every point between the vertex and an inner point is inner too, and one near the vertex is within the gap.
  lp::Status move_inside(std::vector<Ball>& point) const {
    const lp::ExactAnswer inner = find_inner_point(linear_, run_.stop);
    if (inner.status != lp::Status::optimal) return inner.status;
    const Fraction best = objective_at(point).centre, loss = objective_at(inner.values).centre - best;
    const Fraction gap = Fraction::of_double(std::min(allowed_gap(best.to_double()), 1e300));
    const bool is_near = answer_.status == lp::Status::unbounded || loss <= gap / 2;
    if (!is_near && gap.is_zero()) return lp::Status::failed;
    const Fraction share = is_near ? 1 : Fraction::power_of_two((gap / loss).exponent() - 3);
    for (int variable = 0; variable < program_.columns(); ++variable) {
      point[variable] = point[variable] * (1 - share);
      point[variable].add_product(share, inner.values[variable]);
    }
    return answer_.status;
  }

  /// A basis is regular, so if nothing outside it can move, nothing can.
  bool is_only_solution() const {
    for (int variable = 0; variable < program_.variables(); ++variable) {
      if (answer_.basis[variable] != lp::Place::basic && program_.lower[variable] != program_.upper[variable])
        return false;
    }
    return true;
  }

  /// Fails if enclosures leave it wider than the gap.
  bool enclose_objective(const std::vector<Ball>& point, bool is_unbounded) {
    const Ball best = objective_at(answer_.values), reached = objective_at(point);
    set_objective({is_unbounded ? -lp::kInfinity : best.enclosure().lower, reached.enclosure().upper});
    constexpr double kLastPlace = 0x1p-52;
    const double size = best.centre.to_double();
    return is_unbounded ||
           (best.radius + reached.radius).to_double() <= std::max(allowed_gap(size) / 4, kLastPlace * std::fabs(size));
  }

  model::Solution solution_at(const std::vector<Ball>& point, bool is_unique) const {
    model::Solution solution{Proof::exact, std::vector<std::int64_t>(model_.variables.size()), {}};
    for (model::VarId id = 0; id < model_.variables.size(); ++id) {
      const Range range = solution.reals.emplace_back(point[id].enclosure());
      if (model_.variables[id].type != model::Type::real) {
        solution.integers[id] = model_.variables[id].values.min();
      } else if (range.lower != range.upper) {
        solution.proof = is_unique ? Proof::unique : Proof::exists;
      }
    }
    return solution;
  }

  const model::Model& model_;
  const model::Run& run_;
  const LinearModel linear_;
  const lp::ExactProgram& program_;
  lp::ExactAnswer answer_;
  model::Outcome outcome_;
};

/// A model without reals, or with an integer objective, has its own solver and its own form of answer.
std::optional<LinearModel> extract_if_real(const model::Model& model, const model::Run& run) {
  const auto is_real = [](const model::Variable& variable) { return variable.type == model::Type::real; };
  if (std::none_of(model.variables.begin(), model.variables.end(), is_real)) return std::nullopt;
  if (model.objective && model.dag[model.objective->expr].type != model::Type::real &&
      !model.dag.is_exact(model.objective->expr))
    return std::nullopt;
  return extract(model, run.options.eq_tolerance, run.stop);
}

}  // namespace

std::optional<model::Outcome> solve(const model::Model& model, const model::Run& run, lp::Basis* warm) {
  std::optional<LinearModel> linear = extract_if_real(model, run);
  if (!linear) return std::nullopt;
  std::optional<model::Outcome> outcome = LinearSolve(model, run, std::move(*linear)).solve(warm);
  if (model::kChecksPlanted && outcome && outcome->status == Status::unsatisfiable &&
      model::planted_solution(model, run.options.eq_tolerance)) {
    model::report_excluded("the refutation of a linear program");
  }
  if (outcome && outcome->objective && model.dag[model.objective->expr].op == model::Op::integer) {
    const std::int64_t value = model.dag[model.objective->expr].payload;
    outcome->integer_objective = {value, value};
  }
  return outcome;
}

std::optional<std::vector<std::size_t>> refuting_constraints(const model::Model& model, const model::Run& run) {
  const std::optional<LinearModel> linear = extract_if_real(model, run);
  if (!linear) return std::nullopt;
  const lp::ExactAnswer answer = find_inner_point(*linear, run.stop);
  if (answer.status != lp::Status::infeasible) return std::nullopt;
  std::vector<std::size_t> members;
  for (int row = 0; row < linear->program.rows() && !answer.ray.empty(); ++row) {
    const std::optional<std::size_t> constraint = linear->rows[row].constraint;
    if (constraint && !answer.ray[linear->program.columns() + row].is_zero()) members.push_back(*constraint);
  }
  members.erase(std::unique(members.begin(), members.end()), members.end());
  return members;
}

}  // namespace subdef::linear
