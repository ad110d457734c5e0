// Chooses the cheapest exact form of each linear constraint: a bound, clauses, an arc, or a propagator.
#include "discrete/arithmetic/arithmetic.hpp"

#include <algorithm>
#include <numeric>

#include "discrete/arithmetic/differences.hpp"
#include "discrete/arithmetic/linear.hpp"
#include "kernel/wide.hpp"

namespace subdef::discrete {
namespace {

using namespace kernel;

/// An equation of two variables with at most so many values is also channelled value by value. That gives domain
/// consistency, for a literal and a clause for each value.
constexpr std::uint64_t kMaxPairedValues = 64;
constexpr std::uint64_t kMaxPairedValuesIfConditional = 16;

/// Neighbours on one variable become one term, unless its coefficient would not fit.
template <class T, class Merge>
void merge_neighbours(std::vector<T>& terms, Merge merge) {
  std::size_t kept = 0;
  for (const T& term : terms) {
    if (kept == 0 || !merge(terms[kept - 1], term)) terms[kept++] = term;
  }
  terms.resize(kept);
  std::erase_if(terms, [](const T& term) { return term.coefficient == 0; });
}

bool add_to(std::int64_t& coefficient, std::int64_t more) {
  if (!fits(Wide{coefficient} + more)) return false;
  coefficient += more;
  return true;
}

Wide divisor_of(const Sum& sum) {
  std::int64_t divisor = 0;
  for (const Term& term : sum.integers) divisor = std::gcd(divisor, term.coefficient);
  for (const BooleanTerm& term : sum.booleans) divisor = std::gcd(divisor, term.coefficient);
  return std::max<std::int64_t>(divisor, 1);
}

/// Keeps the meaning of `sum <= 0`, and that of `sum = 0` if it returns true.
bool divide_out(Sum& sum) {
  const auto divisor = static_cast<std::int64_t>(divisor_of(sum));
  if (divisor == 1) return true;
  for (Term& term : sum.integers) term.coefficient /= divisor;
  for (BooleanTerm& term : sum.booleans) term.coefficient /= divisor;
  const bool exact = sum.constant % divisor == 0;
  sum.constant = ceil_div<Wide>(sum.constant, divisor);
  return exact;
}

/// The greatest value, or nothing if there is none.
std::optional<Wide> greatest(const Store& store, const Sum& sum) {
  Wide total = sum.constant;
  for (const auto& [coefficient, x] : sum.integers) {
    if (!has_upper(store, x)) return std::nullopt;
    total += Wide{coefficient} * store.upper(x);
  }
  for (const BooleanTerm& term : sum.booleans) total += term.coefficient;
  return total;
}

bool is_small_pair(const Solver& solver, const Sum& sum, std::uint64_t limit) {
  if (solver.is_crowded()) return false;
  if (sum.integers.size() != 2 || !sum.booleans.empty() || magnitude_bound(solver, sum) > 0x1p61L) return false;
  return solver.size(sum.integers[0].view) <= limit && solver.size(sum.integers[1].view) <= limit;
}

/// Visits each value of the first term with the literal of the second's value that makes the sum zero.
template <class Visit>
void for_each_pair(Solver& solver, Term first, Term second, Wide constant, Visit visit) {
  solver.encode_values(first.view);
  solver.encode_values(second.view);
  for (std::int64_t value : solver.domain(first.view).values()) {
    const std::int64_t rest = -static_cast<std::int64_t>(constant) - first.coefficient * value;
    const bool divides = rest % second.coefficient == 0;
    visit(solver.equality(first.view, value),
          divides ? solver.equality(second.view, rest / second.coefficient) : kFalse);
  }
}

/// The literal of `sum = 0`, if that speaks of one integer.
std::optional<Lit> as_equality(Solver& solver, const Sum& sum) {
  if (sum.integers.size() != 1 || !sum.booleans.empty() || magnitude(sum.constant) >= kMaxInt) return std::nullopt;
  return solver.equals(sum.integers[0].view, static_cast<std::int64_t>(-sum.constant));
}

/// A clause whose first literal is false exactly if one of the others is true.
void add_support(Solver& solver, const std::vector<Lit>& clause) {
  solver.outline().add_partition(~clause[0], std::span(clause).subspan(1));
  const Outline::Recording spelled_out(solver.outline(), false);
  solver.add_clause(clause);
}

/// In `index = width * row + column`, bounds on the index say almost nothing about the column, so an equation in which
/// one variable spells out two digits is also stated value by value.
void channel_digits(Solver& solver, const Sum& sum) {
  // The most values of the index: each costs a literal and clauses.
  constexpr std::uint64_t kMaxCells = 4096;
  if (sum.integers.size() != 3 || !sum.booleans.empty() || magnitude_bound(solver, sum) > 0x1p40L) return;
  std::vector<Term> terms = sum.integers;
  const auto width = [&](Term term) { return solver.upper(term.view) - solver.lower(term.view); };
  std::sort(terms.begin(), terms.end(),
            [&](Term a, Term b) { return std::pair(a.coefficient, width(a)) < std::pair(b.coefficient, width(b)); });
  const View column = terms[0].view, index = terms[1].view, row = terms[2].view;
  if (terms[1].coefficient != 1 || terms[2].coefficient <= width(terms[0])) return;
  if (solver.size(index) > kMaxCells || Wide{solver.size(row)} * solver.size(column) > kMaxCells) return;

  for (const View x : {column, index, row}) solver.encode_values(x);
  const std::vector<std::int64_t> rows = solver.domain(row).values(), columns = solver.domain(column).values();
  std::vector<std::vector<Lit>> column_supports;
  for (const std::int64_t value : columns) column_supports.push_back({~solver.equality(column, value)});
  std::vector<std::int64_t> cells;
  for (const std::int64_t value : rows) {
    const Lit in_row = solver.equality(row, value);
    std::vector<Lit> row_support{~in_row};
    for (std::size_t i = 0; i < columns.size(); ++i) {
      cells.push_back(-static_cast<std::int64_t>(sum.constant) - terms[2].coefficient * value - columns[i]);
      const Lit cell = solver.equality(index, cells.back()), in_column = ~column_supports[i][0];
      const Outline::Recording in_partitions(solver.outline(), false);
      solver.add_clause({~cell, in_row});
      solver.add_clause({~cell, in_column});
      solver.add_clause({cell, ~in_row, ~in_column});
      row_support.push_back(cell);
      column_supports[i].push_back(cell);
    }
    add_support(solver, row_support);
  }
  for (const std::vector<Lit>& support : column_supports) add_support(solver, support);
  solver.restrict(index, domain::IntSet::of_values(cells));
}

}  // namespace

Sum negated(Sum sum) {
  for (Term& term : sum.integers) term.view = -term.view;
  for (BooleanTerm& term : sum.booleans) term.coefficient = -term.coefficient;
  sum.constant = -sum.constant;
  return sum;
}

void normalize(const Store& store, Sum& sum) {
  // Fixed terms are folded only up to this size, so that the constant stays within 128 bits.
  constexpr Wide kMaxFolded = Wide{1} << 96;
  for (auto& [coefficient, x] : sum.integers) {
    sum.constant += Wide{coefficient} * std::exchange(x.offset, 0);
    if ((x.side & 1) != 0) {
      x = -x;
      coefficient = -coefficient;
    }
    if (store.is_fixed(x) && magnitude(Wide{coefficient} * store.lower(x)) < kMaxFolded) {
      sum.constant += Wide{std::exchange(coefficient, 0)} * store.lower(x);
    }
  }
  std::sort(sum.integers.begin(), sum.integers.end(), [](Term a, Term b) { return a.view.side < b.view.side; });
  merge_neighbours(sum.integers,
                   [](Term& a, Term b) { return a.view == b.view && add_to(a.coefficient, b.coefficient); });
  for (Term& term : sum.integers) {
    if (term.coefficient < 0) term = {-term.coefficient, -term.view};
  }

  const auto flip = [&sum](BooleanTerm& term) {
    sum.constant += term.coefficient;
    term = {-term.coefficient, ~term.literal};
  };
  for (BooleanTerm& term : sum.booleans) {
    if (term.literal.is_negated()) flip(term);
    if (store.is_true(term.literal)) sum.constant += term.coefficient;
    if (store.is_fixed(term.literal)) term.coefficient = 0;
  }
  std::sort(sum.booleans.begin(), sum.booleans.end(),
            [](BooleanTerm a, BooleanTerm b) { return a.literal < b.literal; });
  merge_neighbours(sum.booleans, [](BooleanTerm& a, BooleanTerm b) {
    return a.literal == b.literal && add_to(a.coefficient, b.coefficient);
  });
  for (BooleanTerm& term : sum.booleans) {
    if (term.coefficient < 0) flip(term);
  }
}

/// Where even 128 bits might not hold the sum, its largest terms become variables, whose overflow is reported.
void Arithmetic::shrink_huge_terms(Sum& sum) {
  if (magnitude_bound(solver_, sum) < 0x1.8p126L) return;
  for (Term& term : sum.integers) {
    if (magnitude_bound(solver_, {{term}, {}, 0}) < 0x1p96L) continue;
    const View product = solver_.add_integer(kMinInt, kMaxInt);
    post_zero({{term, {-1, product}}, {}, 0});
    term = {1, product};
  }
}

void Arithmetic::post_at_most_zero(Sum sum, Lit condition) {
  if (solver_.is_false(condition)) return;
  // The condition's own variable has a known value wherever the sum matters.
  for (BooleanTerm& term : sum.booleans) {
    if (term.literal.variable() == condition.variable()) term.literal = term.literal == condition ? kTrue : kFalse;
  }
  normalize(solver_, sum);
  divide_out(sum);
  shrink_huge_terms(sum);
  solver_.outline().add_linear(sum.integers, sum.booleans, sum.constant, condition);
  const Outline::Recording spelled_out(solver_.outline(), false);
  post_inequality(std::move(sum), solver_.is_true(condition) ? kTrue : condition);
}

void Arithmetic::post_inequality(Sum sum, Lit condition) {
  const std::optional<Wide> most = greatest(solver_, sum);
  if (most && *most <= 0) return;
  // Coefficient tightening: if a Boolean's being false satisfies the inequality, its coefficient shrinks to just that.
  for (BooleanTerm& term : sum.booleans) {
    if (!most || term.coefficient <= *most) continue;
    sum.constant += term.coefficient - *most;
    term.coefficient = static_cast<std::int64_t>(*most);
  }
  if (post_as_clauses(sum, condition)) return;

  if (most && condition == kTrue && sum.booleans.size() == 1 && sum.booleans[0].coefficient == *most) {
    const BooleanTerm term = sum.booleans[0];
    return post_at_most_zero({std::move(sum.integers), {}, sum.constant + term.coefficient}, term.literal);
  }
  const std::vector<Term>& terms = sum.integers;
  if (terms.size() == 2 && sum.booleans.empty() && terms[0].coefficient == 1 && terms[1].coefficient == 1 &&
      fits(sum.constant)) {
    if (differences_ == nullptr) differences_ = &solver_.add<Differences>();
    return differences_->add(solver_, terms[0].view, static_cast<std::int64_t>(sum.constant), -terms[1].view,
                             condition);
  }
  std::stable_sort(sum.booleans.begin(), sum.booleans.end(),
                   [](BooleanTerm a, BooleanTerm b) { return a.coefficient > b.coefficient; });
  add_linear(solver_, sum, condition);
}

bool Arithmetic::post_as_clauses(const Sum& sum, Lit condition) {
  if (sum.integers.size() == 1 && sum.booleans.size() <= 1) {
    const auto [coefficient, x] = sum.integers[0];
    const BooleanTerm extra = sum.booleans.empty() ? BooleanTerm{0, kFalse} : sum.booleans[0];
    const Wide loose = floor_div<Wide>(-sum.constant, coefficient);
    const Wide tight = floor_div<Wide>(-sum.constant - extra.coefficient, coefficient);
    if (loose >= kMaxInt || tight < kMinInt) return false;
    const Fact bound = at_most(x, static_cast<std::int64_t>(loose));
    if (condition == kTrue) solver_.require(bound);
    solver_.add_clause({~condition, solver_.literal(bound)});
    solver_.add_clause({~condition, ~extra.literal, solver_.literal(at_most(x, static_cast<std::int64_t>(tight)))});
    return true;
  }
  if (!sum.integers.empty()) return false;
  if (sum.constant > 0) {
    solver_.add_clause({~condition});
    return true;
  }
  Wide total = sum.constant;
  std::int64_t least = kMaxInt, largest = 0;
  std::vector<Lit> literals;
  for (const auto& [coefficient, literal] : sum.booleans) {
    total += coefficient;
    least = std::min(least, coefficient);
    largest = std::max(largest, coefficient);
    literals.push_back(literal);
  }
  if (total - least <= 0) {
    for (Lit& literal : literals) literal = ~literal;
    literals.push_back(~condition);
    solver_.add_clause(literals);
  } else if (sum.constant + least > 0) {
    for (const Lit literal : literals) solver_.add_clause({~condition, ~literal});
  } else if (condition == kTrue && sum.constant + largest <= 0 && sum.constant + 2 * Wide{least} > 0 &&
             least < kMaxInt / 2) {
    add_at_most_one(solver_, std::move(literals));
  } else {
    return false;
  }
  return true;
}

void Arithmetic::post_zero(Sum sum, Lit condition) {
  if (solver_.is_false(condition)) return;
  normalize(solver_, sum);
  if (!divide_out(sum)) return solver_.add_clause({~condition});
  if (const std::optional<Lit> equality = as_equality(solver_, sum)) return solver_.add_clause({~condition, *equality});
  if (solver_.is_true(condition) && !solver_.is_crowded()) channel_digits(solver_, sum);
  if (is_small_pair(solver_, sum, solver_.is_true(condition) ? kMaxPairedValues : kMaxPairedValuesIfConditional)) {
    const Outline::Recording value_by_value(solver_.outline(), false);
    for (const int first : {0, 1}) {
      for_each_pair(solver_, sum.integers[first], sum.integers[1 - first], sum.constant, [&](Lit own, Lit partner) {
        solver_.add_clause({~condition, ~own, partner});
      });
    }
  }
  post_at_most_zero(negated(sum), condition);
  post_at_most_zero(std::move(sum), condition);
}

void Arithmetic::post_nonzero(Sum sum, Lit condition) {
  if (solver_.is_false(condition)) return;
  normalize(solver_, sum);
  if (!divide_out(sum)) return;
  shrink_huge_terms(sum);
  if (sum.integers.empty() && sum.booleans.size() <= 3) {
    for (unsigned chosen = 0; chosen < 1U << sum.booleans.size(); ++chosen) {
      Wide total = sum.constant;
      std::vector<Lit> clause{~condition};
      for (std::size_t i = 0; i < sum.booleans.size(); ++i) {
        const bool counts = (chosen >> i & 1) != 0;
        total += counts ? sum.booleans[i].coefficient : 0;
        clause.push_back(counts ? ~sum.booleans[i].literal : sum.booleans[i].literal);
      }
      if (total == 0) solver_.add_clause(clause);
    }
  } else if (const std::optional<Lit> equality = as_equality(solver_, sum)) {
    solver_.add_clause({~condition, ~*equality});
  } else if (is_small_pair(solver_, sum, kMaxPairedValues)) {
    for_each_pair(solver_, sum.integers[0], sum.integers[1], sum.constant, [&](Lit own, Lit partner) {
      solver_.add_clause({~condition, ~own, ~partner});
    });
  } else {
    add_disequality(solver_, sum, condition);
  }
}

void Arithmetic::post_precedence(View x, std::int64_t gap, View y, Lit condition) {
  post_at_most_zero({{{1, x}, {-1, y}}, {}, gap}, condition);
}

}  // namespace subdef::discrete
