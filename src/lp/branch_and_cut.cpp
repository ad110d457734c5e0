#include "lp/branch_and_cut.hpp"

#include "interval/rounding.hpp"
#include "lp/exact/solve.hpp"
#include "lp/integer/completion.hpp"
#include "lp/integer/formulations.hpp"
#include "lp/presolve.hpp"

namespace subdef::lp {
namespace {

/// Proves each point against the original program, and reports the improvements.
class ProvedSolutions final : public Solutions {
 public:
  /// With `ignores_costs` every solution costs 0.
  ProvedSolutions(const IntegerQuestion& question, bool ignores_costs)
      : question_(question), ignores_costs_(ignores_costs) {}

  Fraction offer(const std::vector<Fraction>& values, const Fraction&) override {
    const Fraction largest = Fraction::of_integer(INT64_MAX - 1);
    if (std::any_of(values.begin(), values.end(), [&](const Fraction& value) { return abs(value) > largest; }))
      return -Fraction::infinity();
    const ExactAnswer answer = complete_exactly(question_.program, question_.is_integer, values, question_.stop);
    ++completions;
    if (answer.status == Status::stopped) throw model::Interrupted{};
    if (answer.status == Status::infeasible) return Fraction::infinity();
    if (answer.status == Status::unbounded && !ignores_costs_) {
      is_unbounded = true;
      question_.on_solution(answer.values);
      throw model::Interrupted{};
    }
    if (answer.status == Status::failed) return -Fraction::infinity();
    const Ball found = ignores_costs_ ? Ball{} : cost_of(question_.program, answer.values);
    if (found.centre + found.radius < least) {
      least = found.centre - found.radius, cost = found.centre + found.radius;
      if (!question_.on_solution(answer.values)) throw model::Interrupted{};
    }
    return found.centre - found.radius;
  }

  Fraction least = Fraction::infinity();  ///< that the best solution may cost
  double completions = 0;
  bool is_unbounded = false;  ///< in its reals alone, by less than doubles showed

 private:
  const IntegerQuestion& question_;
  const bool ignores_costs_;
};

/// Over the rationals, a program whose relaxation is unbounded is unbounded too if it has any solution: Meyer, "On the
/// existence of optimal solutions to integer and mixed-integer programming problems".
std::optional<IntegerAnswer> decide_unbounded(const IntegerQuestion& question, SearchSettings settings) {
  const Status relaxed = presolve_and_solve(question.program, question.stop).status;
  if (relaxed == Status::infeasible) return IntegerAnswer{true, Fraction::infinity()};
  if (relaxed != Status::unbounded) return std::nullopt;
  IntegerProgram problem{question.program, question.is_integer};
  std::fill(problem.program.cost.begin(), problem.program.cost.end(), 0);
  settings.on_progress = [&](std::uint64_t nodes, const Fraction&) {
    question.on_progress(nodes, -Fraction::infinity());
  };
  ProvedSolutions solutions(question, true);
  SearchResult result = search_formulations(std::move(problem), solutions, settings);
  const bool is_unbounded = solutions.cost.is_finite(),
             is_empty = !is_unbounded && result.end == SearchResult::End::complete;
  return IntegerAnswer{is_unbounded || is_empty, Fraction::infinity() * (is_empty ? 1 : -1), is_unbounded,
                       std::move(result.statistics)};
}

}  // namespace

std::optional<IntegerAnswer> branch_and_cut(const IntegerQuestion& question) {
  const interval::RoundNearest rounding;
  const SearchSettings settings{question.stop, question.gap, question.on_progress, UINT64_MAX, question.most_work};
  ProvedSolutions solutions(question, false);
  SearchResult result = search_formulations({question.program, question.is_integer}, solutions, settings);
  if (solutions.is_unbounded) return IntegerAnswer{true, -Fraction::infinity(), true, std::move(result.statistics)};
  if (!solutions.cost.is_finite()) {
    if (result.end == SearchResult::End::unfit) return std::nullopt;
    if (result.end == SearchResult::End::unbounded_relaxation) return decide_unbounded(question, settings);
  }
  result.statistics["exact_completions"] = solutions.completions;
  return IntegerAnswer{result.end == SearchResult::End::complete, std::min(result.bound, solutions.least), false,
                       std::move(result.statistics)};
}

}  // namespace subdef::lp
