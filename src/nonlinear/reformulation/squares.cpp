#include "nonlinear/reformulation/squares.hpp"

#include "interval/functions.hpp"
#include "presolve/union_find.hpp"

namespace subdef::nonlinear {
namespace {

/// The matrix is held dense, and its elimination may take so many steps.
constexpr std::size_t kLargestBlock = 1500, kMostEliminationSteps = 50'000'000;
/// Relative to the diagonal: a smaller pivot is noise, and a form that lacks more is not taken for convex.
constexpr double kLeastPivot = 1e-9, kMostDeficit = 1e-4;
/// A remainder that can cost less than this becomes a constant.
constexpr double kNegligibleLoss = 1e-11;

/// The form is at least the sum of the squares and of each column's square times its `rest`.
struct Factors {
  struct Square {
    double weight;
    std::vector<lp::Entry<double>> form;
  };
  std::vector<Square> squares;
  std::vector<double> rest;
};

class QuadraticForm {
 public:
  explicit QuadraticForm(std::size_t size) : size_(size), matrix_(size * size) {}

  void add(std::size_t i, std::size_t j, Interval coefficient) {
    at(i, j) += 0.5 * coefficient;
    at(j, i) += 0.5 * coefficient;
  }
  double diagonal(std::size_t i) const { return matrix_[i * size_ + i].mid(); }

  /// Holds back this share of the diagonal, to cover the rounding.
  std::optional<Factors> factor(double margin) const {
    QuadraticForm left = *this;
    Factors factors;
    std::vector<bool> is_done(size_);
    for (std::size_t steps = 0; steps < kMostEliminationSteps;) {
      std::size_t pivot = size_;
      double best = kLeastPivot;
      for (std::size_t i = 0; i < size_; ++i) {
        const double share = left.diagonal(i) / diagonal(i) - margin;
        if (!(share > -kMostDeficit)) return std::nullopt;
        if (!is_done[i] && share > best) best = share, pivot = i;
      }
      if (pivot == size_) break;
      factors.squares.push_back(left.eliminate(pivot, left.diagonal(pivot) - margin * diagonal(pivot), is_done));
      is_done[pivot] = true;
      steps += factors.squares.back().form.size() * factors.squares.back().form.size();
    }
    for (std::size_t i = 0; i < size_; ++i) {
      Interval rest = left.at(i, i);
      for (std::size_t j = 0; j < size_; ++j) {
        const double entry = j == i ? 0 : left.at(i, j).mag();
        if (entry != 0)
          rest -= Interval(entry) * std::ldexp(1.0, (std::ilogb(diagonal(i)) - std::ilogb(diagonal(j))) / 2);
      }
      if (!(rest.lower() > -kMostDeficit * diagonal(i))) return std::nullopt;
      factors.rest.push_back(rest.lower());
    }
    return factors;
  }

 private:
  Interval& at(std::size_t i, std::size_t j) { return matrix_[i * size_ + j]; }

  Factors::Square eliminate(std::size_t pivot, double weight, const std::vector<bool>& is_done) {
    Factors::Square square{weight, {}};
    for (std::size_t j = 0; j < size_; ++j) {
      const double entry = at(pivot, j).mid();
      if (is_done[j] || std::fabs(entry) <= 1e-15 * std::sqrt(diagonal(j) * weight)) continue;
      square.form.push_back({static_cast<int>(j), j == pivot ? 1 : entry / weight});
    }
    for (const auto& [i, of_i] : square.form) {
      const Interval scaled = weight * Interval(of_i);
      for (const auto& [j, of_j] : square.form) {
        if (j >= i) at(j, i) = at(i, j) -= of_j * scaled;
      }
    }
    return square;
  }

  std::size_t size_;
  std::vector<Interval> matrix_;
};

/// The entries of a sum that products connect.
struct Block {
  std::vector<int> columns;
  std::vector<lp::Entry<Fraction>> entries;
};

const Term* quadratic_term(const Draft& draft, int column) {
  const Term* term = draft.term_of(column);
  if (term == nullptr || !(term->is_product() || term->is_square())) return nullptr;
  const auto is_free = [&](int each) { return !draft.columns[each].is_constant && !draft.columns[each].is_residual; };
  return is_free(term->x) && is_free(term->y) ? term : nullptr;
}

std::optional<Factors> best_factors(const Draft& draft, const Block& block, const QuadraticForm& form) {
  std::optional<Factors> factors = form.factor(0);
  if (!factors) return std::nullopt;
  double loss = 0, deficit = 0;
  for (std::size_t i = 0; i < block.columns.size(); ++i) {
    if (factors->rest[i] >= 0) continue;
    loss -= factors->rest[i] * sqr(draft.range_of(block.columns[i])).upper();
    deficit = std::max(deficit, -factors->rest[i] / form.diagonal(i));
  }
  if (loss <= kNegligibleLoss || deficit > kLeastPivot) return factors;
  const std::optional<Factors> strict = form.factor(4 * deficit + 1e-15);
  return strict && std::ranges::min(strict->rest) >= 0 ? strict : factors;
}

std::optional<Sum> block_as_squares(Draft& draft, const Block& block) {
  const auto is_real_product = [&](const lp::Entry<Fraction>& entry) {
    const Term& term = *draft.term_of(entry.index);
    return term.is_product() && !draft.is_boolean(term.x) && !draft.is_boolean(term.y);
  };
  const auto is_positive_square = [&](const auto& entry) {
    return draft.term_of(entry.index)->is_square() && entry.value > 0;
  };
  const std::size_t size = block.columns.size();
  if (size > kLargestBlock || std::ranges::none_of(block.entries, is_real_product) ||
      static_cast<std::size_t>(std::ranges::count_if(block.entries, is_positive_square)) < size) {
    return std::nullopt;
  }
  const auto place = [&](int column) {
    return std::ranges::lower_bound(block.columns, column) - block.columns.begin();
  };
  QuadraticForm form(size);
  Sum result;
  for (const auto& [column, value] : block.entries) {
    const Term& term = *draft.term_of(column);
    const Fraction& shift = term.curve.exact_shift;
    form.add(place(term.x), place(term.y), enclose(value));
    result.append({{{term.x, shift * 2}}, shift * shift}, value);
  }
  for (std::size_t i = 0; i < size; ++i) {
    if (!(form.diagonal(i) > 1e-100 && form.diagonal(i) < 1e100)) return std::nullopt;
  }
  const std::optional<Factors> factors = best_factors(draft, block, form);
  if (!factors) return std::nullopt;
  for (const Factors::Square& square : factors->squares) {
    Sum base;
    for (const auto& [i, value] : square.form) base.entries.push_back({block.columns[i], Fraction::of_double(value)});
    result.append(draft.power(base, 2), Fraction::of_double(square.weight));
  }
  for (std::size_t i = 0; i < size; ++i) {
    const double rest = factors->rest[i], least = (rest * sqr(draft.range_of(block.columns[i]))).lower();
    if (rest >= 0) continue;
    const bool is_negligible = least > -std::max(kNegligibleLoss, 1e-12 * form.diagonal(i));
    result.append(is_negligible ? Sum::number(1) : draft.power(Sum::of(block.columns[i]), 2),
                  Fraction::of_double(is_negligible ? least : rest));
  }
  return result;
}

}  // namespace

Sum with_squares(Draft& draft, const Sum& sum) {
  std::vector<int> operands;
  bool has_product = false;
  for (const lp::Entry<Fraction>& entry : sum.entries) {
    const Term* term = quadratic_term(draft, entry.index);
    if (term != nullptr) operands.insert(operands.end(), {term->x, term->y});
    has_product = has_product || (term != nullptr && term->is_product());
  }
  if (!has_product) return sum;
  std::ranges::sort(operands);
  operands.erase(std::unique(operands.begin(), operands.end()), operands.end());
  const auto place = [&](int column) { return std::ranges::lower_bound(operands, column) - operands.begin(); };
  presolve::UnionFind connected(operands.size());
  for (const lp::Entry<Fraction>& entry : sum.entries) {
    if (const Term* term = quadratic_term(draft, entry.index)) connected.merge(place(term->x), place(term->y));
  }
  std::vector<Block> blocks(operands.size());
  for (std::size_t i = 0; i < operands.size(); ++i) blocks[connected.find(i)].columns.push_back(operands[i]);
  Sum result = Sum::number(sum.constant);
  for (const lp::Entry<Fraction>& entry : sum.entries) {
    const Term* term = quadratic_term(draft, entry.index);
    (term != nullptr ? blocks[connected.find(place(term->x))].entries : result.entries).push_back(entry);
  }
  for (const Block& block : blocks) result.append(block_as_squares(draft, block).value_or(Sum{block.entries}));
  return result.tidy();
}

}  // namespace subdef::nonlinear
