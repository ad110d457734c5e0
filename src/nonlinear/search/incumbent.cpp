#include "nonlinear/search/incumbent.hpp"

namespace subdef::nonlinear {
namespace {

/// A dive needs about so many local solves.
constexpr std::uint64_t kSolvesInSlice = 10;
/// A first dive that is cut short is wasted, so it gets some 60 ms at least.
constexpr std::uint64_t kLeastDivingWork = 30'000'000;

Box box_of(const model::Model& model, const model::Solution& solution) {
  Box box;
  for (model::VarId id = 0; id < model.variables.size(); ++id) {
    const bool is_real = model.variables[id].type == model::Type::real;
    box.push_back(is_real ? Interval(solution.reals[id]) : Interval::of_integer(solution.integers[id]));
  }
  return box;
}

}  // namespace

Incumbent::Incumbent(const model::Model& model, const model::Run& run, const numeric::Tape& tape,
                     const Formulation& plain)
    : model_(model),
      run_(run),
      tape_(tape),
      plain_(plain),
      solver_(tape, run.stop),
      prover_(model, tape, run.options.eq_tolerance, run.stop),
      heuristics_(model, tape, run.stop, run.options.seed) {
  for (const numeric::Input& input : tape.inputs) domains_.push_back(input.outer);
}

double Incumbent::gap() const {
  if (has_integer_objective(model_)) return 0.5;
  return std::max(run_.options.abs_gap, run_.options.rel_gap * std::fabs(objective_) / (1 + run_.options.rel_gap));
}

double Incumbent::cutoff() const { return exists() ? objective_ - 0.99 * gap() : kInfinity; }

void Incumbent::take(const model::Solution& solution, double objective) {
  objective_ = objective;
  point_.clear();
  for (const Interval range : box_of(model_, solution)) point_.push_back(range.mid());
}

void Incumbent::adopt(const model::Solution& solution) {
  Box box = box_of(model_, solution);
  box.resize(tape_.size());
  tape_.evaluate(box);
  if (box[tape_.objective].upper() < objective_) take(solution, box[tape_.objective].upper());
}

bool Incumbent::prove(std::span<const double> point) {
  nlp::Witness witness = prover_.prove(point);
  if (!witness.is_proved()) {
    if (witness.residual < (candidate_ ? candidate_->residual : kInfinity)) candidate_ = std::move(witness);
    return false;
  }
  if (!improves(witness.objective.upper())) return false;
  take(witness.solution, witness.objective.upper());
  ++solutions_;
  if (!run_.on_solution(witness.solution)) throw model::Interrupted{};
  return true;
}

bool Incumbent::offer(std::span<const double> point) { return prove(variables_of(plain_, point)); }

nlp::LocalResult Incumbent::descend(std::span<const double> start, Integers integers, bool is_warm) {
  Box ranges;
  for (int id = 0; id < plain_.variables; ++id) {
    const bool is_fixed = plain_.is_integer[id] && integers == Integers::rounded;
    const Interval domain = domains_[id];
    ranges.push_back(is_fixed ? Interval(std::clamp(std::round(start[id]), domain.lower(), domain.upper())) : domain);
  }
  ++local_solves_;
  nlp::LocalResult result = solver_.minimize(variables_of(plain_, start), ranges, {.warm = is_warm});
  if (run_.stop.requested()) throw model::Interrupted{};
  for (int id = 0; id < plain_.variables; ++id) {
    if (plain_.is_integer[id] && std::fabs(result.point[id] - std::round(result.point[id])) > 1e-6) return result;
  }
  const bool is_close =
      result.is_feasible() || (result.status == nlp::LocalStatus::unfinished && result.violation < 1e-3);
  if (is_close && improves(result.objective)) prove(result.point);
  return result;
}

std::uint64_t Incumbent::slice() const {
  const std::uint64_t typical = local_solves_ == 0 ? 0 : solver_.work() / local_solves_;
  return kSolvesInSlice * std::max<std::uint64_t>(typical, 100 * tape_.weight());
}

bool Incumbent::round(std::span<const double> start) {
  const nlp::Heuristics::Found found = heuristics_.round(start, {domains_, slice(), cutoff()});
  return found && prove(found->point);
}

bool Incumbent::explore(std::span<const double> start, std::span<const Interval> ranges, bool has_integers) {
  const std::uint64_t turn = slices_++;
  // Ranges that a cutoff has narrowed are good to draw from, but may leave no room around a point.
  const nlp::Heuristics::Request anywhere{
      domains_, exists() ? slice() : std::max(3 * slice(), has_integers ? kLeastDivingWork : 0), cutoff()},
      narrowed{ranges, slice(), cutoff()};
  const nlp::Point near = start.empty() ? nlp::middle_of(ranges.first(domains_.size())) : variables_of(plain_, start);
  nlp::Heuristics::Found found;
  if (!has_integers) {
    found = exists() && turn % 2 == 1 ? heuristics_.improve(point_, anywhere)
                                      : heuristics_.multistart(turn % 4 == 0 ? narrowed : anywhere);
  } else if (!exists()) {
    found = turn % 3 == 1 ? heuristics_.pump(near, anywhere) : heuristics_.dive(near, anywhere);
  } else {
    found = turn % 4 == 0 ? heuristics_.dive(near, anywhere) : heuristics_.improve(point_, anywhere);
  }
  if (run_.stop.requested() && !found) throw model::Interrupted{};
  return found && prove(found->point);
}

}  // namespace subdef::nonlinear
