#include "lp/simplex.hpp"

#include <utility>

#include "interval/rounding.hpp"
#include "lp/simplex/dual.hpp"
#include "lp/simplex/primal.hpp"

namespace subdef::lp {
namespace {

/// Each method may leave a little for the other to mend. If that goes on so long, the tolerance is out of reach.
constexpr int kMostAlternations = 12;
/// `reoptimise` leaves to the full method what needs a cost shifted by more tolerances than this, or takes so many
/// steps more than two for each row.
constexpr double kLargestShift = 20;
constexpr std::uint64_t kStepsBeforeStall = 300;
/// Factors that have lasted for so many updates and are saved are likely to last for many more.
constexpr int kUpdatesBeforeInverting = 4;

std::uint64_t saturated_sum(std::uint64_t a, std::uint64_t b) { return a + std::min(b, UINT64_MAX - a); }

Basis slack_basis(const Program& program) {
  Basis basis(program.variables(), Place::basic);
  for (int column = 0; column < program.columns(); ++column) {
    basis[column] = std::fabs(program.upper[column]) < std::fabs(program.lower[column]) ? Place::upper : Place::lower;
  }
  return basis;
}

}  // namespace

struct Simplex::State {
  explicit State(Program given) : program(std::move(given)), scaled(program) { t.load(slack_basis(program), {}); }

  /// Rows are added in batches, so the scaled copy follows only when it is needed.
  void catch_up() {
    if (!std::exchange(has_other_rows, false)) return;
    scaled.load_rows(program);
    t.load(t.place, std::move(weights));
    t.spent.work += 6 * program.matrix.size() + 10 * t.place.size();
  }
  void begin_changing_rows() {
    if (!std::exchange(has_other_rows, true)) weights = t.weights();
    weights.resize(t.place.size(), 1);
    ++row_changes;
  }

  Limits from_now(Limits limits) const {
    limits.iterations = saturated_sum(limits.iterations, t.effort().iterations);
    limits.work = saturated_sum(limits.work, t.effort().work);
    limits.cutoff /= scaled.cost_unit;
    return limits;
  }

  /// Takes away every perturbation and shift.
  void restore() {
    t.cost = scaled.cost;
    t.restore_bounds();
    t.compute_values();
    t.compute_reduced_costs();
    t.is_priced = true;
  }

  Status run_dual(const Limits& limits, bool is_first) {
    if (is_first) {
      dual.perturb_costs();
      t.compute_reduced_costs();
      if (dual.seek_dual_feasibility(limits) == Status::stopped) return Status::stopped;
    }
    const Status status = dual.run(limits);
    if (status == Status::infeasible) culprit = t.head[dual.stuck_position()];
    return status;
  }

  Status run_primal(const Limits& limits) {
    const Status status = primal.run(limits);
    if (status == Status::unbounded) culprit = primal.unblocked_variable();
    return status;
  }

  Status alternate(const Limits& limits) {
    if (!t.is_factored) t.factor(limits.stop);
    restore();
    for (int round = 0; round < kMostAlternations; ++round) {
      if (!std::isfinite(t.objective(t.cost))) break;
      const bool is_feasible = t.is_primal_feasible();
      if (is_feasible && t.is_dual_feasible()) {
        return t.objective(t.cost) > limits.cutoff ? Status::cut_off : Status::optimal;
      }
      // From scratch the dual method is the faster one even where the primal could start at once.
      const bool by_primal = is_feasible && (round > 0 || is_warm);
      const Status status = by_primal ? run_primal(limits) : run_dual(limits, round == 0);
      restore();
      if (status != Status::optimal && status != Status::failed) return status;
    }
    return Status::failed;
  }

  /// Whether flips and small shifts of costs make the basis dual feasible.
  bool suits_dual() const {
    for (int variable = 0; variable < t.variables(); ++variable) {
      if (t.dual_infeasibility(variable) > kLargestShift * t.tolerance && !t.is_boxed(variable)) return false;
    }
    return true;
  }

  Status resume(const Limits& limits) {
    if (!is_warm) return alternate(limits);
    t.follow_bounds();
    if (!t.is_factored || t.wants_fresh_factors()) {
      t.factor(limits.stop);
      t.is_priced = false;
    }
    if (!std::exchange(t.is_priced, true)) {
      t.cost = scaled.cost;
      t.compute_reduced_costs();
    }
    if (!suits_dual()) return alternate(limits);
    Limits patience = limits;
    patience.iterations = std::min(limits.iterations, t.spent.iterations + kStepsBeforeStall + 2 * t.head.size());
    const Status status = dual.run(patience, true);
    t.spent.work += 4 * t.place.size() + 10 * t.head.size();
    if (status == Status::infeasible) culprit = t.head[dual.stuck_position()];
    const bool has_stalled = status == Status::failed || (status == Status::stopped && !t.has_reached(limits));
    return has_stalled ? alternate(limits) : status;
  }

  int position_of(int variable) const {
    return static_cast<int>(std::find(t.head.begin(), t.head.end(), variable) - t.head.begin());
  }

  Program program;
  ScaledProgram scaled;
  Markowitz<double> markowitz;
  Tableau t{scaled, markowitz};
  FactoredBasis before_probe;
  std::vector<std::pair<FactoredBasis, std::uint64_t>> saved;  ///< with `row_changes` at that time
  std::vector<double> weights;                                 ///< by variable, while the rows change
  std::uint64_t row_changes = 1;
  bool has_other_rows = false;
  DualSimplex dual{t};
  PrimalSimplex primal{t};
  int culprit = -1;
  bool is_warm = false;
};

Simplex::Simplex(Program program) {
  const interval::RoundNearest rounding;
  state_ = std::make_unique<State>(std::move(program));
}
Simplex::Simplex(Simplex&&) noexcept = default;
Simplex& Simplex::operator=(Simplex&&) noexcept = default;
Simplex::~Simplex() = default;

const Program& Simplex::program() const { return state_->program; }
const Basis& Simplex::basis() const { return state_->t.place; }
int Simplex::culprit() const { return state_->culprit; }
Effort Simplex::effort() const { return state_->t.effort(); }
void Simplex::set_tolerance(double tolerance) { state_->t.tolerance = tolerance; }

double Simplex::unit(int variable) const {
  state_->catch_up();
  return state_->scaled.unit[variable];
}

void Simplex::set_bounds(int variable, double lower, double upper) {
  state_->program.lower[variable] = lower;
  state_->program.upper[variable] = upper;
  if (!state_->has_other_rows) state_->scaled.load_bounds(state_->program, variable);
}

void Simplex::set_cost(int variable, double cost) {
  state_->catch_up();
  state_->program.cost[variable] = cost;
  state_->scaled.load_cost(state_->program, variable);
  state_->t.is_priced = false;
}

void Simplex::set_costs(std::vector<double> costs, bool relative) {
  const interval::RoundNearest rounding;
  State& s = *state_;
  s.catch_up();
  s.program.cost = std::move(costs);
  s.t.is_priced = false;
  if (relative) return s.scaled.normalise_costs(s.program);
  s.scaled.cost_unit = 1;
  for (int variable = 0; variable < s.program.variables(); ++variable) s.scaled.load_cost(s.program, variable);
}

int Simplex::add_row(std::span<const Entry<double>> entries, double lower, double upper) {
  state_->begin_changing_rows();
  state_->t.place.push_back(Place::basic);
  return state_->program.add_row(entries, lower, upper);
}

void Simplex::remove_rows(const std::vector<bool>& is_removed) {
  State& s = *state_;
  s.begin_changing_rows();
  Program kept;
  Basis places;
  std::vector<double> weights;
  for (int variable = 0; variable < s.program.variables(); ++variable) {
    const int row = variable - s.program.columns();
    if (row >= 0 && is_removed[row]) continue;
    if (row >= 0) kept.matrix.add_line(s.program.matrix[row]);
    kept.add_column(s.program.lower[variable], s.program.upper[variable], s.program.cost[variable]);
    places.push_back(s.t.place[variable]);
    weights.push_back(s.weights[variable]);
  }
  s.program = std::move(kept);
  s.t.place = std::move(places);
  s.weights = std::move(weights);
}

void Simplex::set_basis(Basis basis) {
  state_->catch_up();
  basis.resize(state_->program.variables(), Place::basic);
  state_->t.load(std::move(basis), state_->t.weights());
  state_->is_warm = true;
}

Status Simplex::solve(const Limits& limits) try {
  const interval::RoundNearest rounding;
  state_->catch_up();
  const Status status = state_->alternate(state_->from_now(limits));
  state_->is_warm = true;
  return status;
} catch (const model::Interrupted&) {
  return Status::stopped;
}

Status Simplex::reoptimise(const Limits& limits) try {
  const interval::RoundNearest rounding;
  state_->catch_up();
  const Status status = state_->resume(state_->from_now(limits));
  state_->is_warm = true;
  return status;
} catch (const model::Interrupted&) {
  return Status::stopped;
}

void Simplex::save(std::size_t slot) {
  State& s = *state_;
  s.catch_up();
  if (slot >= s.saved.size()) s.saved.resize(slot + 1);
  // Once here, and not after each time that they are restored.
  if (s.t.is_factored && s.t.wants_fresh_factors()) {
    const interval::RoundNearest rounding;
    s.t.factor(nullptr);
    s.restore();
  }
  if (s.t.is_factored && s.t.lu.updates() >= kUpdatesBeforeInverting) s.t.lu.expect_updates();
  s.saved[slot].first = s.t;
  s.saved[slot].second = s.row_changes;
  s.t.spent.work += 2 * s.t.place.size();
}

bool Simplex::restore(std::size_t slot) {
  State& s = *state_;
  if (slot >= s.saved.size() || s.saved[slot].second != s.row_changes) return false;
  s.t.assign(s.saved[slot].first);
  return true;
}

double Simplex::objective() const { return state_->t.objective(state_->scaled.cost) * state_->scaled.cost_unit; }

std::vector<double> Simplex::values() const {
  std::vector<double> all;
  get_values(all);
  return all;
}

void Simplex::get_values(std::vector<double>& all) const {
  const Tableau& t = state_->t;
  all = t.value;
  for (std::size_t position = 0; position < t.head.size(); ++position) all[t.head[position]] = t.basic[position].value;
  for (std::size_t variable = 0; variable < all.size(); ++variable) all[variable] *= state_->scaled.unit[variable];
}

std::vector<double> Simplex::reduced_costs() const {
  std::vector<double> all = state_->t.reduced;
  for (std::size_t variable = 0; variable < all.size(); ++variable) {
    all[variable] *= state_->scaled.cost_unit / state_->scaled.unit[variable];
  }
  return all;
}

std::vector<double> Simplex::duals() const {
  std::vector<double> all;
  get_duals(all);
  return all;
}

void Simplex::get_duals(std::vector<double>& all) const {
  const State& s = *state_;
  all.assign(s.program.rows(), 0);
  for (int row = 0, variable = s.program.columns(); row < s.program.rows() && !s.has_other_rows; ++row, ++variable) {
    const double rate = s.t.reduced[variable];
    all[row] = (rate == 0 ? 0 : rate * s.scaled.cost_unit / s.scaled.unit[variable]) - s.program.cost[variable];
  }
}

std::vector<Entry<double>> Simplex::inverse_row(int basic_variable) {
  const interval::RoundNearest rounding;
  State& s = *state_;
  s.catch_up();
  if (!s.t.is_factored) s.t.factor(nullptr);
  std::vector<Entry<double>> entries;
  if (s.t.place[basic_variable] != Place::basic) return entries;
  s.t.compute_inverse_row(s.position_of(basic_variable));
  for (const int row : s.t.inverse_row.support()) {
    entries.push_back(
        {row, s.t.inverse_row[row] * s.scaled.unit[basic_variable] / s.scaled.unit[s.scaled.columns + row]});
  }
  return entries;
}

std::vector<Entry<double>> Simplex::tableau_row(int basic_variable) {
  const std::vector<Entry<double>> multipliers = inverse_row(basic_variable);
  SparseVector& sum = state_->t.row;
  sum.clear();
  for (const auto& [row, multiplier] : multipliers) {
    for (const auto& [column, value] : program().matrix[row]) sum.add(column, multiplier * value);
    sum.add(program().columns() + row, -multiplier);
  }
  const std::vector<double>& unit = state_->scaled.unit;
  std::vector<Entry<double>> entries;
  for (const int variable : sum.support()) {
    const bool is_noise = std::fabs(sum[variable]) * unit[variable] < kNoise * unit[basic_variable];
    if (basis()[variable] != Place::basic && !is_noise) entries.push_back({variable, sum[variable]});
  }
  return entries;
}

std::vector<double> Simplex::farkas_ray() {
  const double sign = state_->t.basic[state_->position_of(culprit())].excess() > 0 ? 1 : -1;
  std::vector<double> ray(program().rows());
  for (const auto& [row, multiplier] : inverse_row(culprit())) ray[row] = sign * multiplier;
  return ray;
}

std::vector<double> Simplex::primal_ray() {
  Tableau& t = state_->t;
  const std::vector<double>& unit = state_->scaled.unit;
  const double sign = t.reduced[culprit()] < 0 ? 1 : -1;
  std::vector<double> ray(t.variables());
  ray[culprit()] = sign * unit[culprit()];
  t.compute_column(culprit());
  for (const int position : t.column.support())
    ray[t.head[position]] = -sign * t.column[position] * unit[t.head[position]];
  return ray;
}

Simplex::Probe Simplex::probe(int variable, double lower, double upper, const Limits& limits) {
  const interval::RoundNearest rounding;
  State& s = *state_;
  s.catch_up();
  if (!s.t.is_factored) solve({.stop = limits.stop, .iterations = 0});
  s.before_probe = s.t;
  const int old_culprit = s.culprit;
  s.t.lower[variable] = lower / s.scaled.unit[variable];
  s.t.upper[variable] = upper / s.scaled.unit[variable];
  if (s.t.place[variable] != Place::basic) s.t.put(variable, s.t.place[variable]);
  Probe result{Status::stopped, -kInfinity, {}};
  try {
    if (s.t.is_factored) result.status = s.run_dual(s.from_now(limits), false);
    result.objective = objective();
    if (s.t.is_factored) s.t.compute_reduced_costs();
    result.multipliers = result.status == Status::infeasible ? farkas_ray() : duals();
  } catch (const model::Interrupted&) {
    result.multipliers.assign(program().rows(), 0);
  }
  s.t.assign(s.before_probe);
  s.culprit = old_culprit;
  return result;
}

}  // namespace subdef::lp
