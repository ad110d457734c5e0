// A narrow graph is counted by elimination, and wide tables over a hypertree decomposition. Otherwise listing, which
// learns and wins when solutions are few, races the methods that win when they are many: those, invasion and component
// caching.
#include "engine/count.hpp"

#include <algorithm>

#include "engine/solve.hpp"
#include "parallel/share.hpp"
#include "presolve/normal_form.hpp"
#include "presolve/parts.hpp"
#include "structure/counting/caching.hpp"
#include "structure/hypertree/evaluation.hpp"
#include "structure/tables/elimination.hpp"
#include "structure/tables/invasion.hpp"

namespace subdef::engine {
namespace {

using structure::CachingCounter;
using structure::TableForm;

/// What invasion and the hypertree's joins may spend before listing starts. More would count more models at once, and
/// delay those with few solutions.
constexpr double kFirstInvasion = 3e4;  // table entries
constexpr double kFirstJoinsPerRow = 1000, kMostFirstJoins = 3e7;
/// Unasked, a wider decomposition is not tried: its joins seldom fit.
constexpr std::size_t kMostAutomaticWidth = 3;
constexpr const char* kTooClose = "doubles or 64 bits cannot judge some values, or an auxiliary variable has no bounds";

Tally unknown(std::string note) { return {0, false, {}, {std::move(note)}}; }

Tally from_tables(const TableForm& form, mpz_class count, model::Statistics statistics) {
  if (form.doubted()) return {std::move(count), false, std::move(statistics), {kTooClose}};
  return {std::move(count), true, std::move(statistics), {}};
}

Tally from_search(const CachingCounter& counter) {
  const std::optional<mpz_class> count = counter.count();
  return count ? Tally{*count, true, counter.statistics(), {}} : unknown(kTooClose);
}

class Counter {
 public:
  Counter(const model::Model& model, const model::Run& run) : model_(model), run_(run), method_(run.options.search) {}

  Tally count() try {
    if (parallel::is_searched_whole(run_.options)) return list(false);
    const interval::RoundUp rounding;
    const structure::Domains domains = structure::narrowed_domains(model_, run_);
    if (!domains.empty() && domains[0].is_empty()) return {0, true, {}, {}};
    if (run_.stop.requested()) return {};
    const bool needs_tables = method_ == "elimination" || method_ == "invasion" || method_ == "hypertree";
    if (needs_tables || (method_ == "auto" && !TableForm::obstacle(model_, domains)))
      form_.emplace(model_, domains, run_);
    const double budget = structure::table_budget(run_);
    if (method_ == "invasion") {
      if (auto tally = invade(budget)) return *tally;
    } else if (method_ == "hypertree") {
      if (auto tally = join(interval::kInfinity, ~std::size_t{0})) return *tally;
    } else if (form_) {
      plan_ = plan_elimination(*form_, true, budget, run_.stop);
      const double quick = 2e6 + 2e4 * static_cast<double>(domains.size());
      if (plan_ && (needs_tables || plan_->work <= quick)) return eliminate();
    }
    if (needs_tables)
      return unknown("the constraint graph is too wide for this method; 'subdef analyze' shows its width");
    if (const double rows = form_ ? rows_of_wide_tables() : 0; rows > 0) {
      tried_to_join_ = std::min(kFirstJoinsPerRow * rows, kMostFirstJoins);
      if (auto tally = join(tried_to_join_, kMostAutomaticWidth)) return *tally;
    }
    if (auto tally = form_ ? invade(tried_to_invade_ = kFirstInvasion) : std::nullopt) return *tally;
    for (std::size_t v = 0; v < domains.size(); ++v) {
      if (!is_bounded(domains[v]) && !model_.variables[v].auxiliary) return list(true);
    }
    if (method_ == "listing" || (method_ == "auto" && presolve::is_discrete(model_))) return list(false);
    CachingCounter counter(model_, run_);
    return counter.advance(interval::kInfinity) ? from_search(counter) : Tally{};
  } catch (const model::Interrupted&) {
    return {listed_, false, {}, {}};
  }

 private:
  Tally eliminate() {
    return from_tables(*form_, count_by_elimination(*form_, *plan_, run_.stop), plan_->statistics());
  }

  std::optional<Tally> invade(double budget) {
    const auto graph =
        structure::SolutionGraph::invade(*form_, std::min(budget, structure::table_budget(run_)), run_.stop);
    return graph ? std::optional(from_tables(*form_, graph->count(), graph->statistics())) : std::nullopt;
  }

  double rows_of_wide_tables() const {
    double rows = 0;
    for (std::size_t i = 0; i < form_->relations(); ++i) {
      if (form_->scopes()[i].size() > 2) rows += static_cast<double>(form_->table_rows(i));
    }
    return rows;
  }

  std::optional<Tally> join(double work, std::size_t most_width) {
    auto found = count_by_hypertree(*form_, {structure::table_budget(run_), work}, most_width, run_.stop);
    return found ? std::optional(from_tables(*form_, std::move(found->count), std::move(found->statistics)))
                 : std::nullopt;
  }

  /// Gives the other methods as much work as one thread of listing has had. Returns whether listing should go on.
  bool race(double work) {
    constexpr double kHeadStart = 1e6, kWorkInRivalStep = 40;
    if (method_ != "auto" || work < kHeadStart || parallel::is_searched_whole(run_.options)) return true;
    const interval::RoundUp rounding;
    try {
      if (plan_ && plan_->work <= 4 * work) {
        winner_ = eliminate();
      } else if (tried_to_join_ > 0 && 8 * tried_to_join_ < work) {
        winner_ = join(tried_to_join_ *= 8, kMostAutomaticWidth);
      } else if (form_ && 40 * tried_to_invade_ < work && tried_to_invade_ < structure::table_budget(run_)) {
        winner_ = invade(tried_to_invade_ *= 8);
      } else {
        if (!rival_) rival_.emplace(model_, run_);
        if (rival_->advance(std::min(work / 4, kHeadStart / 4 + work / kWorkInRivalStep)) && rival_->count())
          winner_ = from_search(*rival_);
      }
    } catch (const model::Interrupted&) {
      return false;
    }
    return !winner_;
  }

  Tally list(bool may_be_endless) {
    constexpr unsigned long kMostOfEndless = 100'000;
    model::Run listing{run_.options, run_.stop, {}, run_.on_progress, run_.wording};
    listing.options.all = true;
    listing.options.max_solutions = 0;
    listing.options.search = "auto";
    const unsigned threads = parallel::thread_count(run_.options);
    bool doubted = false;
    double searched = 0;
    listing.on_progress = [&](const Progress& progress) {
      constexpr double kWorkInNode = 50;
      searched = kWorkInNode * static_cast<double>(progress.nodes);
      run_.on_progress(progress);
    };
    const auto on_tally = [&](std::uint64_t more) {
      listed_ += more;
      if (may_be_endless) return listed_ < kMostOfEndless;
      return race((searched + static_cast<double>(listed_) * static_cast<double>(model_.dag.size() + 64)) / threads);
    };
    listing.on_solution = [&](const model::Solution& solution) {
      doubted = doubted || solution.proof == Proof::candidate;
      return on_tally(solution.proof != Proof::candidate);
    };
    std::optional<model::Outcome> shared =
        may_be_endless ? std::nullopt : parallel::count_on_workers(model_, listing, on_tally);
    model::Outcome outcome = shared ? std::move(*shared) : solve(model_, listing);
    if (winner_) return *winner_;
    if (doubted) outcome.notes.emplace_back(kTooClose);
    if (may_be_endless && !outcome.complete)
      outcome.notes.emplace_back("a variable has no bounds, so the solutions may never end");
    return {listed_, outcome.complete && !doubted, std::move(outcome.statistics), std::move(outcome.notes)};
  }

  const model::Model& model_;
  const model::Run& run_;
  const std::string& method_;
  std::optional<TableForm> form_;
  std::optional<structure::Plan> plan_;
  std::optional<CachingCounter> rival_;
  std::optional<Tally> winner_;
  unsigned long listed_ = 0;
  double tried_to_invade_ = 0, tried_to_join_ = 0;
};

Tally count_without_objective(const model::Model& model, const model::Run& run) {
  std::vector<presolve::Part> parts;
  if (run.options.search == "auto" && run.options.eq_tolerance == 0 && !parallel::is_searched_whole(run.options))
    parts = presolve::independent_parts(model, 1024);
  if (parts.empty()) return Counter(model, run).count();
  Tally total{1, true, {{"parts", parts.size()}}, {}};
  for (const presolve::Part& part : parts) {
    Tally own = Counter(part.model, run).count();
    if (own.complete && own.count == 0) return own;
    total.count *= own.count;
    total.complete = total.complete && own.complete;
    if (total.notes.empty()) total.notes = std::move(own.notes);
  }
  return total;
}

}  // namespace

Tally count(const model::Model& model, const model::Run& run) {
  const std::vector<std::string> methods{"auto", "elimination", "hypertree", "invasion", "caching", "listing"};
  if (std::find(methods.begin(), methods.end(), run.options.search) == methods.end()) {
    throw InputError("unknown way to count '" + run.options.search +
                     "'; the ways are auto, elimination, hypertree, invasion, caching, listing");
  }
  structure::require_discrete(model, "counting", false);
  if (parallel::is_searched_whole(run.options) && run.options.search != "auto" && run.options.search != "listing") {
    throw InputError("with a checkpoint or a cluster, solutions can only be counted by listing");
  }
  if (!model.objective && model.preferences.empty()) return count_without_objective(model, run);
  model::Model plain = model;
  if (model.objective) plain.require(plain.dag.eq(model.objective->expr, model.objective->expr));  // it must be defined
  plain.objective.reset();
  plain.preferences.clear();
  return count_without_objective(plain, run);
}

}  // namespace subdef::engine
