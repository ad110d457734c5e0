#include "lp/integer/completion.hpp"

#include "lp/presolve.hpp"

namespace subdef::lp {

ExactAnswer complete_exactly(const ExactProgram& program, const std::vector<char>& is_integer,
                             const std::vector<Fraction>& values, const model::Stop* stop) {
  ExactProgram rest;
  std::vector<int> numbers(program.columns());
  for (int column = 0; column < program.columns(); ++column) {
    if (!is_integer[column]) {
      numbers[column] = rest.add_column(program.lower[column], program.upper[column], program.cost[column]);
    } else if (!values[column].is_integer() || values[column] < program.lower[column] ||
               values[column] > program.upper[column]) {
      return {Status::infeasible};
    }
  }
  std::vector<Entry<Fraction>> reals;
  for (int row = 0, variable = program.columns(); row < program.rows(); ++row, ++variable) {
    Fraction sum;
    reals.clear();
    for (const auto& [column, entry] : program.matrix[row]) {
      if (!is_integer[column]) reals.push_back({numbers[column], entry});
      if (is_integer[column] && !values[column].is_zero()) sum += entry * values[column];
    }
    if (!reals.empty()) {
      rest.add_row(reals, program.lower[variable] - sum, program.upper[variable] - sum);
    } else if (sum < program.lower[variable] || sum > program.upper[variable]) {
      return {Status::infeasible};
    }
  }
  const ExactAnswer solved = rest.columns() == 0 ? ExactAnswer{Status::optimal} : presolve_and_solve(rest, stop);
  ExactAnswer answer{.status = solved.status, .effort = solved.effort};
  const bool has_solution = solved.status == Status::optimal || solved.status == Status::unbounded;
  for (int column = 0; column < program.columns() && has_solution; ++column)
    answer.values.push_back(is_integer[column] ? Ball{values[column]} : solved.values[numbers[column]]);
  return answer;
}

}  // namespace subdef::lp
