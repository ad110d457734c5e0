#include "lp/tree/node_lp.hpp"

#include "lp/exact/rounded.hpp"
#include "lp/exact/solve.hpp"
#include "lp/integer/random.hpp"

namespace subdef::lp {
namespace {

/// Relative to a cost plus a typical one. More stalls less, and weakens the bounds.
constexpr double kTreePerturbation = 2e-7;
/// A precise solve keeps this share of it, as the margin for columns with one bound.
constexpr double kPreciseShare = 1e-4, kPreciseTolerance = 1e-10;
/// Saved factors may hold about so many variables in all.
constexpr std::size_t kVariablesInSlots = 500'000, kMostSlots = 128;

Program within_domains(Program program, const Domains& domains) {
  std::copy(domains.lower.begin(), domains.lower.end(), program.lower.begin());
  std::copy(domains.upper.begin(), domains.upper.end(), program.upper.begin());
  return program;
}

std::uint64_t usual_iterations(const Simplex& simplex) {
  return 1000 + 50 * static_cast<std::uint64_t>(simplex.program().variables());
}

}  // namespace

NodeLp::NodeLp(const TreeQuestion& question, const Domains& domains)
    : simplex(within_domains(question.program, domains)),
      question_(question),
      domains_(domains),
      rows_(std::make_shared<const std::vector<AddedRow>>()),
      saved_numbers_(std::clamp<std::size_t>(kVariablesInSlots / (1 + question.program.variables()), 3, kMostSlots)) {
  perturb_costs();
}

void NodeLp::perturb_costs() {
  const std::vector<double>& costs = question_.program.cost;
  double exponents = 0, count = 0;
  for (int column = 0; column < domains_.columns(); ++column) {
    if (costs[column] != 0) exponents += std::ilogb(costs[column] * simplex.unit(column)), ++count;
  }
  const double typical = count == 0 ? 1 : std::exp2(exponents / count);
  Random random;
  for (int column = 0; column < domains_.columns(); ++column) {
    const double lower = domains_.lower[column], upper = domains_.upper[column];
    const double size =
        kTreePerturbation * (std::fabs(costs[column]) + typical / simplex.unit(column)) * (1 + random.share());
    const bool is_narrow = domains_.is_integer[column] && upper - lower < 100;
    const bool rises = is_narrow ? costs[column] >= 0 : std::fabs(lower) > std::fabs(upper);
    perturbation_.push_back(std::isinf(lower) && std::isinf(upper) ? 0 : rises ? size : -size);
  }
  set_margin(1);
}

void NodeLp::set_margin(double share) {
  for (int column = 0; column < domains_.columns(); ++column)
    simplex.set_cost(column, question_.program.cost[column] + share * perturbation_[column]);
}

void NodeLp::follow_bounds(Simplex& follower) {
  const Program& program = follower.program();
  for (int column = 0, count = domains_.columns(); column < count; ++column) {
    const double lower = domains_.lower[column], upper = domains_.upper[column];
    if (lower != program.lower[column] || upper != program.upper[column]) follower.set_bounds(column, lower, upper);
  }
}

Status NodeLp::finish(Status status) {
  if (question_.stop != nullptr && question_.stop->requested()) throw model::Interrupted{};
  current_ = 0;
  other_.reset();
  simplex.get_values(point_);
  objective_ = std::inner_product(question_.program.cost.begin(), question_.program.cost.begin() + domains_.columns(),
                                  point_.begin(), 0.0);
  work_ += 3 * point_.size() + 100;
  return status_ = std::isfinite(objective_) || status == Status::infeasible ? status : Status::failed;
}

Status NodeLp::solve(double threshold, std::uint64_t most_iterations) {
  follow_bounds(simplex);
  const Limits limits{.stop = question_.stop,
                      .iterations = std::min(most_iterations, usual_iterations(simplex)),
                      .cutoff = threshold + lead_ + 0.5 * std::fabs(lead_) + 1e-10 * std::fabs(threshold)};
  Status status = simplex.reoptimise(limits);
  // A direction that costs nothing must not be made to pay.
  for (int turn = 0; status == Status::unbounded; ++turn) {
    constexpr int kMostRays = 5;
    const std::vector<double> ray = simplex.primal_ray();
    bool has_changed = false;
    for (int column = 0; column < domains_.columns(); ++column) {
      if (perturbation_[column] != 0 &&
          (turn < kMostRays ? ray[column] != 0 : std::isinf(domains_.upper[column] - domains_.lower[column])))
        perturbation_[column] = 0, has_changed = true;
    }
    if (!has_changed) break;
    set_margin(1);
    std::fill(saved_numbers_.begin(), saved_numbers_.end(), 0);
    status = simplex.solve(limits);
  }
  return finish(status);
}

Status NodeLp::solve_precisely() {
  ++precise_solves;
  follow_bounds(simplex);
  set_margin(kPreciseShare);
  Status status = simplex.solve({question_.stop, usual_iterations(simplex)});
  if (status == Status::optimal) {
    simplex.set_tolerance(kPreciseTolerance);
    const Status fine = simplex.solve({question_.stop, 100 + static_cast<std::uint64_t>(simplex.program().rows())});
    simplex.set_tolerance(kUsualTolerance);
    if (fine == Status::infeasible) status = fine;
  }
  set_margin(1);
  return finish(status);
}

/// A ray has no margin on columns with one bound, but the duals plus enough of it have.
double NodeLp::prove_by_ray(double threshold) {
  const std::vector<double> ray = simplex.farkas_ray();
  const Program& program = simplex.program();
  if (std::vector<double> repaired = ray;
      (refutation_ = repaired_safe_bound(program, columns({}), repaired, reduced_costs_)) > 0) {
    duals_ = std::move(repaired);
    return kInfinity;
  }
  const int culprit = simplex.culprit();
  const double excess = std::max(program.lower[culprit] - point_[culprit], point_[culprit] - program.upper[culprit]);
  const double rise = threshold < kInfinity ? std::fabs(threshold - objective_) + 1e-6 * std::fabs(threshold)
                                            : 1 + std::fabs(objective_);
  for (std::size_t row = 0; row < ray.size() && excess > 0; ++row) duals_[row] += 2 * rise / excess * ray[row];
  return repaired_safe_bound(program, columns(question_.program.cost), duals_, reduced_costs_);
}

double NodeLp::prove(double threshold) {
  work_ += simplex.program().matrix.size() + 3 * point_.size();
  simplex.get_duals(duals_);
  refutation_ = 0;
  if (status_ == Status::infeasible) return prove_by_ray(threshold);
  const double bound = repaired_safe_bound(simplex.program(), columns(question_.program.cost), duals_, reduced_costs_);
  if (bound == -kInfinity) reduced_costs_.clear();
  if (status_ == Status::optimal && bound > -kInfinity)
    lead_ = std::min(simplex.objective() - bound, 1e-4 * (1 + std::fabs(bound)));
  return bound;
}

double NodeLp::solve_in_fractions() {
  ++exact_solves;
  Program program = within_domains(simplex.program(), domains_);
  std::copy_n(question_.program.cost.begin(), domains_.columns(), program.cost.begin());
  const ExactProgram exact = in_fractions(program);
  const ExactAnswer answer = solve_exactly(exact, simplex.basis(), question_.stop);
  work_ += answer.effort.work + 500 * (program.matrix.size() + program.variables());
  if (answer.status == Status::stopped) throw model::Interrupted{};
  if (answer.status != Status::optimal) return answer.status == Status::infeasible ? kInfinity : -kInfinity;
  return cost_of(exact, answer.values).enclosure().lower;
}

double NodeLp::minimise(std::span<const Entry<double>> sum, double ceiling, std::uint64_t most_iterations,
                        std::vector<double>& reached) {
  if (!other_ || ceiling != other_ceiling_) {
    Program program = within_domains(simplex.program(), domains_);
    std::vector<Entry<double>> costs;
    for (int column = 0; column < domains_.columns(); ++column) {
      if (question_.program.cost[column] != 0) costs.push_back({column, question_.program.cost[column]});
    }
    if (ceiling < kInfinity && !costs.empty()) program.add_row(costs, -kInfinity, ceiling);
    other_.emplace(std::move(program)).set_basis(simplex.basis());
    other_ceiling_ = ceiling;
  }
  follow_bounds(*other_);
  const Program& program = other_->program();
  std::vector<double> costs(program.variables());
  double size = 0;
  for (const auto& [column, value] : sum)
    costs[column] = value, size = std::max(size, std::fabs(value) * other_->unit(column));
  std::vector<double> with_margin = costs;
  for (int column = 0; column < domains_.columns(); ++column) {
    const int open_side = std::isinf(domains_.upper[column]) - std::isinf(domains_.lower[column]);
    with_margin[column] -= open_side * 1e-11 * size / other_->unit(column);
  }
  other_->set_costs(std::move(with_margin), false);
  const std::uint64_t before = other_->effort().work;
  const Status status = other_->solve({question_.stop, most_iterations});
  work_ += other_->effort().work - before + 2 * program.matrix.size();
  if (question_.stop != nullptr && question_.stop->requested()) throw model::Interrupted{};
  reached.clear();
  std::vector<interval::Interval> reduced;
  if (status == Status::infeasible)
    return safe_bound(program, columns({}), other_->farkas_ray(), reduced) > 0 ? kInfinity : -kInfinity;
  if (status == Status::optimal) other_->get_values(reached), reached.resize(domains_.columns());
  std::vector<double> duals = other_->duals();
  return repaired_safe_bound(program, columns(costs), duals, reduced);
}

}  // namespace subdef::lp
