#include "relaxation/integer_program.hpp"

#include <cmath>

#include "lp/branch_and_cut.hpp"
#include "lp/exact/solve.hpp"

namespace subdef::relaxation {
namespace {

using lp::Fraction;

/// The costs, and a constant with which they never exceed the objective.
std::optional<Row> costs_of(const Formulation& formulation) {
  const interval::RoundUp rounding;
  return row_of(*formulation.objective, formulation.ranges);
}

lp::ExactProgram exact_program(const Formulation& formulation, const Entries& costs) {
  lp::ExactProgram program;
  for (const Interval range : formulation.ranges)
    program.add_column(Fraction::of_double(range.lower()), Fraction::of_double(range.upper()));
  for (const auto& [column, cost] : costs) program.cost[column] = Fraction::of_double(cost);
  for (const Row& row : formulation.rows) {
    for (const auto& [column, value] : row.entries) program.matrix.push(column, Fraction::of_double(value));
    program.matrix.end_line();
    program.add_column(Fraction::of_double(row.lower), Fraction::of_double(row.upper));
  }
  return program;
}

kernel::Facts facts_at(const Formulation& formulation, const std::vector<lp::Ball>& values) {
  kernel::Facts facts;
  for (std::size_t j = 0; j < formulation.columns.size(); ++j) {
    const Column& column = formulation.columns[j];
    const double value = std::round(values[j].centre.to_double());
    if (!column.is_discrete() || !(std::fabs(value) < kLargestWhole)) continue;
    if (value > formulation.ranges[j].lower()) facts.push_back(~column.at_most(value - 1));
    if (value < formulation.ranges[j].upper()) facts.push_back(column.at_most(value));
  }
  return facts;
}

}  // namespace

bool search_integer_program(const Formulation& formulation, const IntegerProgramSearch& search) try {
  const std::optional<Row> costs = costs_of(formulation);
  if (!costs) return false;
  const lp::ExactProgram program = exact_program(formulation, costs->entries);
  const Fraction constant = Fraction::of_double(-costs->upper);
  const auto report = [&](const Fraction& bound) {
    search.on_bound(bound.is_finite() ? (bound + constant).enclosure().lower : bound.sign() * lp::kInfinity);
  };
  bool is_wanted = true;
  lp::IntegerQuestion question{program, {}, &search.stop};
  for (const Column& column : formulation.columns) question.is_integer.push_back(column.is_whole);
  question.gap = [&](double cost) { return search.gap(cost - costs->upper); };
  question.on_solution = [&](const std::vector<lp::Ball>& values) {
    return is_wanted = search.on_proposal(facts_at(formulation, values),
                                          (lp::cost_of(program, values).centre + constant).to_double());
  };
  question.on_progress = [&](std::uint64_t /*nodes*/, const Fraction& bound) { report(bound); };
  question.most_work = search.most_work;
  const std::optional<lp::IntegerAnswer> answer = lp::branch_and_cut(question);
  if (!answer || answer->is_unbounded) return false;
  report(answer->bound);
  return is_wanted && !answer->is_complete;
} catch (const model::Interrupted&) {
  return false;
}

}  // namespace subdef::relaxation
