#include "lp/presolve.hpp"

#include "interval/rounding.hpp"
#include "lp/exact/rounded.hpp"
#include "lp/exact/solve.hpp"
#include "lp/presolve/rules.hpp"

namespace subdef::lp {
namespace {

/// Presolve ends after this many steps for each entry and line. Ordinary programs need about a fifth of that.
constexpr std::uint64_t kStepsForEachEntry = 100;
/// The rules that look at everything are repeated while a round removes at least one line in so many.
constexpr int kLinesForEachChange = 50;

void apply_rules(Reduction& r, std::uint64_t most_steps) {
  Activities activities(r);
  const auto settle = [&] {
    for (std::vector<int> lines; r.meter().steps() < most_steps && !(lines = r.take_touched()).empty();) {
      // Rows and short columns first: their reductions add no entries.
      const auto rank = [&](int line) { return r.is_row(line) ? 0 : r.cells(line).size(); };
      std::stable_sort(lines.begin(), lines.end(), [&](int a, int b) { return rank(a) < rank(b); });
      for (const int line : lines) {
        if (r.is_removed(line) || r.meter().steps() >= most_steps) continue;
        r.is_row(line) ? reduce_row(r, activities, line) : reduce_column(r, activities, line);
      }
    }
  };
  settle();
  for (int before = -r.lines();
       kLinesForEachChange * (r.changes - before) > r.lines() && r.meter().steps() < most_steps;) {
    before = r.changes;
    reduce_by_dual_bounds(r);
    reduce_parallel_lines(r);
    settle();
  }
}

}  // namespace

Presolved::Presolved(const ExactProgram& original, const model::Stop* stop)
    : original_variables_(original.variables()) {
  const interval::RoundNearest rounding;
  Reduction r(original, stop);
  apply_rules(r, kStepsForEachEntry * (original.matrix.size() + original.variables()));
  std::vector<int> numbers(r.columns());
  for (int line = 0; line < r.lines(); ++line) {
    if (r.is_removed(line)) continue;
    originals_.push_back(line);
    const int number = program_.add_column(std::move(r.lower[line]), std::move(r.upper[line]), std::move(r.cost[line]));
    if (!r.is_row(line)) {
      numbers[line] = number;
      continue;
    }
    for (const int id : r.cells(line)) program_.matrix.push(numbers[r.cell(id).column], r.cell(id).value);
    program_.matrix.end_line();
  }
  way_back_ = std::move(r.way_back);
}

Basis Presolved::restore(const Basis& basis, std::vector<double>& reduced_costs) const {
  Basis whole(original_variables_, Place::basic);
  std::vector<double> reduced(original_variables_);
  for (std::size_t variable = 0; variable < originals_.size(); ++variable) {
    whole[originals_[variable]] = basis[variable];
    reduced[originals_[variable]] = reduced_costs[variable];
  }
  way_back_.undo(whole, reduced);
  reduced_costs = std::move(reduced);
  return whole;
}

ExactAnswer presolve_and_solve(const ExactProgram& program, const model::Stop* stop) try {
  if (has_crossed_bounds(program)) return {Status::infeasible};
  const interval::RoundNearest rounding;
  Basis start;
  Effort effort;
  std::vector<double> reduced_costs;
  bool is_stopped = false;
  {
    const Presolved presolved(program, stop);
    Simplex simplex(rounded(presolved.program()));
    try {
      solve_finely(simplex, stop);
    } catch (const model::Interrupted&) {
      is_stopped = true;
    }
    start = presolved.restore(simplex.basis(), reduced_costs = simplex.reduced_costs());
    effort = simplex.effort();
  }
  ExactAnswer answer = is_stopped ? ExactAnswer{Status::stopped} : solve_exactly(program, start, stop);
  if (answer.status == Status::stopped)
    answer.multipliers.assign(reduced_costs.begin() + program.columns(), reduced_costs.end());
  answer.effort = {effort.iterations + answer.effort.iterations, effort.factorizations + answer.effort.factorizations,
                   effort.work + answer.effort.work};
  return answer;
} catch (const model::Interrupted&) {
  return {Status::stopped};
}

}  // namespace subdef::lp
