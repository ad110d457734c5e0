#include "relaxation/relaxation.hpp"

#include <cmath>

#include "relaxation/branching.hpp"
#include "relaxation/combination_propagator.hpp"
#include "relaxation/cuts/energy.hpp"
#include "relaxation/cuts/subtours.hpp"
#include "relaxation/cutting.hpp"
#include "relaxation/discrete_rows.hpp"
#include "relaxation/integer_program.hpp"
#include "relaxation/planted_rows.hpp"

namespace subdef::relaxation {
namespace {

/// Units of lp::Effort that take as long as one of the kernel's work.
constexpr std::uint64_t kLpWorkPerWork = 3;
/// Of building, for each term of the outline.
constexpr double kWorkPerTerm = 25;
/// The credit at the start, about half a millisecond. A small model with an objective is relaxed at once.
constexpr double kAllowance = 1e5;
/// Without the relaxation, a search with reals must solve a real problem to learn of a conflict between linear rows.
/// So there it starts with more credit, and can earn more.
constexpr double kAllowanceWithReals = 1e7;
constexpr double kGreatestShare = 3, kGreatestShareWithReals = 30;

/// Branch and cut starts afresh each time, so its budget grows by a large factor. With reals it gets most of the work.
constexpr double kFirstTreeWork = 3e7, kFirstTreeWorkWithReals = 2e8, kTreeWorkGrowth = 4;
constexpr double kTreeShare = 0.5, kTreeShareWithReals = 4;
/// It is tried if the relaxation closes this much of the gap.
constexpr double kPromisingGap = 0.3, kPromisingGapWithReals = 0.02;
/// After so many of its solutions in a row were refuted, the program lacks too much of the problem.
constexpr int kMostRefutedProposals = 3;

/// At one node. More take the propagation of its own inferences further, and seldom end in a conflict.
constexpr int kMostSolvesPerNode = 6;
/// Cutting at the root ends after so many rounds in a row that raise the bound by less than a part of all their gain.
constexpr int kMostStalledRounds = 3;
constexpr double kLeastPartOfGain = 0.01;
/// Rows leave the program after being slack in so many solves. Fewer keep it small, and bring rows back more often.
constexpr int kSlackSolvesAtRoot = 3, kSlackSolves = 30;

}  // namespace

struct Relaxation::State {
  State(const kernel::Solver& solver, const model::Stop& stop, Formulation formulation,
        std::vector<std::unique_ptr<Separator>> separators)
      : outline_size(solver.outline().size),
        has_conditions(formulation.has_conditions),
        program(std::move(formulation)),
        cutting(solver, &stop, program, std::move(separators)),
        branching(program) {}

  std::size_t outline_size;
  bool has_conditions;
  Program program;
  Cutting cutting;
  Branching branching;
  Combination combination;
  lp::Status status = lp::Status::failed;

  bool is_root_solved = false;
  bool is_stale = true;      ///< rows were added since the last solve
  double first_ceiling = 0;  ///< the objective's upper bound when it was built
  double ceiling = 0;        ///< and when it was last solved
  double uncut_bound = -lp::kInfinity, root_bound = -lp::kInfinity;
  int stalled_rounds = 0;
  double root_work = 0;
  std::uint64_t node = 0;  ///< the solver's decisions and conflicts at the last solve
  int solves_at_node = 0;
  std::uint64_t paid = 0, solves = 0;
};

Relaxation::Relaxation(kernel::Solver& solver, const model::Run& run, std::optional<Operand> objective,
                       RealRows real_rows)
    : solver_(solver),
      stop_(run.stop),
      abs_gap_(run.options.abs_gap),
      rel_gap_(run.options.rel_gap),
      objective_(objective),
      real_rows_(std::move(real_rows)),
      propagator_(solver.add<CombinationPropagator>()),
      effort_(real_rows_  ? kAllowanceWithReals
              : objective ? kAllowance
                          : -kAllowance / 10,
              real_rows_ ? kGreatestShareWithReals : kGreatestShare),
      tree_budget_(real_rows_ ? kFirstTreeWorkWithReals : kFirstTreeWork) {
  solver.outline().is_on = false;
  // Without an objective it can only refute, which is rare.
  if (!objective) effort_.first_share /= 2;
}

Relaxation::~Relaxation() = default;

double Relaxation::work_to_build() const { return kWorkPerTerm * static_cast<double>(solver_.outline().size); }

bool Relaxation::is_outdated() const {
  if (!state_ || state_->outline_size != solver_.outline().size) return true;
  if (!state_->is_root_solved || effort_.spent() < 4 * state_->root_work) return false;
  const std::vector<Interval>& ranges = state_->program.root_ranges();
  const auto fixed = std::count_if(ranges.begin(), ranges.end(), [](Interval range) { return range.is_point(); });
  if (fixed > 10 + std::ssize(ranges) / 4) return true;
  if (!objective_ || !state_->has_conditions) return false;
  const double ceiling = objective_->root_range(solver_).upper(), floor = state_->root_bound;
  return std::isinf(state_->first_ceiling) ? std::isfinite(ceiling)
                                           : ceiling - floor < (state_->first_ceiling - floor) / 8;
}

bool Relaxation::wants_root() {
  effort_.catch_up(solver_.work());
  if (effort_.credit() <= 0) return false;
  return (state_ && !state_->is_root_solved) || (effort_.credit() > work_to_build() && is_outdated());
}

void Relaxation::begin_round(bool is_brief) {
  effort_.catch_up(solver_.work());
  is_on_ = state_ && state_->is_root_solved && effort_.credit() > 0 &&
           (!is_brief || !objective_ || effort_.share() > kGreatestShare);
  next_step_.reset();
  if (!is_on_) return;
  const interval::RoundUp rounding;
  effort_.note_round();
  measure_gap();
  state_->program.retire_slack_rows(kSlackSolves);
  state_->is_stale = true;
}

Formulation Relaxation::formulate(const std::function<void(Formulation&)>& add_separators) {
  const interval::RoundUp rounding;
  Formulation formulation(solver_);
  if (objective_ && !objective_->is_real) formulation.objective = formulation.of(*objective_);
  if (real_rows_) real_rows_(formulation);
  add_discrete_rows(formulation);
  add_separators(formulation);
  add_encoding_rows(formulation);
  formulation.finish(objective_ ? objective_->view : kernel::View{});
  for (const Row& row : formulation.rows)
    check_planted_row(solver_, formulation.columns, row, "a row of the relaxation");
  return formulation;
}

void Relaxation::build() {
  const std::uint64_t start = solver_.work();
  if (!state_ && objective_) first_bound_ = objective_->root_range(solver_).lower();
  std::vector<std::vector<RouteLoad>> loads;
  for (const kernel::Outline::Circuit& circuit : solver_.outline().circuits) {
    loads.push_back(objective_ ? find_route_loads(solver_, circuit) : std::vector<RouteLoad>());
    if (solver_.infeasible() || solver_.interrupted()) return;
  }
  std::vector<std::unique_ptr<Separator>> separators;
  Formulation formulation = formulate([&](Formulation& open) {
    for (std::size_t i = 0; i < loads.size(); ++i)
      separators.push_back(make_subtour_separator(open, solver_.outline().circuits[i], std::move(loads[i])));
    for (const kernel::Outline::Resource& resource : solver_.outline().resources) {
      if (auto separator = make_energy_separator(open, resource)) separators.push_back(std::move(separator));
    }
  });
  if (state_) formulation.adopt_cuts(state_->program.columns(), state_->program.cuts());
  if (state_) cuts_ += state_->cutting.added();
  state_ = std::make_unique<State>(solver_, stop_, std::move(formulation), std::move(separators));
  if (objective_) state_->first_ceiling = objective_->root_range(solver_).upper();
  solver_.charge(static_cast<std::uint64_t>(work_to_build()));
  effort_.spend(solver_.work() - start);
  state_->root_work = static_cast<double>(solver_.work() - start);
}

void Relaxation::pay() {
  State& s = *state_;
  const std::uint64_t total = (s.program.work() + s.cutting.work() + s.combination.work) / kLpWorkPerWork;
  const std::uint64_t work = total - std::exchange(s.paid, total);
  solver_.charge(work);
  effort_.spend(work);
  if (!s.is_root_solved) s.root_work += static_cast<double>(work);
}

void Relaxation::measure_gap() {
  if (!objective_) return;
  const interval::RoundUp rounding;
  const double bound = state_->root_bound, ceiling = objective_->root_range(solver_).upper();
  const double gain = bound - first_bound_;
  effort_.closed_gap = !(gain > 0)                               ? 0
                       : std::isinf(ceiling) || std::isinf(gain) ? 0.5
                                                                 : gain / std::max(gain, ceiling - first_bound_);
}

bool Relaxation::tighten(bool is_leaf) try {
  const bool is_at_root = solver_.level() == 0 && wants_root();
  if (!is_at_root && !is_on_ && !(is_leaf && state_)) return false;
  if (!is_at_root && !is_leaf && state_->branching.is_following(solver_)) {
    next_step_ = state_->branching.follow(solver_);
    if (next_step_) return false;
  }
  const interval::RoundUp rounding;
  if (is_at_root && is_outdated()) {
    is_on_ = false;
    build();
    return true;
  }
  const bool goes_on = is_at_root ? work_at_root() : work_at_node();
  pay();
  effort_.catch_up(solver_.work());
  if (is_at_root) begin_round(false);
  if (effort_.is_overdrawn()) is_on_ = false;
  return goes_on;
} catch (const model::Interrupted&) {
  return true;
}

/// Solves and schedules the propagation of the result. Returns whether that is sure to fail.
bool Relaxation::solve(double most_work) {
  State& s = *state_;
  const bool has_objective = s.program.objective().has_value();
  s.ceiling = has_objective ? objective_->range(solver_).upper() : lp::kInfinity;
  lp::Limits limits{.stop = &stop_, .work = static_cast<std::uint64_t>(std::min(most_work, 1e17)) * kLpWorkPerWork};
  if (has_objective && std::isfinite(s.ceiling)) {
    // A little above, so that the safe bound gets there too.
    const double cutoff = s.ceiling - s.program.objective()->constant.lower();
    limits.cutoff = cutoff + 1e-7 * (1 + std::fabs(cutoff));
  }
  const std::uint64_t iterations = s.program.simplex().effort().iterations;
  s.status = s.program.solve(limits, s.is_root_solved);
  s.is_stale = s.status == lp::Status::unbounded && s.program.activate_all_rows();
  iterations_ += s.program.simplex().effort().iterations - iterations;
  ++solves_;
  if (s.status == lp::Status::infeasible) {
    s.combination.compute(s.program, s.program.simplex().farkas_ray(), false);
    s.branching.note_bound(solver_, s.ceiling);
    propagator_.schedule(solver_, s.program, s.combination, std::nullopt);
    return s.combination.least > 0;
  }
  if (!has_objective || s.status == lp::Status::unbounded) return false;
  s.combination.compute(s.program, s.program.simplex().duals(), true);
  s.branching.note_bound(solver_, s.combination.least);
  if (solver_.level() == 0) s.root_bound = std::max(s.root_bound, s.combination.least);
  propagator_.schedule(solver_, s.program, s.combination, objective_);
  return s.combination.least > s.ceiling;
}

/// One round of solving and cutting.
bool Relaxation::work_at_root() {
  State& s = *state_;
  s.program.follow(solver_);
  s.program.retire_slack_rows(s.uncut_bound > -lp::kInfinity ? kSlackSolvesAtRoot : kSlackSolves);
  const double before = s.root_bound;
  // A solve that is cut short loses some ground, so each may take a good part of what the root has had.
  if (solve(std::max(effort_.credit(), s.root_work / 4))) return true;
  measure_gap();
  if (s.status == lp::Status::stopped || s.is_stale) return true;
  if (s.status == lp::Status::optimal) {
    if (s.program.activate_violated_rows()) return true;
    if (s.uncut_bound == -lp::kInfinity) s.uncut_bound = s.root_bound;
    const bool has_gained =
        s.root_bound - before > std::max(kLeastPartOfGain * (s.root_bound - s.uncut_bound), 1e-6 * std::fabs(before));
    s.stalled_rounds = has_gained ? 0 : s.stalled_rounds + 1;
    if (s.program.objective() && s.stalled_rounds <= 4 * kMostStalledRounds && s.cutting.cut_by_globals()) return true;
    if (s.program.objective() && s.stalled_rounds <= kMostStalledRounds && s.cutting.cut_at_root()) return true;
  }
  s.program.retire_slack_rows(1);
  s.is_root_solved = effort_.is_root_solved = true;
  return true;
}

bool Relaxation::work_at_node() {
  State& s = *state_;
  const std::uint64_t node = solver_.counters().decisions + solver_.counters().conflicts;
  if (std::exchange(s.node, node) != node) s.solves_at_node = 0;
  const bool has_moved = s.program.follow(solver_);
  const bool has_new_ceiling = s.program.objective() && objective_->range(solver_).upper() != s.ceiling;
  s.is_stale = s.is_stale || has_moved || has_new_ceiling;
  if (!s.is_stale || s.solves_at_node++ >= kMostSolvesPerNode) return false;
  if (++s.solves % kSlackSolves == 0) s.program.retire_slack_rows(kSlackSolves);
  if (solve(1e4 + std::max(effort_.credit() / 2, s.root_work / 4)) || s.status != lp::Status::optimal) return true;
  s.is_stale = s.program.activate_violated_rows() || (s.solves_at_node == 1 && s.cutting.cut_by_globals());
  return true;
}

std::optional<kernel::Fact> Relaxation::decision(bool has_solution, const Guide& guide) {
  if (next_step_) return std::exchange(next_step_, std::nullopt);
  if (!is_on_ || state_->status == lp::Status::unbounded || state_->status == lp::Status::infeasible)
    return std::nullopt;
  return state_->branching.next(solver_, !has_solution, guide);
}

void Relaxation::note_conflict() {
  const bool is_own = std::exchange(seen_conflicts_, propagator_.conflicts()) != propagator_.conflicts();
  next_step_.reset();
  if (is_on_) effort_.note_conflict(is_own);
}

void Relaxation::note_solution() {
  if (!is_on_ || !objective_) return;
  const interval::RoundUp rounding;
  const double before = objective_->root_range(solver_).upper();
  effort_.note_solution((before - objective_->range(solver_).lower()) / (before - state_->root_bound + 1e-300));
}

void Relaxation::branch_and_cut(const std::function<Proposal(const kernel::Facts&)>& try_facts,
                                const std::function<void()>& on_progress) {
  if (!state_ || !state_->is_root_solved || !state_->program.objective() || state_->cutting.has_globals()) return;
  const double others = static_cast<double>(solver_.work());
  const double credit = (real_rows_ ? kTreeShareWithReals : kTreeShare) * others;
  measure_gap();
  if (tree_spent_ + tree_budget_ > credit || (real_rows_ && !effort_.prunes()) ||
      effort_.closed_gap < (real_rows_ ? kPromisingGapWithReals : kPromisingGap))
    return;
  solver_.backtrack(0);
  if (!solver_.propagate() || solver_.interrupted()) return;
  const Formulation formulation = formulate([](Formulation&) {});
  if (!formulation.switched_rows.empty() || !formulation.objective) return;

  int refuted = 0;
  IntegerProgramSearch search{stop_, static_cast<std::uint64_t>(tree_budget_) * kLpWorkPerWork, {}, {}, {}};
  // The search goes on to half the gap, and a solution beside a strict inequality takes a little of that.
  search.gap = [this](double cost) {
    return objective_->is_real ? 0.3 * std::max(abs_gap_, std::min(rel_gap_, 1.0) * std::fabs(cost)) : 0.99;
  };
  search.on_proposal = [&](const kernel::Facts& facts, double cost) {
    if (cost > -objective_->end_at(solver_.root_lower(-objective_->view))) return !solver_.infeasible();
    const Proposal proposal = try_facts(facts);
    refuted = proposal == Proposal::refuted ? refuted + 1 : 0;
    return proposal != Proposal::last && refuted < kMostRefutedProposals;
  };
  search.on_bound = [&](double bound) {
    solver_.backtrack(0);
    solver_.require(bound == lp::kInfinity ? kernel::kFalse : at_least(objective_->view, objective_->bound_at(bound)));
    on_progress();
  };
  const bool may_go_on = search_integer_program(formulation, search);
  tree_spent_ += tree_budget_;
  tree_budget_ = may_go_on ? tree_budget_ * kTreeWorkGrowth : lp::kInfinity;
  ++trees_;
}

void Relaxation::add_statistics(model::Statistics& statistics) const {
  if (!state_) return;
  statistics["lp_solves"] = static_cast<double>(solves_);
  statistics["lp_conflicts"] = static_cast<double>(propagator_.conflicts());
  if (propagator_.has_refuted_root()) statistics["lp_refutations"] = 1;
  statistics["branch_and_cut"] = static_cast<double>(trees_);
  statistics["lp_work"] = effort_.spent();
  statistics["simplex_iterations"] = static_cast<double>(iterations_);
  statistics["cuts"] = static_cast<double>(cuts_ + state_->cutting.added());
}

}  // namespace subdef::relaxation
