#include "lp/exact/solve.hpp"

#include <utility>

#include "interval/rounding.hpp"
#include "lp/exact/pivoting.hpp"
#include "lp/exact/rounded.hpp"

namespace subdef::lp {
namespace {

constexpr int kMostRefinements = 16;

class ExactSolve {
 public:
  ExactSolve(const ExactProgram& program, const model::Stop* stop, Precision precision)
      : program_(program),
        by_variable_(columns_by_variable(program)),
        simplex_(rounded(program)),
        stop_(stop),
        precision_(precision) {}

  /// `may_relax` allows one detour through a program that measures infeasibility.
  ExactAnswer solve(const Basis& start, bool may_relax) {
    may_relax_ = may_relax;
    try {
      if (!start.empty()) simplex_.set_basis(start);
      if (!refine(solve_finely(simplex_, stop_))) finish_by_pivots();
    } catch (const model::Interrupted&) {
      answer_ = {Status::stopped, simplex_.basis(), std::move(feasible_)};
    }
    answer_.effort = simplex_.effort();
    answer_.refinements = refinements_;
    return std::move(answer_);
  }

 private:
  bool refine(Status claim) try {
    for (; refinements_ < kMostRefinements; ++refinements_) {
      const Vertex vertex(program_, by_variable_, simplex_.basis(), precision_, stop_);
      answer_ = {Status::failed, vertex.basis()};
      const Verdict verdict = check(vertex, claim);
      if (verdict == Verdict::yes) return true;
      if (verdict == Verdict::undecided) {
        if (precision_.words >= kHighPrecision.words) return false;
        precision_ = kHighPrecision;
        continue;
      }
      const Basis before = simplex_.basis();
      magnify(simplex_, program_, vertex, answer_.values, answer_.reduced_costs);
      const Status earlier = std::exchange(claim, solve_within(simplex_, 5, stop_));
      if (simplex_.basis() == before && (claim == earlier || claim == Status::optimal)) return false;
    }
    return false;
  } catch (const Singular&) {
    return false;
  }

  /// Whether the vertex settles the program; the answer then says how.
  Verdict check(const Vertex& vertex, Status claim) {
    const auto settled = [&](Status status, std::vector<Ball> ray) {
      answer_.status = status;
      answer_.ray = std::move(ray);
      if (status != Status::optimal) answer_.reduced_costs.clear();
      if (status == Status::infeasible) answer_.values.clear();
      return Verdict::yes;
    };
    const int culprit = simplex_.culprit();
    if (claim == Status::infeasible && vertex.basis()[culprit] == Place::basic) {
      if (std::vector<Ball> row = vertex.row(culprit); vertex.refutes(row)) return settled(claim, std::move(row));
    }
    answer_.values = vertex.values();
    const Verdict feasible = vertex.is_feasible(answer_.values);
    if (feasible == Verdict::yes) feasible_ = answer_.values;
    if (claim == Status::infeasible && feasible == Verdict::no && std::exchange(may_relax_, false)) {
      if (std::vector<Ball> row = least_violation(); !row.empty()) return settled(claim, std::move(row));
    }
    answer_.reduced_costs = vertex.reduced_costs(program_.cost);
    const Verdict optimal = std::min(feasible, vertex.is_optimal(answer_.reduced_costs));
    if (optimal == Verdict::yes) return settled(Status::optimal, {});
    if (claim != Status::unbounded || feasible != Verdict::yes) return optimal;
    const int direction = -answer_.reduced_costs[culprit].compared_to(0).value_or(0);
    std::vector<Ball> edge = vertex.edge(culprit);
    if (direction == 0 || !vertex.is_endless(edge, direction)) return optimal;
    for (Ball& rate : edge) rate = rate * direction;
    return settled(claim, std::move(edge));
  }

  /// Where a ray has a slightly wrong sign, refinement cannot mend it, but it can mend an optimum. So a new column
  /// makes up for all that the values miss, and is minimised. Returns the refuting row if it cannot reach zero.
  std::vector<Ball> least_violation() const {
    const int added = program_.columns();
    std::vector<Fraction> missing(program_.rows());
    for (int variable = 0; variable < program_.variables(); ++variable) {
      const Fraction near = answer_.values[variable].centre.floor(-20);
      const Fraction inside = std::clamp(near, program_.lower[variable], program_.upper[variable]);
      for (const auto& [row, entry] : by_variable_[variable]) missing[row] -= entry * inside;
    }
    ExactProgram relaxed{{}, program_.lower, program_.upper, std::vector<Fraction>(program_.variables() + 1)};
    relaxed.lower.insert(relaxed.lower.begin() + added, 0);
    relaxed.upper.insert(relaxed.upper.begin() + added, Fraction::infinity());
    relaxed.cost[added] = 1;
    for (int row = 0; row < program_.rows(); ++row) {
      if (!missing[row].is_zero()) relaxed.matrix.push(added, missing[row]);
      relaxed.matrix.add_line(program_.matrix[row]);
    }
    Basis start = answer_.basis;
    start.insert(start.begin() + added, Place::lower);
    ExactAnswer least = ExactSolve(relaxed, stop_, precision_).solve(start, false);
    if (least.status != Status::optimal || least.values[added].compared_to(0) != 1) return {};
    least.reduced_costs.erase(least.reduced_costs.begin() + added);
    return std::move(least.reduced_costs);
  }

  void finish_by_pivots() {
    Basis slack(program_.variables(), Place::basic);
    std::fill_n(slack.begin(), program_.columns(), Place::zero);
    for (const Basis& basis : {simplex_.basis(), slack}) {
      try {
        answer_ = pivot_exactly(program_, by_variable_, basis, kHighPrecision, stop_);
        return;
      } catch (const Singular&) {
        answer_ = {Status::failed, basis};
      }
    }
  }

  const ExactProgram& program_;
  const SparseMatrix<Fraction> by_variable_;
  Simplex simplex_;
  const model::Stop* stop_;
  Precision precision_;
  ExactAnswer answer_;
  std::vector<Ball> feasible_;  ///< the last vertex that was proved to be a solution
  int refinements_ = 0;
  bool may_relax_ = false;
};

}  // namespace

bool has_crossed_bounds(const ExactProgram& program) {
  return !std::equal(program.lower.begin(), program.lower.end(), program.upper.begin(), std::less_equal());
}

ExactAnswer solve_exactly(const ExactProgram& program, const Basis& start, const model::Stop* stop,
                          Precision precision) {
  const interval::RoundNearest rounding;
  if (has_crossed_bounds(program)) return {Status::infeasible};
  return ExactSolve(program, stop, precision).solve(start, true);
}

Ball cost_of(const ExactProgram& program, const std::vector<Ball>& values) {
  // Values with unrelated denominators would make the sum as long as all of them together.
  constexpr long kBits = 1024;
  Ball sum;
  for (int variable = 0; variable < std::ssize(values); ++variable) {
    if (program.cost[variable].is_zero()) continue;
    Ball value = values[variable];
    value.shorten(kBits);
    sum.add_product(program.cost[variable], value);
    sum.shorten(kBits);
  }
  return sum;
}

}  // namespace subdef::lp
