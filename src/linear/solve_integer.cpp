#include "linear/solve_integer.hpp"

#include "linear/extract.hpp"
#include "lp/branch_and_cut.hpp"
#include "lp/exact/solve.hpp"
#include "lp/integer/divisibility.hpp"
#include "lp/lattice.hpp"

namespace subdef::linear {
namespace {

using lp::Ball;
using lp::Fraction;

/// The learning kernel settles a small model of integers alone at once, and is at home where the objective is one
/// variable, as in FlatZinc. A long sum under linear rows is where the relaxation decides.
constexpr std::size_t kLeastTermsWithoutReals = 25;
/// A larger model would pay noticeably for a refutation that seldom comes.
constexpr std::size_t kMostEntriesToRefute = 5000;
/// Any other model whose equations suit a lattice gets an attempt with this much work, about a second's, if it has at
/// most so many variables and more than 2 to this power of assignments.
constexpr std::uint64_t kWorkOfAttempt = 500'000'000;
constexpr std::size_t kMostVariablesToAttempt = 60;
constexpr double kLeastBitsToAttempt = 24;

bool is_unbounded_integer(const model::Variable& variable) {
  const domain::IntSet& values = variable.values;
  return !values.is_empty() && (values.min() == domain::kMinInt || values.max() == domain::kMaxInt);
}

std::vector<char> integer_columns(const model::Model& model, const LinearModel& linear) {
  std::vector<char> is_integer(linear.program.columns());
  for (model::VarId id = 0; id < model.variables.size(); ++id)
    is_integer[id] = model.variables[id].type != model::Type::real;
  return is_integer;
}

/// A sum over integers moves in steps, so a strict side is a closed one a step further in.
void close_strict_rows(LinearModel& linear, const std::vector<char>& is_integer) {
  lp::ExactProgram& program = linear.program;
  for (int row = 0, variable = program.columns(); row < program.rows(); ++row, ++variable) {
    if (!linear.rows[row].is_strict) continue;
    Fraction step;
    bool is_whole = true;
    for (const auto& [column, value] : program.matrix[row])
      step = gcd(step, value), is_whole = is_whole && is_integer[column];
    if (!is_whole || step.is_zero()) continue;
    program.lower[variable] = ((program.lower[variable] / step).floor() + 1) * step;
    program.upper[variable] = ((program.upper[variable] / step).ceil() - 1) * step;
    linear.rows[row].is_strict = false;
  }
}

bool leaves_search_open(const model::Model& model, const model::Run& run) {
  return model.search.empty() && model.hints.empty() && run.options.search == "auto";
}

bool suits_branch_and_cut(const model::Model& model, const model::Run& run) {
  if (!model.objective || !leaves_search_open(model, run)) return false;
  const auto is_real = [](const model::Variable& variable) { return variable.type == model::Type::real; };
  if (std::all_of(model.variables.begin(), model.variables.end(), is_real)) return false;
  const model::Node& objective = model.dag[model.objective->expr];
  if (objective.type == model::Type::real || std::any_of(model.variables.begin(), model.variables.end(), is_real))
    return true;
  return objective.op == model::Op::add && objective.arity >= kLeastTermsWithoutReals && run.options.threads == 1 &&
         run.options.learning;
}

/// Whether one solution or a best one is wanted, of few integers that have too many values to go through.
bool may_suit_lattice(const model::Model& model, const model::Run& run) {
  if (model.variables.size() > kMostVariablesToAttempt || !leaves_search_open(model, run) ||
      (!model.objective && run.wants_many()))
    return false;
  double bits = 0;
  for (const model::Variable& variable : model.variables) {
    const domain::IntSet& values = variable.values;
    if (variable.type != model::Type::real && !values.is_empty())
      bits += std::log2(1 + static_cast<double>(values.max()) - static_cast<double>(values.min()));
  }
  return bits > kLeastBitsToAttempt;
}

class IntegerSolve {
 public:
  /// An attempt has limited work, and lists its last solution only if it gives an outcome.
  IntegerSolve(const model::Model& model, const model::Run& run, const LinearModel& linear, bool is_attempt)
      : model_(model), run_(run), linear_(linear), is_attempt_(is_attempt) {}

  std::optional<model::Outcome> solve() {
    lp::IntegerQuestion question{linear_.program, integer_columns(model_, linear_), &run_.stop};
    question.gap = [&](double cost) {
      const double size = std::fabs(cost + linear_.constant.to_double()), relative = run_.options.rel_gap;
      return 0.99 * (is_whole() ? 1 : std::max(run_.options.abs_gap, size * relative / (1 + relative)));
    };
    question.on_solution = [&](const std::vector<Ball>& values) { return report(values); };
    question.on_progress = [&](std::uint64_t nodes, const Fraction& bound) {
      if (!is_attempt_) run_.on_progress({nodes, solutions_, objective(bound)});
    };
    if (is_attempt_) question.most_work = kWorkOfAttempt;
    const std::optional<lp::IntegerAnswer> answer = lp::branch_and_cut(question);
    if (!answer || (!answer->is_complete && (solutions_ == 0 || is_attempt_) && !run_.stop.requested()))
      return std::nullopt;
    if (held_) run_.on_solution(*held_);
    model::Outcome outcome;
    outcome.statistics = answer->statistics;
    for (const char* name : {"nodes", "simplex_iterations", "cuts", "exact_solves"}) outcome.statistics[name] += 0;
    if (!model_.objective && (solutions_ > 0 || !answer->is_complete)) {
      outcome.status = solutions_ > 0 ? Status::satisfied : Status::unknown;
      return outcome;
    }
    outcome.complete = answer->is_complete;
    outcome.status = solutions_ > 0 ? (outcome.complete ? Status::optimal : Status::satisfied)
                                    : (outcome.complete ? Status::unsatisfiable : Status::unknown);
    if (outcome.status != Status::unsatisfiable) outcome.objective = objective(answer->bound);
    if (outcome.objective && is_whole()) outcome.integer_objective = whole_objective(answer->bound);
    if (!outcome.complete && is_wanted_ && !run_.stop.requested()) {
      outcome.notes.emplace_back(
          "some branches went too deep or too far to be decided; bounds on the integers would help");
    }
    if (answer->is_unbounded) outcome.status = Status::unbounded;
    return outcome;
  }

 private:
  bool is_real(model::VarId id) const { return model_.variables[id].type == model::Type::real; }
  bool is_whole() const { return !model_.objective || model_.dag[model_.objective->expr].type != model::Type::real; }

  /// In the model's own terms, the lesser first.
  std::pair<Fraction, Fraction> ends(const Fraction& bound) const {
    Fraction least = bound + linear_.constant, most = reached_ + linear_.constant;
    if (is_whole()) least = least.ceil(), most = most.floor();
    return model_.objective->maximize ? std::pair(-most, -least) : std::pair(least, most);
  }
  Range objective(const Fraction& bound) const {
    const auto [least, most] = ends(std::min(bound, reached_));
    return {least.enclosure().lower, most.enclosure().upper};
  }
  static std::int64_t saturated(const Fraction& whole) {
    const Fraction most = Fraction::of_integer(domain::kMaxInt), near = std::clamp(whole, -most, most);
    return mpz_class(near.numerator() / near.denominator()).get_si();
  }
  std::optional<domain::IntRange> whole_objective(const Fraction& bound) const {
    const auto [least, most] = ends(std::min(bound, reached_));
    const domain::IntRange range{saturated(least), saturated(most)};
    return range.lower == domain::kMaxInt || range.upper == domain::kMinInt ? std::nullopt : std::optional(range);
  }

  bool report(const std::vector<Ball>& values) {
    const Ball cost = lp::cost_of(linear_.program, values);
    reached_ = cost.centre + cost.radius;
    model::Solution solution{Proof::exact, std::vector<std::int64_t>(model_.variables.size()), {}};
    for (model::VarId id = 0; id < model_.variables.size(); ++id) {
      const Range range = solution.reals.emplace_back(values[id].enclosure());
      if (!is_real(id)) solution.integers[id] = saturated(values[id].centre);
      if (is_real(id) && range.lower != range.upper) solution.proof = Proof::exists;
    }
    ++solutions_;
    if (!is_attempt_) return is_wanted_ = run_.on_solution(solution);
    held_ = std::move(solution);
    return true;
  }

  const model::Model& model_;
  const model::Run& run_;
  const LinearModel& linear_;
  const bool is_attempt_;
  std::optional<model::Solution> held_;
  Fraction reached_ = Fraction::infinity();
  std::uint64_t solutions_ = 0;
  bool is_wanted_ = true;
};

}  // namespace

std::optional<model::Outcome> solve_integer(const model::Model& model, const model::Run& run) {
  const bool suits = suits_branch_and_cut(model, run);
  const bool may_be_endless = std::any_of(model.variables.begin(), model.variables.end(), is_unbounded_integer);
  const bool may_attempt = !suits && may_suit_lattice(model, run);
  if (!suits && !may_be_endless && !may_attempt) return std::nullopt;
  std::optional<LinearModel> linear = extract(model, run.options.eq_tolerance, run.stop, Integers::ranges);
  if (!linear) return std::nullopt;
  close_strict_rows(*linear, integer_columns(model, *linear));
  if (may_be_endless && linear->program.matrix.size() <= kMostEntriesToRefute &&
      lp::is_refuted_by_divisibility(linear->program, integer_columns(model, *linear), &run.stop)) {
    model::Outcome refuted;
    refuted.status = Status::unsatisfiable;
    refuted.complete = true;
    return refuted;
  }
  const auto is_strict = [](const LinearModel::Row& row) { return row.is_strict; };
  if (std::any_of(linear->rows.begin(), linear->rows.end(), is_strict)) return std::nullopt;
  if (!suits && !(may_attempt && lp::suits_lattice(linear->program, integer_columns(model, *linear))))
    return std::nullopt;
  return IntegerSolve(model, run, *linear, !suits).solve();
}

}  // namespace subdef::linear
