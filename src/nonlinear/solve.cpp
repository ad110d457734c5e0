#include "nonlinear/solve.hpp"

#include <fmt/format.h>

#include <utility>

#include "lp/tree.hpp"
#include "model/evaluate.hpp"
#include "nonlinear/formulate.hpp"
#include "nonlinear/relaxation/first_rows.hpp"
#include "nonlinear/relaxation/probing.hpp"
#include "nonlinear/relaxation/unbounded.hpp"
#include "nonlinear/search/handler.hpp"

namespace subdef::nonlinear {
namespace {

/// A candidate that misses the constraints by more is of no use to anyone.
constexpr double kWorstCandidate = 1e-5;

class GlobalSearch {
 public:
  GlobalSearch(const model::Model& model, const model::Run& run, const Attempt& attempt, Formulation plain)
      : model_(model),
        run_(run),
        attempt_(attempt),
        plain_(std::move(plain)),
        tape_(numeric::compile(model, run.options.eq_tolerance, &run.stop)),
        incumbent_(model, run, tape_, plain_) {
    if (attempt.known != nullptr) incumbent_.adopt(*attempt.known);
  }

  model::Outcome solve() {
    try {
      if (narrow_variables()) {
        descend_from_given_values();
        while (search()) statistics_["restarts"] += 1;
      }
    } catch (const model::Interrupted&) {
      statistics_.try_emplace("nodes", 0);
    }
    return outcome();
  }

 private:
  /// Takes a bound on the solutions that are better than the cutoff.
  bool raise_bound(double bound) {
    bound_ = std::max(bound_, std::min(bound, incumbent_.cutoff()));
    return bound_ < incumbent_.cutoff();
  }

  bool narrow_variables() {
    Propagator propagator(plain_);
    if (!propagator.propagate_all()) return raise_bound(kInfinity);
    ranges_.assign(propagator.box().begin(), propagator.box().begin() + plain_.variables);
    return true;
  }

  void descend_from_given_values() {
    start_ = nlp::middle_of(ranges_);
    if (model_.hints.empty() && model_.initial_values.empty()) return;
    for (const auto* given : {&model_.initial_values, &model_.hints}) {
      for (const model::Hint& hint : *given) {
        if (const auto value = model::enclose_constant(model_.dag, hint.value))
          start_[hint.variable] = numeric::anchor(Interval(*value));
      }
    }
    if (!incumbent_.exists()) incumbent_.descend(start_, Incumbent::Integers::rounded, true);
  }

  /// Local solves before the tree. Returns a range for each column at which to take the first tangents, or nothing.
  Box first_guess(const Formulation& formulation) {
    const auto is_open_integer = [&](int id) { return formulation.is_integer[id] && !ranges_[id].is_point(); };
    bool has_integers = false;
    for (int id = 0; id < formulation.variables; ++id) has_integers = has_integers || is_open_integer(id);
    if (!std::exchange(has_guessed_, true)) {
      const nlp::LocalResult result =
          incumbent_.descend(incumbent_.exists() ? incumbent_.point() : start_, Incumbent::Integers::relaxed, false);
      if (result.is_feasible()) guess_ = result.point;
      if (has_integers && result.is_feasible()) incumbent_.round(guess_);
      // The tree's heuristics wait for its first node, which takes long in a large model.
      if (!has_integers && !incumbent_.exists()) incumbent_.explore({}, ranges_, false);
    }
    if (!has_integers && incumbent_.exists()) guess_ = incumbent_.point();
    return guess_.empty() ? Box() : extend(formulation, Box(guess_.begin(), guess_.end()));
  }

  /// Returns false if no better solution is left.
  bool narrow_columns(Formulation& formulation) {
    Propagator propagator(formulation, scale_of(formulation).ceiling(incumbent_.cutoff()));
    if (!propagator.propagate_all()) return raise_bound(kInfinity);
    formulation.box = propagator.box();
    Interval cost;
    for (const auto& [column, value] : formulation.costs) cost += value * formulation.box[column];
    return raise_bound(scale_of(formulation).objective_from(cost.lower()));
  }

  bool bound_free_columns(Formulation& formulation, const Box& guess) {
    // At the cutoff itself the programs may be infeasible, which proves nothing while columns are unbounded.
    const double best = incumbent_.objective(),
                 ceiling = scale_of(formulation).ceiling(best + 1e-3 * (1 + std::fabs(best)));
    for (int pass = 0; pass < 2 && count_unbounded(formulation) > 0; ++pass) {
      const int before = count_unbounded(formulation);
      bound_columns(formulation, first_rows(formulation, guess, run_.stop), ceiling, formulation.box, run_.stop);
      if (count_unbounded(formulation) == before) break;
      if (!narrow_columns(formulation)) return false;
    }
    return true;
  }

  /// Among the columns that a row, a cost or a term uses.
  static int count_unbounded(const Formulation& formulation, bool only_harmful = false) {
    std::vector<char> is_counted(formulation.box.size());
    const auto count = [&](int column, bool is_operand) {
      const Interval range = formulation.box[column];
      is_counted[column] |= only_harmful && !is_operand ? range.is_entire() : !range.is_bounded();
    };
    for (const Row& row : formulation.rows) {
      for (const lp::Entry<Interval>& entry : row.entries) count(entry.index, false);
    }
    for (const Term& term : formulation.terms) {
      for (const int column : {term.x, term.y}) count(column, term.needs_splitting(ranges_of(term, formulation.box)));
    }
    return static_cast<int>(std::ranges::count(is_counted, true));
  }

  /// Adds to the scale what the rounding of the costs loses.
  std::optional<lp::Program> program_of(const Formulation& formulation, const Box& guess, CostScale& scale) const {
    Entries negated = formulation.costs;
    for (lp::Entry<Interval>& entry : negated) entry.value = -entry.value;
    const std::optional<Inequality> costs = rounded(negated, 0, formulation.box);
    if (!costs) return std::nullopt;
    scale.offset += costs->side * scale.unit;
    lp::Program program;
    for (const Interval range : formulation.box) program.add_column(range.lower(), range.upper());
    for (const auto& [column, value] : costs->entries) program.cost[column] = -value;
    for (const Row& row : formulation.rows) add_rounded(row, formulation.box, program);
    for (const Inequality& row : first_rows(formulation, guess, run_.stop))
      program.add_row(row.entries, row.side, kInfinity);
    return program;
  }

  /// Returns whether to start again, with what was learned of the variables.
  bool search() {
    std::optional<Formulation> formulation =
        formulate(model_, ranges_, Form::convex, run_.options.eq_tolerance, run_.stop);
    if (!formulation || !narrow_columns(*formulation)) return false;
    const Box guess = first_guess(*formulation);
    if (!narrow_columns(*formulation) || !bound_free_columns(*formulation, guess)) return false;
    CostScale scale = scale_of(*formulation);
    if (!probe_booleans(*formulation, scale.ceiling(incumbent_.cutoff()))) return raise_bound(kInfinity);
    std::optional<lp::Program> program = program_of(*formulation, guess, scale);
    if (!program) return false;
    statistics_["terms"] = static_cast<double>(formulation->terms.size());
    statistics_["convex"] = is_convex(*formulation);
    Propagator prober(*formulation);
    const bool restarts = !incumbent_.exists() && count_unbounded(*formulation, true) > 0;
    Handler handler(*formulation, scale, Indicators(*formulation, prober), incumbent_, restarts);
    lp::TreeQuestion question{std::move(*program), formulation->is_integer, &run_.stop};
    question.on_progress = [&](std::uint64_t nodes, double bound) {
      raise_bound(scale.objective_from(bound));
      run_.on_progress({nodes, incumbent_.solutions(), objective()});
    };
    question.has_whole_objective = scale.is_whole;
    question.most_work = attempt_.most_work;
    question.known_cost = scale.cost_below(incumbent_.cutoff());
    question.known_point = handler.best_point();
    const lp::TreeAnswer answer = lp::search_tree(question, handler);
    for (const auto& [name, value] : answer.statistics) statistics_[name] += value;
    handler.add_statistics(statistics_);
    std::copy_n(handler.root().begin(), ranges_.size(), ranges_.begin());
    return raise_bound(answer.is_complete ? kInfinity : scale.objective_from(answer.bound)) &&
           handler.ending() == Handler::Ending::restart;
  }

  /// In the model's own sense.
  Range objective() const {
    const double best = incumbent_.objective(), bound = has_integer_objective(model_) ? std::ceil(bound_) : bound_;
    const Range range{std::min(bound, best) + 0.0, best + 0.0};
    return model_.objective->maximize ? Range{0.0 - range.upper, 0.0 - range.lower} : range;
  }

  model::Outcome outcome() {
    model::Outcome result;
    result.complete = bound_ >= incumbent_.cutoff();
    result.status = incumbent_.exists() ? (result.complete ? Status::optimal : Status::satisfied)
                                        : (result.complete ? Status::unsatisfiable : Status::unknown);
    if (result.status != Status::unsatisfiable) result.objective = objective();
    if (result.objective && has_integer_objective(model_)) {
      const auto whole = [](double value, std::int64_t far) {
        return std::fabs(value) < 0x1p52 ? static_cast<std::int64_t>(value) : far;
      };
      result.integer_objective = {whole(result.objective->lower, domain::kMinInt),
                                  whole(result.objective->upper, domain::kMaxInt)};
    }
    const std::optional<nlp::Witness>& candidate = incumbent_.candidate();
    if (result.status == Status::unknown && candidate && candidate->residual <= kWorstCandidate) {
      run_.on_solution(candidate->solution);
      result.notes.push_back(fmt::format(
          "No point could be proved to satisfy the constraints. The candidate misses them by at most {:.1e}.",
          candidate->residual));
    }
    result.statistics = std::move(statistics_);
    result.statistics["local_solves"] = static_cast<double>(incumbent_.local_solves());
    result.statistics["local_work"] = static_cast<double>(incumbent_.work());
    return result;
  }

  const model::Model& model_;
  const model::Run& run_;
  const Attempt& attempt_;
  const Formulation plain_;
  const numeric::Tape tape_;
  Incumbent incumbent_;
  Box ranges_;  ///< of the variables, for solutions that are better than the cutoff
  nlp::Point start_, guess_;
  bool has_guessed_ = false;
  double bound_ = -kInfinity;
  model::Statistics statistics_;
};

Interval declared_range(const model::Variable& variable) {
  if (variable.type == model::Type::real) return Interval(variable.bounds);
  const std::int64_t least = variable.values.min(), most = variable.values.max();
  return {least == domain::kMinInt && least != most ? -kInfinity : Interval::of_integer(least).lower(),
          most == domain::kMaxInt && least != most ? kInfinity : Interval::of_integer(most).upper()};
}

Box declared_ranges(const model::Model& model) {
  Box ranges;
  for (const model::Variable& variable : model.variables) ranges.push_back(declared_range(variable));
  return ranges;
}

}  // namespace

bool is_convex(const model::Model& normal, const model::Run& run) {
  const interval::RoundUp rounding;
  const auto formulation = formulate(normal, declared_ranges(normal), Form::convex, run.options.eq_tolerance, run.stop);
  return formulation && is_convex(*formulation);
}

std::optional<model::Outcome> solve(const model::Model& normal, const model::Run& run, const Attempt& attempt) {
  const interval::RoundUp rounding;
  std::optional<Formulation> plain =
      formulate(normal, declared_ranges(normal), Form::plain, run.options.eq_tolerance, run.stop);
  if (!plain) return std::nullopt;
  return GlobalSearch(normal, run, attempt, std::move(*plain)).solve();
}

}  // namespace subdef::nonlinear
