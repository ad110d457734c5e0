// Complemented mixed-integer rounding, with the search of Marchand and Wolsey. On a row of the tableau and with the
// divisor 1 it is Gomory's cut.
#include "lp/cuts/mixed_knapsack.hpp"

namespace subdef::lp {
namespace {

/// A side this near a whole number gives a cut that is weak or badly scaled. Short sums of the model's rows have no
/// rounding errors to magnify, and a big-M row makes their sides very near one.
constexpr double kLeastFractionInTableau = 0.01, kLeastFractionInRows = 1e-5;
/// More divisors and complementations find slightly better cuts, slowly.
constexpr std::size_t kMostDivisors = 8, kMostComplements = 12;
constexpr double kInside = 1e-6;

class RoundingSearch {
 public:
  using Term = MixedKnapsack::Term;

  RoundingSearch(CutRound& round, MixedKnapsack& knapsack) : round_(round), knapsack_(knapsack) {
    std::vector<Term>& terms = knapsack.integers;
    const auto is_inside = [](const Term& term) { return term.bound.distance > kInside; };
    inside_ = static_cast<std::size_t>(std::partition(terms.begin(), terms.end(), is_inside) - terms.begin());
    for (const Term& term : knapsack.reals) {
      if (term.coefficient >= 0) continue;
      real_sum_ += term.coefficient * term.bound.distance;
      real_norm_ += square(term, term.coefficient);
    }
  }

  /// 0 if no factor gives a cut.
  double best_factor(double first_divisor) {
    least_fraction_ = first_divisor == 1 ? kLeastFractionInTableau : kLeastFractionInRows;
    if (first_divisor != 0) consider(1 / first_divisor);
    double largest = 0;
    for (std::size_t i = 0; i < inside_; ++i) {
      const double size = std::fabs(knapsack_.integers[i].coefficient);
      if (size > kInside * largest && tried_.size() < kMostDivisors) consider(1 / size);
      largest = std::max(largest, size);
    }
    if (factor_ == 0) return 0;
    for (const double found = factor_; const double multiple : {2, 4, 8}) consider(found * multiple);
    for (std::size_t i = 0; i < std::min(inside_, kMostComplements); ++i) try_complement(knapsack_.integers[i]);
    return factor_;
  }

 private:
  double square(const Term& term, double coefficient) const {
    const int row = term.variable - round_.columns;
    const double size = row < 0 ? coefficient : coefficient * round_.sizes[row];
    return size * size;
  }

  double efficacy(double factor) {
    const double side = knapsack_.side * factor, fraction = side - std::floor(side), stretch = 1 / (1 - fraction);
    if (!(fraction > least_fraction_ && fraction < 1 - least_fraction_ && std::fabs(side) < 1e9)) return 0;
    const auto rounded = [&](const Term& term) {
      const double coefficient = term.coefficient * factor, whole = std::floor(coefficient);
      return whole + std::max(0.0, coefficient - whole - fraction) * stretch;
    };
    double excess = real_sum_ * factor * stretch - std::floor(side);
    for (std::size_t i = 0; i < inside_; ++i)
      excess += rounded(knapsack_.integers[i]) * knapsack_.integers[i].bound.distance;
    round_.work += 4 * inside_ + 10;
    if (excess < least_fraction_ / 10) return 0;
    double norm = 1e-12 + real_norm_ * factor * factor * stretch * stretch;
    for (const Term& term : knapsack_.integers) norm += square(term, rounded(term));
    round_.work += 4 * knapsack_.integers.size();
    return excess / std::sqrt(norm);
  }

  void consider(double factor) {
    const auto is_same = [&](double other) { return std::fabs(other - factor) < 1e-9 * factor; };
    if (std::any_of(tried_.begin(), tried_.end(), is_same)) return;
    tried_.push_back(factor);
    if (const double found = efficacy(factor); found > best_ * 1.001) best_ = found, factor_ = factor;
  }

  void try_complement(Term& term) {
    if (term.range == kInfinity) return;
    const Term before = term;
    const double side = knapsack_.side;
    knapsack_.complement(term);
    if (const double found = efficacy(factor_); found > best_ * 1.001) {
      best_ = found;
    } else {
      term = before, knapsack_.side = side;
    }
  }

  CutRound& round_;
  MixedKnapsack& knapsack_;
  std::size_t inside_;  ///< so many integers, the first, are off their bounds
  double least_fraction_ = 0, real_sum_ = 0, real_norm_ = 0, best_ = 0, factor_ = 0;
  std::vector<double> tried_;
};

}  // namespace

bool offer_rounding(CutRound& round, MixedKnapsack& knapsack, double divisor) {
  using namespace interval;
  const double factor = RoundingSearch(round, knapsack).best_factor(divisor);
  if (factor == 0) return false;
  const double scaled = mul_up(knapsack.side, factor);
  knapsack.side = std::floor(scaled);
  const double fraction = sub_up(scaled, knapsack.side);  // rounding it up only relaxes the side further
  if (!(fraction < 1)) return false;
  for (MixedKnapsack::Term& term : knapsack.integers) {
    const double coefficient = mul_down(term.coefficient, factor), whole = std::floor(coefficient);
    const double excess = sub_down(sub_down(coefficient, whole), fraction);
    term.coefficient = excess <= 0 ? whole : add_down(whole, div_down(excess, sub_up(1, fraction)));
  }
  for (MixedKnapsack::Term& term : knapsack.reals) {
    term.coefficient = term.coefficient >= 0 ? 0 : div_down(mul_down(term.coefficient, factor), sub_down(1, fraction));
  }
  return knapsack.offer();
}

}  // namespace subdef::lp
