#include "nlp/local/barrier.hpp"

#include <algorithm>
#include <cmath>

namespace subdef::nlp {
namespace {

using interval::kInfinity;

/// Inequalities are this much wider, relatively, so that two opposite ones leave an interior.
constexpr double kRelaxation = 2e-10;
/// A multiplier of a bound stays within this factor of its value on the central path.
constexpr double kMostOffCentre = 1e10;
/// Errors up to this multiple of mu count as centred. More saves iterations, and risks jamming at a bound.
constexpr double kCentred = 10;

/// The sum of many logarithms, for the price of a few.
class LogSum {
 public:
  void add(double x) {
    product_ *= x;
    if (product_ > 1e-100 && product_ < 1e100) return;
    sum_ += std::log(product_);
    product_ = 1;
  }
  double value() const { return sum_ + std::log(product_); }

 private:
  double sum_ = 0, product_ = 1;
};

}  // namespace

double Barrier::unit(std::size_t variable) const {
  const Column& column = columns_[variable];
  return std::max(std::fabs(primal_.columns[variable]), std::min(1.0, column.upper - column.lower));
}

void Barrier::add_column(Column column, double value) {
  bounds_ += (column.lower > -kInfinity) + (column.upper < kInfinity);
  columns_.push_back(column);
  primal_.columns.push_back(value);
}

void Barrier::add_slacks(double push) {
  for (std::size_t i = 0; i < program_.rows.size(); ++i) {
    const Program::Row& row = program_.rows[i];
    if (row.is_equation()) continue;
    const auto relaxation = [&](double end) {
      return kRelaxation * std::max(std::min(1.0, sizes_[i]), std::fabs(end));
    };
    const double lower = row.lower - relaxation(row.lower), upper = row.upper + relaxation(row.upper);
    const double value = program_.functions.value(row.node), excess = std::max({lower - value, value - upper, 0.0});
    const double margin = std::min(push * sizes_[i] + 0.1 * excess, 0.25 * (upper - lower));
    const auto spare = [&](double end) { return std::max(margin, 1e-14 * std::min(std::fabs(end), 1e300)); };
    slacks_[i] = static_cast<int>(columns_.size());
    add_column({.lower = lower, .upper = upper, .row = static_cast<int>(i), .sign = -1},
               std::min(std::max(value, lower > -kInfinity ? lower + spare(lower) : lower),
                        upper < kInfinity ? upper - spare(upper) : upper));
  }
}

void Barrier::centre_multipliers() {
  std::fill(multipliers_.begin(), multipliers_.end(), 0);
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    Column& column = columns_[j];
    column.below = mu_ / (primal_.columns[j] - column.lower);
    column.above = mu_ / (column.upper - primal_.columns[j]);
    if (column.row >= 0) multipliers_[column.row] = (column.below - column.above - column.cost) / column.sign;
  }
}

/// Least squares. Without them the first Hessian would know nothing of the equations.
void Barrier::estimate_multipliers() {
  if (program_.functions.cells().empty() || columns_.size() == variables_ + program_.rows.size()) return;
  const std::size_t rows = program_.rows.size();
  system_.load(program_, {});
  for (std::size_t j = 0; j < variables_; ++j) {
    typical_[j] = gauge_ / (unit(j) * unit(j));
    diagonal_[j] = typical_[j] + columns_[j].curvature;
    vector_[j] = -columns_[j].gradient;
  }
  for (std::size_t i = 0; i < rows; ++i) {
    typical_[variables_ + i] = sizes_[i] * sizes_[i] / gauge_;
    diagonal_[variables_ + i] = slacks_[i] < 0 ? -1e-6 * typical_[variables_ + i] : -1e6 * typical_[variables_ + i];
    vector_[variables_ + i] = 0;
  }
  if (!system_.factor(diagonal_, typical_, 0)) return;
  system_.solve(vector_);
  for (std::size_t i = 0; i < rows; ++i) {
    if (!(std::fabs(vector_[variables_ + i]) * sizes_[i] < 1e3 * gauge_)) return;
  }
  for (std::size_t i = 0; i < rows; ++i) multipliers_[i] += vector_[variables_ + i];
  linearise();
}

bool Barrier::begin(bool warm, double tolerance) {
  const std::size_t rows = program_.rows.size();
  tolerance_ = tolerance;
  variables_ = program_.variables.size();
  columns_.reserve(variables_ + rows);
  for (const auto& [lower, upper, start, anchor, pull] : program_.variables)
    add_column({lower, upper, anchor, pull}, start);
  slacks_.assign(rows, -1);
  for (std::vector<double>* each : {&multipliers_, &sizes_, &least_sizes_, &weights_, &primal_.residuals})
    each->resize(rows);
  for (std::vector<double>* each : {&diagonal_, &typical_, &vector_}) each->resize(variables_ + rows);
  smoothing_ = warm ? 1e-4 : 1e-1;
  if (!evaluate(primal_)) return false;
  linearise();
  for (std::size_t i = 0; i < rows; ++i) {
    if (!(sizes_[i] > 1e-20)) sizes_[i] = 1;
    least_sizes_[i] = 1e-3 * std::min(1.0, sizes_[i]);
  }
  add_slacks(warm ? 1e-4 : 1e-1);
  gauge_ = steepness_ > 0 ? std::max({steepness_, 1e-4 * std::fabs(primal_.objective), 1e-8}) : 1;
  if (!program_.variables.empty() && program_.functions.support(program_.objective).empty())
    gauge_ = std::max(gauge_, 1.0);
  least_gauge_ = std::clamp(gauge_, 1e-2, 1.0);
  mu_ = (warm ? 1e-5 : 1e-2) * gauge_;
  refresh();
  mu_ *= warm ? 1 : std::max(1.0, std::pow(errors_.primal, 0.5));
  centre_multipliers();
  refresh();
  estimate_multipliers();
  return true;
}

/// A column that is jammed at a bound would take many steps to leave it.
void Barrier::leave_bounds(double push) {
  Primal moved = primal_;
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    const Column& column = columns_[j];
    const double margin = push * std::min(column.row < 0 ? unit(j) : sizes_[column.row], column.upper - column.lower);
    moved.columns[j] = std::clamp(moved.columns[j], column.lower + margin, column.upper - margin);
  }
  if (evaluate(moved)) primal_ = std::move(moved);
}

Barrier Barrier::elastic() const {
  Barrier other = *this;
  other.is_elastic_ = true;
  other.gauge_ = 1;
  other.mu_ = std::max(1e-1 * errors_.primal, 1e-12);
  for (std::size_t j = 0; j < variables_; ++j) other.columns_[j].pull = 0;
  other.leave_bounds(0.1 * std::min(errors_.primal, 0.1));
  for (std::size_t i = 0; i < program_.rows.size(); ++i) {
    // The pair that is centred and takes up the residual.
    const double residual = other.primal_.residuals[i], part = other.mu_ * sizes_[i];
    const double least = 0.5 * (part + part * part / (std::hypot(residual, part) + std::fabs(residual)));
    for (const double sign : {-1.0, 1.0}) {
      other.add_column(
          {.lower = 0, .upper = kInfinity, .cost = 1 / sizes_[i], .row = static_cast<int>(i), .sign = sign},
          least + std::max(0.0, -sign * residual));
    }
  }
  other.centre_multipliers();
  other.refresh();
  return other;
}

double Barrier::violation_at(const Barrier& elastic) {
  double violation = 0;
  for (std::size_t i = 0; i < program_.rows.size(); ++i) {
    const Program::Row& row = program_.rows[i];
    const double value = program_.functions.value(row.node);
    violation += weights_[i] * std::fabs(value - (slacks_[i] < 0 ? row.lower : elastic.primal_.columns[slacks_[i]]));
  }
  return violation;
}

void Barrier::resume_from(const Barrier& elastic) {
  std::copy_n(elastic.primal_.columns.begin(), columns_.size(), primal_.columns.begin());

  centre_multipliers();
  refresh();
  estimate_multipliers();
}

bool Barrier::evaluate(Primal& point) {
  const Functions& functions = program_.functions;
  if (!program_.functions.evaluate(point.columns, smoothing_)) return false;
  point.residuals.resize(program_.rows.size());
  for (std::size_t i = 0; i < program_.rows.size(); ++i) {
    const Program::Row& row = program_.rows[i];
    const double value = functions.value(row.node);
    point.residuals[i] = row.is_equation() ? value - row.lower : value;
    if (slacks_[i] < 0 || is_elastic_) continue;
    // A slack that can follow its row away from its only bound lowers both the merit and the violation.
    double& slack = point.columns[slacks_[i]];
    if ((row.upper == kInfinity && value > slack) || (row.lower == -kInfinity && value < slack)) slack = value;
  }
  point.objective = is_elastic_ ? 0 : functions.value(program_.objective);
  LogSum logarithms;
  double damping = 0;
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    const Column& column = columns_[j];
    const double x = point.columns[j];
    if (!(column.lower < x && x < column.upper)) return false;
    if (column.row >= 0) point.residuals[column.row] += column.sign * x;
    if (column.lower > -kInfinity) logarithms.add(x - column.lower);
    if (column.upper < kInfinity) logarithms.add(column.upper - x);
    point.objective += column.cost * x + 0.5 * column.pull * (x - column.anchor) * (x - column.anchor);
    damping += column.damping * x;
  }
  point.merit = (point.objective + mu_ * (damping - logarithms.value())) / gauge_;
  point.violation = 0;
  for (std::size_t i = 0; i < weights_.size(); ++i) point.violation += weights_[i] * std::fabs(point.residuals[i]);
  return std::isfinite(point.merit + point.violation);
}

/// Adds the rows' part to the gradients, and its size to `vector_`.
void Barrier::measure_rows() {
  const Functions& functions = program_.functions;
  for (std::size_t i = 0; i < program_.rows.size(); ++i) {
    const std::span<const int> support = functions.support(program_.rows[i].node);
    const std::span<const double> slopes = functions.gradient(program_.rows[i].node);
    double size = least_sizes_[i], terms = 0;
    for (std::size_t k = 0; k < support.size(); ++k) {
      columns_[support[k]].gradient += multipliers_[i] * slopes[k];
      vector_[support[k]] += std::fabs(multipliers_[i] * slopes[k]);
      size = std::max(size, std::fabs(slopes[k]) * typical_[support[k]]);
      terms += std::fabs(slopes[k] * primal_.columns[support[k]]);
    }
    sizes_[i] = size;
    const double residual = std::fabs(primal_.residuals[i]);
    errors_.primal = std::max(errors_.primal, residual / size);
    errors_.residual = std::max(errors_.residual, residual / std::min(size, std::max(1.0, terms)));
    errors_.multiplier = std::max(errors_.multiplier, std::fabs(multipliers_[i]) * size / gauge_);
  }
}

void Barrier::linearise() {
  Functions& functions = program_.functions;
  functions.differentiate();
  errors_ = {};
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    Column& column = columns_[j];
    column.slope = column.cost + column.pull * (primal_.columns[j] - column.anchor);
    column.gradient = column.row < 0 ? 0 : column.sign * multipliers_[column.row];
  }
  const std::span<const int> support = functions.support(program_.objective);
  for (std::size_t k = 0; k < support.size() && !is_elastic_; ++k)
    columns_[support[k]].slope += functions.gradient(program_.objective)[k];
  steepness_ = 0;
  for (std::size_t j = 0; j < variables_; ++j) {
    typical_[j] = unit(j);
    vector_[j] = 0;
    steepness_ = std::max(steepness_, std::fabs(columns_[j].slope) * typical_[j]);
  }
  measure_rows();
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    Column& column = columns_[j];
    const double x = primal_.columns[j], per_low = 1 / (x - column.lower), per_high = 1 / (column.upper - x);
    column.slope += mu_ * column.damping;
    const double size = column.row < 0 ? typical_[j] : sizes_[column.row];
    const double terms = size * (column.below + column.above + (column.row < 0 ? vector_[j] : 0));
    const double error = size * std::fabs(column.gradient + column.slope - column.below + column.above);
    errors_.dual = std::max(errors_.dual, error - 1e-10 * terms);
    errors_.rough_dual = std::max(errors_.rough_dual, error - std::clamp(100 * mu_ / gauge_, 1e-10, 0.3) * terms);
    // Nearer than this, regularisation and rounding keep a column from following its multiplier.
    const double touching = (column.row < 0 ? 1e-12 : 1e-9) * size;
    for (const double product : {per_low > 0 ? column.below * (x - column.lower - touching) : 0,
                                 per_high > 0 ? column.above * (column.upper - x - touching) : 0}) {
      errors_.centrality = std::max(errors_.centrality, product);
      errors_.gap += std::max(product, 0.0);
    }
    column.slope += mu_ * (per_high - per_low);
    column.gradient += column.slope;
    column.curvature = column.pull + column.below * per_low + column.above * per_high;
  }
}

void Barrier::take_sizes() {
  for (std::size_t i = 0; i < sizes_.size(); ++i) weights_[i] = 1 / sizes_[i];
  for (std::size_t j = 0; j < variables_; ++j) {
    Column& column = columns_[j];
    column.damping = 0.3 * ((column.lower > -kInfinity) - (column.upper < kInfinity)) / unit(j);
  }
}

void Barrier::refresh() {
  take_sizes();
  evaluate(primal_);
  linearise();
}

/// Restoration need only tell whether the violation can vanish.
double Barrier::accuracy() const {
  if (is_elastic_) return std::max(0.1 * primal_.objective, 1e-10);
  return tolerance_ * std::max(std::fabs(primal_.objective), least_gauge_);
}

bool Barrier::is_converged() const {
  if (is_elastic_)
    return errors_.gap <= accuracy() && errors_.dual <= 1e-2 * std::min(accuracy(), 1e-2) &&
           errors_.primal <= 0.1 * accuracy();
  const bool is_sharp = !program_.functions.has_kinks() || smoothing_ <= tolerance_;
  return is_sharp && errors_.gap <= accuracy() && is_feasible(std::max(0.1 * tolerance_, 1e-9)) &&
         errors_.dual <= 10 * std::max(accuracy(), 1e-2 * tolerance_ * gauge_);
}

bool Barrier::is_centred() const {
  const double allowed = kCentred * mu_;
  return errors_.centrality <= allowed && errors_.rough_dual <= std::max(allowed, is_elastic_ ? 0 : accuracy()) &&
         errors_.primal <= std::max(allowed / gauge_, 1e-9);
}

bool Barrier::lower_mu() {
  const bool has_kinks = program_.functions.has_kinks();
  if (mu_ <= 1.5 * least_mu() && !(has_kinks && smoothing_ > tolerance_)) return false;
  if (!is_elastic_)
    gauge_ = std::max(steepness_, std::min(gauge_, std::max(std::fabs(primal_.objective), least_gauge_)));
  const double factor = has_kinks || is_elastic_ ? 0.2 : std::clamp(std::sqrt(mu_ / gauge_), 1e-3, 0.2);
  mu_ = std::min(mu_, std::max(least_mu(), std::min(factor * mu_, is_elastic_ ? mu_ : 1e-2 * gauge_)));
  smoothing_ = std::max(0.2 * smoothing_, 0.5 * tolerance_);
  refresh();
  return true;
}

bool Barrier::follow_objective() {
  if (!(steepness_ > 10 * gauge_)) return false;
  mu_ *= steepness_ / gauge_;
  gauge_ = steepness_;
  refresh();
  return true;
}

bool Barrier::has_stalled(double objective_before) const {
  return errors_.primal <= std::max(kCentred * mu_ / gauge_, 1e-7) &&
         std::fabs(primal_.objective - objective_before) <= 0.1 * mu_ + 1e-11 * std::fabs(objective_before);
}

bool Barrier::is_nearly_converged() const {
  return is_feasible(1e-7) && errors_.gap <= 1e2 * accuracy() && errors_.dual <= 1e-6 * gauge_;
}

bool Barrier::factor(double least_shift) {
  lagrangian_.clear();
  if (!is_elastic_) lagrangian_.push_back({program_.objective, 1});
  for (std::size_t i = 0; i < program_.rows.size(); ++i) {
    lagrangian_.push_back({program_.rows[i].node, multipliers_[i]});
    diagonal_[variables_ + i] = 0;
    typical_[variables_ + i] = sizes_[i] * sizes_[i] / gauge_;
  }
  system_.load(program_, lagrangian_);
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    if (columns_[j].row >= 0) {
      diagonal_[variables_ + columns_[j].row] -= 1 / columns_[j].curvature;
    } else {
      diagonal_[j] = columns_[j].curvature;
      typical_[j] = gauge_ / (unit(j) * unit(j));
    }
  }
  return system_.factor(diagonal_, typical_, least_shift);
}

void Barrier::find_direction(std::span<const double> residuals, Direction& direction) {
  for (std::size_t i = 0; i < residuals.size(); ++i) vector_[variables_ + i] = -residuals[i];
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    const Column& column = columns_[j];
    if (column.row < 0) {
      vector_[j] = -column.gradient;
    } else {
      vector_[variables_ + column.row] += column.sign * column.gradient / column.curvature;
    }
  }
  system_.solve(vector_);
  direction.multipliers.assign(vector_.begin() + variables_, vector_.end());
  direction.columns.resize(columns_.size());
  direction.slope = direction.size = 0;
  const double reach = std::clamp(1 - mu_ / gauge_, 0.99, 1 - 1e-6);
  double excess = 1;
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    const Column& column = columns_[j];
    const double x = primal_.columns[j];
    const double change = column.row < 0
                              ? vector_[j]
                              : -(column.gradient + column.sign * direction.multipliers[column.row]) / column.curvature;
    direction.columns[j] = change;
    direction.slope += column.slope * change / gauge_;
    direction.size = std::max(direction.size, std::fabs(change) / (column.row < 0 ? unit(j) : sizes_[column.row]));
    excess = std::max(excess, change / (reach * ((change > 0 ? column.upper : column.lower) - x)));
  }
  direction.longest = 1 / excess;
}

bool Barrier::try_step(const Direction& direction, double length, Primal& trial) {
  trial.columns.resize(columns_.size());
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    const Column& column = columns_[j];
    const double x = primal_.columns[j] + length * direction.columns[j];
    trial.columns[j] = x <= column.lower || x >= column.upper ? primal_.columns[j] : x;  // by rounding
  }
  return evaluate(trial);
}

void Barrier::step_multipliers(const Direction& direction, double length) {
  const auto change = [&](double multiplier, double distance, double move) {
    return (mu_ - multiplier * move) / distance - multiplier;
  };
  const double reach = std::clamp(1 - mu_ / gauge_, 0.99, 1 - 1e-6);
  double excess = 1;
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    const Column& column = columns_[j];
    const double x = primal_.columns[j], move = direction.columns[j];
    if (column.below > 0)
      excess = std::max(excess, -change(column.below, x - column.lower, move) / (reach * column.below));
    if (column.above > 0)
      excess = std::max(excess, -change(column.above, column.upper - x, -move) / (reach * column.above));
  }
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    Column& column = columns_[j];
    const double x = primal_.columns[j], move = direction.columns[j];
    if (column.below > 0) column.below += change(column.below, x - column.lower, move) / excess;
    if (column.above > 0) column.above += change(column.above, column.upper - x, -move) / excess;
  }
  for (std::size_t i = 0; i < multipliers_.size(); ++i) multipliers_[i] += length * direction.multipliers[i];
}

void Barrier::accept(const Direction& direction, double length, Primal& trial) {
  step_multipliers(direction, length);
  std::swap(primal_, trial);
  const auto near_centre = [&](double multiplier, double distance) {
    return std::clamp(multiplier, mu_ / (kMostOffCentre * distance), kMostOffCentre * mu_ / distance);
  };
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    Column& column = columns_[j];
    if (column.below > 0) column.below = near_centre(column.below, primal_.columns[j] - column.lower);
    if (column.above > 0) column.above = near_centre(column.above, column.upper - primal_.columns[j]);
  }
  linearise();
}

void Barrier::accept_multipliers(const Direction& direction) {
  step_multipliers(direction, direction.longest);
  evaluate(primal_);
  linearise();
}

}  // namespace subdef::nlp
