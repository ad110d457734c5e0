#include "engine/solve.hpp"

#include <algorithm>
#include <stdexcept>

#include "engine/discrete.hpp"
#include "engine/mixed/solve.hpp"
#include "engine/normal_form.hpp"
#include "model/evaluate.hpp"
#include "search/real/solve.hpp"

namespace subdef::engine {
namespace {

void check_search_name(const std::string& name) {
  const std::vector<std::string> known{"auto", "fixed"};
  if (std::find(known.begin(), known.end(), name) != known.end()) return;
  std::string message = "unknown search '" + name + "'; the searches are";
  for (const std::string& each : known) message += (each == known.front() ? " " : ", ") + each;
  throw InputError(message);
}

model::Outcome solve_normal(const model::Model& model, const model::Run& run) {
  if (is_discrete(model)) return solve_discrete(model, run);
  if (is_numeric(model)) return search::solve_reals(model, run);
  return solve_mixed(model, run);
}

}  // namespace

model::Outcome solve(const model::Model& model, const model::Run& run) {
  check_search_name(run.options.search);
  model::Evaluator evaluator(model, run.options.eq_tolerance);
  model::Run verified = run;
  verified.on_solution = [&](const model::Solution& solution) {
    if (solution.proof != Proof::candidate) {
      evaluator.load(solution);
      if (evaluator.verdict() == model::Truth::no) {
        throw std::logic_error("a solution failed verification and was withheld; please report this model");
      }
    }
    return run.on_solution(solution);
  };
  return is_normal(model) ? solve_normal(model, verified) : solve_normal(normal_form(model), verified);
}

}  // namespace subdef::engine
