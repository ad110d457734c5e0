#include "parallel/share.hpp"

#include "parallel/coordinator.hpp"
#include "parallel/discrete.hpp"
#include "parallel/reals.hpp"
#include "presolve/normal_form.hpp"
#include "search/real/block.hpp"

namespace subdef::parallel {
namespace {

/// What keeps the search from being shared; empty if nothing does.
std::string obstacle(const model::Model& normal, const Options& options) {
  if (options.search != "auto" && options.search != "fixed") return "the search '" + options.search + "'";
  if (!presolve::is_discrete(normal) && !presolve::is_numeric(normal))
    return "a model that mixes reals with integers or logic";
  for (model::ExprId id = 0; id < normal.dag.size(); ++id) {
    if (normal.dag[id].op == model::Op::native) return "a model with native relations";
  }
  return {};
}

[[noreturn]] void refuse(const std::string& what) {
  throw InputError("neither a checkpoint nor a cluster can be used for " + what);
}

model::Outcome noting_one_thread(model::Outcome outcome, const std::string& what) {
  outcome.notes.push_back("only one thread is used for " + what);
  return outcome;
}

model::Outcome share_reals(const model::Model& model, const model::Run& run, const search::RealLimits& limits) {
  search::real::Problem problem(model, run, limits);
  return model.objective ? share_optimum(problem) : share_roots(problem);
}

model::Outcome share(const model::Model& normal, const model::Run& run) {
  if (presolve::is_discrete(normal)) {
    return !normal.objective && run.wants_many() ? share_listing(normal, run) : share_race(normal, run);
  }
  if (!is_searched_whole(run.options)) return search::real::solve_with(normal, run, {}, share_reals);
  // A journal speaks of the model as it was written, so that it outlives the way in which one release restates it.
  const interval::RoundUp rounding;
  return share_reals(normal, run, {});
}

}  // namespace

unsigned thread_count(const Options& options) { return threads_of(options); }

model::Outcome solve_whole(const model::Model& model, const model::Run& run) {
  if (!model.preferences.empty()) refuse("a model with preferences");
  const auto solve = [&](const model::Model& normal) {
    if (const std::string what = obstacle(normal, run.options); !what.empty()) refuse(what);
    return share(normal, run);
  };
  return presolve::is_normal(model) ? solve(model) : solve(presolve::normal_form(model, run.stop_of_setup()));
}

std::optional<model::Outcome> count_on_workers(const model::Model& model, const model::Run& run,
                                               const std::function<bool(std::uint64_t)>& on_tally) {
  if (thread_count(run.options) == 1 && !is_searched_whole(run.options)) return std::nullopt;
  std::optional<model::Model> rewritten;
  if (!presolve::is_normal(model)) rewritten = presolve::normal_form(model, run.stop_of_setup());
  const model::Model& normal = rewritten ? *rewritten : model;
  if (!presolve::is_discrete(normal) || !obstacle(normal, run.options).empty()) return std::nullopt;
  return share_count(normal, model, run, on_tally);
}

model::Outcome solve_on_threads(const model::Model& normal, const model::Run& run,
                                const std::function<model::Outcome(const model::Run&)>& alone) {
  const std::string what = obstacle(normal, run.options);
  if (what.empty()) return share(normal, run);
  model::Run single = run;
  single.options.threads = 1;
  return noting_one_thread(alone(single), what);
}

}  // namespace subdef::parallel
