#include "numeric/contractors/newton.hpp"

#include <algorithm>

#include "interval/reverse.hpp"
#include "numeric/algebra/row_order.hpp"

namespace subdef::numeric {
namespace {

// Floating-point Newton steps, and then epsilon-inflations, before a proof is given up. More of either proves harder
// roots, and wastes more on guesses that are near none.
constexpr int kMostIterations = 24;
constexpr int kMostInflations = 8;
/// A sweep over so many equations is slow, so the first box is made wide enough that one usually suffices.
constexpr std::size_t kFewestForWideStart = 1000;
/// A sweep takes quadratic time, so from this many equations on a proof is first tried without one.
constexpr std::size_t kFewestForFactors = 40;
/// Fewer equations are cheap to factor in any order.
constexpr std::size_t kFewestReordered = 200;

Interval inflated(Interval x, double factor) {
  const double margin = factor * x.width() + 0x1p-51 * x.mag() + 1e-100;
  return x + Interval(-margin, margin);
}

}  // namespace

Newton::Newton(const Tape& tape, Jacobian& jacobian, const model::Stop& stop)
    : tape_(tape), jacobian_(jacobian), stop_(stop), centre_(tape.size()) {
  std::vector<Equation> equations;
  for (std::uint32_t row = 0; row < tape.rows.size(); ++row) {
    if (tape.rows[row].kind == Row::Kind::equation) equations.push_back({row, tape.rows[row].value});
  }
  set_equations(std::move(equations));
  std::vector<double> weights;
  for (const Input& input : tape.inputs) weights.push_back(input.fixed ? 0 : 1);
  set_weights(weights);
  offsets_.resize(weights.size());
  combined_.resize(weights.size());
  by_width_.resize(weights.size());
  by_size_.resize(weights.size());
}

void Newton::set_equations(std::vector<Equation> equations) {
  equations_.swap(equations);
  if (equations_.size() >= kFewestReordered) {
    std::vector<std::span<const Term>> rows;
    for (const Equation& equation : equations_) rows.push_back(jacobian_.row(equation.row));
    equations.clear();
    for (const std::uint32_t i : minimum_degree_order(rows, tape_.inputs.size())) equations.push_back(equations_[i]);
    equations_ = std::move(equations);
  }
  // A dense row that came early would fill all later ones.
  const auto size_class = [&](const Equation& equation) {
    return std::pair(equation.tier, jacobian_.row(equation.row).size() / 16);
  };
  std::stable_sort(equations_.begin(), equations_.end(),
                   [&](const Equation& a, const Equation& b) { return size_class(a) < size_class(b); });
}

void Newton::set_weights(std::span<const double> weights) {
  weights_.assign(weights.begin(), weights.end());
  unknowns_ = std::count_if(weights.begin(), weights.end(), [](double weight) { return weight > 0; });
}

/// Evaluates the slopes over the box and factors their midpoints.
bool Newton::factor(const Box& box, bool prefer_wide) {
  work_ += jacobian_.cost();
  if (!jacobian_.evaluate(box)) return false;
  scaled_weights_ = weights_;
  for (Slot input = 0; prefer_wide && input < weights_.size(); ++input) {
    scaled_weights_[input] *= std::clamp(box[input].width(), 1e-100, 1e100);
  }
  lu_.reset(scaled_weights_, cancelled_);
  solved_.clear();
  for (const Equation& equation : equations_) {
    entries_.clear();
    bool bounded = true;
    for (const Term& term : jacobian_.row(equation.row)) {
      bounded = bounded && (term.coefficient.is_bounded() || weights_[term.slot] == 0);
      entries_.push_back({term.slot, term.coefficient.mid()});
    }
    if (bounded && lu_.add_row(entries_)) solved_.push_back(equation);
    if (solved_.size() == unknowns_) break;
    if (stop_.requested()) return false;
  }
  lu_.finish();
  work_ += 20 + jacobian_.entries() + lu_.entries() * (2 + lu_.entries() / (4 * lu_.rank() + 1));
  return !solved_.empty();
}

/// The chosen unknowns are set to their middles. Parameters keep their ranges, so they need no slopes.
bool Newton::evaluate_centre(const Box& box) {
  std::copy_n(box.begin(), weights_.size(), centre_.begin());
  for (Slot input = 0; input < weights_.size(); ++input) {
    if (weights_[input] > 0) centre_[input] = Interval(anchor(box[input]));
  }
  work_ += jacobian_.value_cost();
  if (!tape_.evaluate(centre_)) return false;
  residuals_.clear();
  for (const Equation& equation : solved_) {
    residuals_.push_back(centre_[tape_.rows[equation.row].slot] - equation.value);
  }
  return true;
}

Newton::Sweep Newton::sweep(Box& box, bool intersecting) {
  const std::size_t inputs = weights_.size(), rank = solved_.size();
  for (Slot input = 0; input < inputs; ++input) {
    const bool unknown = weights_[input] > 0;
    offsets_[input] = unknown ? box[input] - centre_[input] : Interval();
    by_size_[input] = unknown ? std::max(1.0, centre_[input].mag()) : 0;
    by_width_[input] = unknown ? std::min(box[input].width(), 1e100) + 1e-12 * centre_[input].mag() + 1e-100 : 0;
  }
  Sweep result;
  bool dominant_by_width = rank == unknowns_, dominant_by_size = dominant_by_width;
  for (std::size_t k = 0; k < rank; ++k) {
    if (stop_.requested()) return {false, false, false};
    vector_.assign(rank, 0);
    vector_[k] = 1;
    lu_.solve_transposed(vector_);
    std::fill(combined_.begin(), combined_.end(), Interval());
    Interval rest;
    for (std::size_t i = 0; i < rank; ++i) {
      if (vector_[i] == 0) continue;
      const Interval factor(vector_[i]);
      const std::span<const Term> row = jacobian_.row(solved_[i].row);
      for (const Term& term : row) combined_[term.slot] += factor * term.coefficient;
      rest += factor * residuals_[i];
      work_ += 1 + row.size();
    }
    const Slot unknown = lu_.column(k);
    const Interval diagonal = combined_[unknown];
    combined_[unknown] = Interval();
    double off_by_width = 0, off_by_size = 0;
    for (Slot input = 0; input < inputs; ++input) {
      const double size = combined_[input].mag();
      if (size == 0 || weights_[input] == 0) continue;
      rest += combined_[input] * offsets_[input];
      off_by_width += size * by_width_[input];
      off_by_size += size * by_size_[input];
    }
    work_ += 2 * inputs + lu_.entries() / 2;
    dominant_by_width = dominant_by_width && interval::mul_down(diagonal.mig(), by_width_[unknown]) > off_by_width;
    dominant_by_size = dominant_by_size && interval::mul_down(diagonal.mig(), by_size_[unknown]) > off_by_size;

    const Interval offset = mul_reverse(-rest, diagonal, intersecting ? offsets_[unknown] : Interval::entire());
    const Interval range = centre_[unknown] + offset;
    result.inside = result.inside && !diagonal.contains_zero() && box[unknown].contains_strictly(range);
    box[unknown] = intersecting ? intersect(box[unknown], range) : range;
    if (box[unknown].is_empty()) return {true, false, false};
    if (intersecting) offsets_[unknown] = offset;
  }
  result.dominant = dominant_by_width || dominant_by_size;
  return result;
}

Newton::Verdict Newton::contract(Box& box) {
  if (equations_.empty() || !factor(box, equations_.size() < unknowns_) || !evaluate_centre(box)) {
    return Verdict::unknown;
  }
  const Sweep result = sweep(box, true);
  return result.empty ? Verdict::no_root : result.dominant ? Verdict::at_most_one : Verdict::unknown;
}

bool Newton::converge(Box& box) {
  double last = kInfinity;
  int setbacks = 0;
  for (int iteration = 0; iteration < kMostIterations; ++iteration) {
    if (!factor(box, false)) return false;
    vector_.clear();
    bool within_noise = true;
    for (const Equation& equation : solved_) {
      const Interval residual = jacobian_.values()[tape_.rows[equation.row].slot] - equation.value;
      if (!residual.is_bounded()) return false;
      within_noise = within_noise && residual.contains_zero();
      vector_.push_back(residual.mid());
    }
    if (within_noise) return true;
    lu_.solve(vector_);
    double size = 0;
    for (std::size_t k = 0; k < solved_.size(); ++k) {
      const double x = box[lu_.column(k)].lower() - vector_[k];
      if (!std::isfinite(x)) return false;
      box[lu_.column(k)] = Interval(x);
      size = std::max(size, std::fabs(vector_[k]) / (1e-6 + std::fabs(x)));
    }
    if (size < 1e-10) return true;
    if (size > 0.9 * last && ++setbacks > 3) return size < 1e-4;
    last = size;
  }
  return false;
}

/// With M = LU, the map x - M^-1 f(x) takes the box into c - M^-1 (f(c) + (J - M) (box - c)). If that lies inside the
/// box, Brouwer's theorem gives a root. Substitution in intervals costs only what the factors do, but it can
/// overestimate without bound, so a wide result counts as a failure.
bool Newton::enclose_by_factors() {
  const std::size_t rank = solved_.size();
  Box box = trial_, image = residuals_, offsets(rank);
  lu_.solve(image);
  for (int attempt = 0; attempt < 3 && !stop_.requested(); ++attempt) {
    for (std::size_t k = 0; k < rank; ++k) {
      const Interval centre = centre_[lu_.column(k)];
      if (!(image[k].mag() <= 1e-11 * (1 + centre.mag()))) return false;
      box[lu_.column(k)] = inflated(centre + image[k].mag() * Interval(-1, 1), 2);
      offsets[k] = box[lu_.column(k)] - centre;
    }
    work_ += jacobian_.cost() + lu_.entries() * (4 + lu_.entries() / rank);
    if (!jacobian_.evaluate(box)) return false;
    for (std::size_t k = 0; k < rank; ++k)
      image[k] = residuals_[k] + lu_.defect_times(k, jacobian_.row(solved_[k].row), offsets);
    lu_.solve(image);
    bool inside = true;
    for (std::size_t k = 0; k < rank; ++k) {
      const Interval range = centre_[lu_.column(k)] - image[k];
      inside = inside && box[lu_.column(k)].contains_strictly(range);
      box[lu_.column(k)] = range;
    }
    if (!inside) continue;
    trial_ = std::move(box);
    return true;
  }
  return false;
}

bool Newton::enclose_root(Box& box) {
  trial_.assign(box.begin(), box.begin() + weights_.size());
  for (Slot input = 0; input < weights_.size(); ++input) {
    if (weights_[input] > 0) trial_[input] = Interval(anchor(box[input]));
  }
  if (!converge(trial_) || !factor(trial_, false)) return false;

  // Epsilon-inflation: widen the last image until the next falls inside it. The choice of equations and unknowns stays
  // that of the point, which makes the other inputs parameters.
  // Rump, "Verification methods: rigorous results using floating-point arithmetic".
  if (!evaluate_centre(trial_)) return false;
  if (solved_.size() >= kFewestForFactors && enclose_by_factors()) {
    std::copy(trial_.begin(), trial_.end(), box.begin());
    return true;
  }
  for (std::size_t k = 0; solved_.size() >= kFewestForWideStart && k < solved_.size(); ++k) {
    Interval& unknown = trial_[lu_.column(k)];
    unknown += std::min(1e-10 * (1 + unknown.mag()), 1e-4 * unknown.mag()) * Interval(-1, 1);
  }
  for (int attempt = 0; attempt < kMostInflations; ++attempt) {
    for (std::size_t k = 0; k < solved_.size(); ++k) {
      const Slot unknown = lu_.column(k);
      trial_[unknown] = inflated(hull(trial_[unknown], centre_[unknown]), attempt < 3 ? 0.25 : 2);
      if (!trial_[unknown].is_bounded()) return false;
    }
    work_ += jacobian_.cost();
    if (!jacobian_.evaluate(trial_)) return false;
    const Sweep result = sweep(trial_, false);
    if (result.empty || stop_.requested()) return false;
    if (result.inside) {
      std::copy(trial_.begin(), trial_.end(), box.begin());
      return true;
    }
  }
  return false;
}

}  // namespace subdef::numeric
