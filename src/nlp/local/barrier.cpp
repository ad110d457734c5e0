#include "nlp/local/barrier.hpp"

#include <algorithm>
#include <cmath>

namespace subdef::nlp {
namespace {

using interval::kInfinity;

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

}  // namespace subdef::nlp
