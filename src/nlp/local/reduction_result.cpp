// From the program's solution back to the tape.
#include <algorithm>
#include <cmath>

#include "nlp/local/reduction.hpp"

namespace subdef::nlp {
namespace {

using interval::kInfinity;
using numeric::Code;
using numeric::Step;
using numeric::Term;

}  // namespace

bool Reduction::expand(const Program& program, std::span<const double> x, std::span<const double> multipliers,
                       std::span<const double> bound_multipliers, LocalResult& result) {
  result.multipliers.assign(tape_.rows.size(), 0);
  for (std::size_t k = 0; k < kept_.size(); ++k)
    result.multipliers[kept_[k]] = multipliers[program.rows.size() - kept_.size() + k];
  for (std::size_t index = 0; index < inputs_.size(); ++index) {
    const Interval range = bounds_[inputs_[index]];
    values_[inputs_[index]] = std::clamp(x[index], range.lower(), range.upper());
    const Bounding bounding = bound_multipliers[index] > 0 ? above_[index] : below_[index];
    if (bounding.row >= 0) result.multipliers[bounding.row] = bound_multipliers[index] / bounding.slope;
  }
  bool is_within = true;
  if (substitutes_) {
    evaluate();
    const auto [input, row, slope, cost, side] = *definition_;
    const double value = (side - values_[tape_.rows[row].slot]) / slope;
    values_[input] = std::clamp(std::isfinite(value) ? value : 0, bounds_[input].lower(), bounds_[input].upper());
    is_within = !(cost * (values_[input] - value) > 1e-9 * std::fabs(cost) * (1 + std::fabs(value)));
    result.multipliers[row] = -cost / slope;
  }
  result.point.assign(values_.begin(), values_.begin() + tape_.inputs.size());
  return is_within;
}

double Reduction::assess(LocalResult& result) {
  values_.resize(tape_.size());
  std::copy(result.point.begin(), result.point.end(), values_.begin());
  if (!evaluate() || tape_.contradictory) return result.objective = result.violation = kInfinity;
  result.objective = tape_.objective == numeric::kNoSlot ? 0 : values_[tape_.objective];
  result.violation = 0;
  double relative = 0;
  for (const numeric::Row& row : tape_.rows) {
    const double value = values_[row.slot], excess = std::max(row.outer.lower() - value, value - row.outer.upper());
    if (!(excess > 0)) continue;
    double size = std::fabs(value);
    if (const Step& step = tape_.steps[row.slot]; step.code == Code::sum) {
      for (const Term& term : tape_.terms_of(step)) size += std::fabs(term.coefficient.mid() * values_[term.slot]);
    }
    result.violation = std::max(result.violation, excess);
    relative = std::max(relative, excess / std::max(1.0, 1e-2 * size));
  }
  return relative;
}

}  // namespace subdef::nlp
