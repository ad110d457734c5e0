#include "search/discrete/solve.hpp"

#include <cmath>

#include "kernel/planted_check.hpp"
#include "search/discrete/enumerate.hpp"
#include "search/discrete/lds.hpp"
#include "search/discrete/minimize.hpp"
#include "search/discrete/problem.hpp"

namespace subdef::search {

using domain::kMaxInt;
using domain::kMinInt;

Range enclose_integers(domain::IntRange range) {
  const auto below = [](std::int64_t value) {
    const auto near = static_cast<double>(value);
    return value == kMinInt                           ? -HUGE_VAL
           : static_cast<kernel::Wide>(near) <= value ? near
                                                      : std::nextafter(near, -HUGE_VAL);
  };
  return {below(range.lower), 0 - below(-range.upper) + 0.0};
}

const char* overflow_note(std::optional<std::int64_t> best) {
  return best == kMinInt ? "the objective reached the end of the 64-bit integers, so it may be unbounded"
                         : "integers beyond 64 bits were not searched; give the variables tighter bounds";
}

namespace {

class DiscreteRun {
 public:
  DiscreteRun(const model::Model& model, const model::Run& run) : model_(model), run_(run), problem_(model, run) {}

  model::Outcome solve(const lowering::Observer& observer) {
    const bool by_discrepancy = run_.options.search == "lds";
    const auto adapt = [&](lowering::Plan plan) {
      return by_discrepancy ? with_first_fail_default(std::move(plan)) : std::move(plan);
    };
    problem_.lowering.check_planted_solution();
    if (!problem_.build(adapt)) return std::move(outcome_);
    if (solver_.planted()) solver_.planted()->dive();
    Search& search = *problem_.search;
    search.on_tick = [this] { report_progress(); };
    if (observer) search.on_step = [&](bool failed) { observer(solver_, problem_.lowering, failed); };
    if (by_discrepancy) {
      search_with_lds(search);
    } else if (!objective_ && run_.wants_many()) {
      conclude(enumerate(search, [this] { return report(); }));
    } else {
      const Minimum minimum = problem_.find_best([this] { return report(); });
      conclude(minimum.complete);
      outcome_.statistics["neighbourhoods"] = static_cast<double>(minimum.neighbourhoods);
      if (best_) {
        outcome_.integer_objective = objective_range(minimum.bound);
        outcome_.objective = enclose_integers(*outcome_.integer_objective);
      }
    }
    count(search);
    return std::move(outcome_);
  }

 private:
  void search_with_lds(Search& search) {
    const bool go_on = objective_ || run_.wants_many();
    const bool complete = search_by_discrepancy(search, objective_, [&] { return report() && go_on; });
    conclude(complete);
    if (!best_) return;
    outcome_.integer_objective = objective_range(complete ? *best_ : solver_.root_lower(*objective_));
    outcome_.objective = enclose_integers(*outcome_.integer_objective);
  }

  bool report() {
    problem_.read_solution(solution_.integers);
    ++solutions_;
    if (objective_) {
      best_ = solver_.lower(*objective_);
      report_progress();
    }
    if (solver_.planted()) solver_.planted()->excuse(facts_to_rule_out());
    return run_.on_solution(solution_);
  }

  /// After a solution: all that is no better, or the same solution again.
  kernel::Facts facts_to_rule_out() const {
    if (objective_) return {at_least(*objective_, *best_)};
    return problem_.search->plan().assignment(solver_);
  }

  /// Where the optimum lies, given a lower bound on the minimised view.
  domain::IntRange objective_range(std::int64_t bound) const {
    const std::int64_t upper = best_.value_or(kMaxInt), lower = solver_.overflowed() ? kMinInt : std::min(bound, upper);
    return model_.objective->maximize ? domain::IntRange{-upper, -lower} : domain::IntRange{lower, upper};
  }

  void report_progress() {
    const Range range = objective_ ? enclose_integers(objective_range(solver_.root_lower(*objective_))) : Range{};
    run_.on_progress({solver_.counters().decisions, solutions_, range});
  }

  void conclude(bool exhausted) {
    outcome_.complete = exhausted && !solver_.overflowed();
    if (solutions_ > 0) {
      outcome_.status = objective_ && outcome_.complete ? Status::optimal : Status::satisfied;
    } else if (outcome_.complete) {
      outcome_.status = Status::unsatisfiable;
    }
    if (exhausted && solver_.overflowed()) outcome_.notes.emplace_back(overflow_note(best_));
    if (solver_.crept()) outcome_.notes.emplace_back(kCreepingNote);
  }

  void count(const Search& search) {
    const auto set = [this](const char* name, std::uint64_t value) {
      outcome_.statistics[name] = static_cast<double>(value);
    };
    set("nodes", solver_.counters().decisions);
    set("conflicts", search.conflicts());
    set("restarts", search.restarts());
    set("nogoods", search.nogoods());
    set("peak_depth", search.peak_depth());
    set("propagations", solver_.counters().propagations);
    set("learned_literals", solver_.counters().learned_literals);
    set("booleans", solver_.boolean_count() - 1);
    set("variables", solver_.integer_count() - 1);
    set("propagators", solver_.propagator_count());
    set("work", solver_.work());
    problem_.relaxation->add_statistics(outcome_.statistics);
  }

  const model::Model& model_;
  const model::Run& run_;
  DiscreteProblem problem_;
  kernel::Solver& solver_ = problem_.solver;
  const std::optional<kernel::View>& objective_ = problem_.objective;
  std::optional<std::int64_t> best_;
  std::uint64_t solutions_ = 0;
  model::Solution solution_;
  model::Outcome outcome_;
};

}  // namespace

model::Outcome solve_discrete(const model::Model& model, const model::Run& run) {
  return solve_discrete(model, run, {});
}

model::Outcome solve_discrete(const model::Model& model, const model::Run& run, const lowering::Observer& observer) {
  return DiscreteRun(model, run).solve(observer);
}

}  // namespace subdef::search
