#include "engine/solve.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "engine/global_optimum.hpp"
#include "linear/solve.hpp"
#include "linear/solve_integer.hpp"
#include "mixed/solve.hpp"
#include "model/evaluate.hpp"
#include "parallel/share.hpp"
#include "presolve/in_parts.hpp"
#include "presolve/normal_form.hpp"
#include "presolve/real/scales.hpp"
#include "search/discrete/solve.hpp"
#include "search/ray/integer_ray.hpp"
#include "search/real/solve.hpp"
#include "search/real_advice.hpp"
#include "structure/searches.hpp"

namespace subdef::engine {
namespace {

model::Outcome solve_normal(const model::Model& normal, const model::Model& original, const model::Run& run) {
  if (run.options.threads != 1) {
    return parallel::solve_on_threads(normal, run,
                                      [&](const model::Run& alone) { return solve_normal(normal, original, alone); });
  }
  if (presolve::is_discrete(normal)) return search::solve_discrete(normal, run);
  if (presolve::is_numeric(normal)) return search::solve_reals(normal, run);
  if (run.options.eq_tolerance == 0) return mixed::solve_mixed(normal, run);
  // An equation may stand negated, so its tolerance becomes part of the formula.
  model::Run exact = run;
  exact.options.eq_tolerance = 0;
  return mixed::solve_mixed(
      presolve::normal_form(presolve::with_tolerance(original, run.options.eq_tolerance), &run.stop), exact);
}

model::Outcome solve_by_kind(const model::Model& model, const model::Run& run) {
  if (run.options.search == "auto" && model.search.empty() && presolve::is_discrete(model)) {
    if (auto outcome = structure::solve_if_forest(model, run)) return std::move(*outcome);
  }
  const std::optional<model::Model> restated =
      presolve::is_normal(model) ? std::nullopt : std::optional(presolve::normal_form(model, &run.stop));
  const model::Model& normal = restated ? *restated : model;
  const auto general = [&](const model::Model&, const model::Run& asked) { return solve_normal(normal, model, asked); };
  if (auto outcome = find_global_optimum(normal, run, general)) return std::move(*outcome);
  return general(normal, run);
}

/// A linear program stays whole, for its dual values. A part of another model may be one too.
model::Outcome solve_by_structure(const model::Model& model, const model::Run& run, lp::Basis* warm, bool is_part) {
  if (auto outcome = linear::solve(model, run, warm)) return std::move(*outcome);
  const auto solve_part = [](const model::Model& part, const model::Run& asked) {
    return solve_by_structure(part, asked, nullptr, true);
  };
  if (auto outcome = is_part ? std::nullopt : presolve::solve_in_parts(model, run, solve_part))
    return std::move(*outcome);
  if (auto outcome = linear::solve_integer(model, run)) return std::move(*outcome);
  return search::solve_or_find_ray(model, run, solve_by_kind);
}

}  // namespace

void check_search_name(const std::string& name) {
  std::vector<std::string> known{"auto", "fixed", "lds"};
  for (const std::string& each : structure::search_names()) known.push_back(each);
  if (std::find(known.begin(), known.end(), name) != known.end()) return;
  std::string message = "unknown search '" + name + "'; the searches are";
  for (const std::string& each : known) message += (each == known.front() ? " " : ", ") + each;
  throw InputError(message);
}

model::Outcome solve(const model::Model& model, const model::Run& run) { return solve_from(model, run, nullptr); }

model::Outcome solve_from(const model::Model& model, const model::Run& run, lp::Basis* warm) {
  check_search_name(run.options.search);
  const bool whole = parallel::is_searched_whole(run.options);
  if (run.options.search == "lds" && !presolve::is_discrete(model))
    throw InputError("--search lds takes no model with reals");
  model::Evaluator evaluator(model, run.options.eq_tolerance);
  std::uint64_t listed = 0;
  model::Outcome if_interrupted;
  model::Run verified = run;
  if (run.options.checkpoint.empty()) {  // a journal belongs to the options as they were given
    verified.options.abs_gap = presolve::absolute_gap(model, run.options);
    verified.options.absolute_gap = true;
  }
  verified.on_solution = [&](const model::Solution& solution) {
    if (solution.proof != Proof::candidate) {
      evaluator.load(solution);
      if (evaluator.verdict() == model::Truth::no) {
        throw std::logic_error("a solution failed verification and was withheld; please report this model");
      }
      if_interrupted.status = Status::satisfied;
      if (const auto value = model.objective ? evaluator.range(model.objective->expr) : std::nullopt)
        if_interrupted.objective =
            model.objective->maximize ? Range{value->lower, HUGE_VAL} : Range{-HUGE_VAL, value->upper};
    }
    return run.on_solution(solution) && ++listed != run.options.max_solutions;
  };
  try {
    if (whole) return parallel::solve_whole(model, verified);
    if (auto outcome = structure::solve_by_name(model, verified)) return std::move(*outcome);
    const auto solver = [warm](const model::Model& posed, const model::Run& asked) {
      return solve_by_structure(posed, asked, warm, false);
    };
    // Branch and cut starts from the hints by itself.
    if (starts_with_branch_and_cut(model, run.options)) return solver(model, verified);
    return search::solve_with_real_advice(model, verified, solver);
  } catch (const model::Interrupted&) {
    return if_interrupted;
  }
}

}  // namespace subdef::engine
