#include "nonlinear/formulate.hpp"

#include "nonlinear/reformulation/sides.hpp"
#include "nonlinear/reformulation/translate.hpp"

namespace subdef::nonlinear {
namespace {

/// An objective is followed through so many layers of variables that carry it.
constexpr int kEliminationPasses = 4;

/// `sum = 0` at the best value of the column.
struct Carrier {
  int column;
  Sum sum;
};

/// Each use in a term or a sum counts twice, so that 1 means one constraint and nothing else.
std::vector<int> count_uses(const Draft& draft) {
  std::vector<int> uses(draft.columns.size());
  for (const Draft::Column& column : draft.columns) {
    if (column.term) uses[column.term->x] += 2, uses[column.term->y] += 2;
    if (!column.sum) continue;
    for (const lp::Entry<Fraction>& entry : column.sum->entries) uses[entry.index] += 2;
  }
  for (const Draft::Constraint& constraint : draft.constraints) {
    for (const lp::Entry<Fraction>& entry : constraint.sum.entries) ++uses[entry.index];
  }
  return uses;
}

/// Takes out each variable that the objective pushes against its only constraint, as in `minimize z; z = f(x)`.
/// That leaves `f` needed from one side only.
void eliminate_carriers(Draft& draft, int variables, std::vector<Carrier>& carriers) {
  const std::vector<int> uses = count_uses(draft);
  Sum objective = draft.objective;
  for (Draft::Constraint& constraint : draft.constraints) {
    for (const auto& [column, coefficient] : constraint.sum.entries) {
      if (column >= variables || uses[column] != 1 || draft.columns[column].is_integer) continue;
      const Fraction cost = draft.objective.coefficient_of(column);
      const Interval pushed = cost > 0 ? draft.range_of(column) : -draft.range_of(column);
      const Fraction side = (cost > 0) == (coefficient > 0) ? constraint.lower : constraint.upper;
      if (cost.is_zero() || !std::isinf(pushed.lower()) || !side.is_finite()) continue;
      const Sum& sum =
          carriers.emplace_back(Carrier{column, (constraint.sum - Sum::number(side)) * coefficient.inverse()}).sum;
      objective.append(sum, -cost);
      const Sum best = (Sum::of(column) - sum) * cost.sign();
      constraint = std::isinf(pushed.upper())
                       ? Draft::Constraint{}
                       : Draft::Constraint{best - Sum::number(Fraction::of_double(pushed.upper()))};
      break;
    }
  }
  draft.objective = objective.tidy();
}

/// The least multiplier that makes the coefficients whole, if doubles hold them then.
std::optional<Fraction> whole_multiplier(const Sum& sum) {
  Fraction factor = 1;
  for (const lp::Entry<Fraction>& entry : sum.entries) {
    const Fraction scaled = entry.value * factor;
    if (!scaled.is_integer()) factor = factor * Fraction(scaled.denominator(), 1);
    if (factor.exponent() > 80) return std::nullopt;
  }
  const auto is_double = [&](const auto& entry) { return enclose(entry.value * factor).is_point(); };
  return std::ranges::all_of(sum.entries, is_double) ? std::optional(factor) : std::nullopt;
}

/// Keeps the columns that are in use, and turns fractions and irrational factors into intervals.
class Finisher {
 public:
  Finisher(const Draft& draft, int variables) : draft_(draft), place_(draft.columns.size(), -1) {
    result_.variables = variables;
  }

  Formulation finish(const std::vector<Carrier>& carriers) {
    std::fill_n(place_.begin(), result_.variables, 0);
    use(draft_.objective);
    for (const Draft::Constraint& constraint : draft_.constraints) use(constraint.sum);
    for (const Carrier& carrier : carriers) use(carrier.sum);
    for (int column = static_cast<int>(place_.size()) - 1; column >= 0; --column) {
      if (place_[column] >= 0) use_operands(column);
    }
    for (int column = 0; column < static_cast<int>(place_.size()); ++column) {
      if (place_[column] >= 0) add_column(column);
    }
    for (const Draft::Constraint& constraint : draft_.constraints) add_constraint(constraint);
    for (const Carrier& carrier : carriers) result_.eliminated.push_back(row_of({carrier.sum, 0, 0}, carrier.column));
    set_objective();
    return std::move(result_);
  }

 private:
  /// For an irrational multiple of a column, that column and the factor.
  std::optional<lp::Entry<Interval>> as_scaled(int column) const {
    const Term* term = draft_.term_of(column);
    if (term == nullptr || !term->is_product()) return std::nullopt;
    if (draft_.columns[term->x].is_constant) return lp::Entry<Interval>{term->y, draft_.range_of(term->x)};
    if (draft_.columns[term->y].is_constant) return lp::Entry<Interval>{term->x, draft_.range_of(term->y)};
    return std::nullopt;
  }

  void use(const Sum& sum) {
    for (const lp::Entry<Fraction>& entry : sum.entries) {
      if (draft_.columns[entry.index].is_constant) continue;
      const auto scaled = as_scaled(entry.index);
      place_[scaled ? scaled->index : entry.index] = 0;
    }
  }

  void use_operands(int column) {
    const Draft::Column& own = draft_.columns[column];
    if (own.is_constant) return;
    if (own.sum) use(*own.sum);
    if (as_scaled(column)) return use(Sum::of(column));
    if (own.term) place_[own.term->x] = place_[own.term->y] = 0;
  }

  /// The sides are the constant, negated.
  Row linear_part(const Sum& sum) const {
    Row row{{}, -enclose(sum.constant)};
    bool may_repeat = false;
    for (const auto& [column, value] : sum.entries) {
      if (draft_.columns[column].is_constant) {
        row.sides -= enclose(value) * draft_.range_of(column);
      } else if (const auto scaled = as_scaled(column)) {
        row.entries.push_back({place_[scaled->index], enclose(value) * scaled->value});
        may_repeat = true;
      } else {
        row.entries.push_back({place_[column], enclose(value)});
      }
    }
    if (may_repeat) merge_repeats(row.entries);
    return row;
  }

  /// Doubles are exact for the coefficients times this, if they can be. It keeps their size, but for a row of integers.
  Fraction multiplier_of(const Sum& sum) const {
    if (std::ranges::all_of(sum.entries, [](const auto& entry) { return enclose(entry.value).is_point(); })) return 1;
    const Fraction factor = whole_multiplier(sum).value_or(1);
    return is_over_integers(sum) && factor <= 1'000'000 ? factor : factor * Fraction::power_of_two(-factor.exponent());
  }

  bool is_over_integers(const Sum& sum) const {
    return std::ranges::all_of(sum.entries, [&](const auto& entry) { return draft_.columns[entry.index].is_integer; });
  }

  Row row_of(const Draft::Constraint& constraint, int defined = -1) const {
    const Fraction factor = multiplier_of(constraint.sum);
    const auto end = [&](const Fraction& side) { return ((side - constraint.sum.constant) * factor).enclosure(); };
    Row row = linear_part(Sum{constraint.sum.entries} * factor);
    row.sides += Interval(constraint.lower.is_finite() ? end(constraint.lower).lower : -kInfinity,
                          constraint.upper.is_finite() ? end(constraint.upper).upper : kInfinity);
    row.defined = defined;
    return row;
  }

  void add_column(int column) {
    const Draft::Column& own = draft_.columns[column];
    const int place = place_[column] = result_.columns();
    result_.box.push_back(own.range);
    result_.is_integer.push_back(own.is_integer);
    if (own.is_constant) return;
    if (own.sum) {
      result_.rows.push_back(row_of({*own.sum - Sum::of(column), 0, 0}, place));
    } else if (const auto scaled = as_scaled(column)) {
      result_.rows.push_back({{{place_[scaled->index], scaled->value}, {place, Interval(-1)}}, {}, place});
    } else if (own.term) {
      Term& term = result_.terms.emplace_back(*own.term);
      term.w = place, term.x = place_[term.x], term.y = place_[term.y];
    }
  }

  void add_constraint(const Draft::Constraint& constraint) {
    Row row = row_of(constraint);
    if (row.entries.empty() && row.sides.contains_zero()) return;
    if (row.entries.size() == 1 && !row.entries[0].value.contains_zero()) {
      Interval& range = result_.box[row.entries[0].index];
      const Interval narrowed = intersect(range, row.sides / row.entries[0].value);
      if (!narrowed.is_empty()) return void(range = narrowed);
    }
    result_.rows.push_back(std::move(row));
  }

  void set_objective() {
    const Sum costs{draft_.objective.entries};
    Fraction factor = multiplier_of(costs);
    if (const auto whole = is_over_integers(costs) && !costs.is_number() ? whole_multiplier(costs) : std::nullopt) {
      mpz_class divisor;
      for (const lp::Entry<Fraction>& entry : costs.entries) {
        const Fraction scaled = entry.value * *whole;
        divisor = gcd(divisor, scaled.numerator() / scaled.denominator());
      }
      const Fraction unit = *whole / Fraction(divisor, 1);
      const auto is_small = [&](const auto& entry) {
        return abs(entry.value * unit) < 1'000'000'000 && !draft_.columns[entry.index].is_constant &&
               !as_scaled(entry.index);
      };
      result_.has_whole_costs = std::ranges::all_of(costs.entries, is_small);
      if (result_.has_whole_costs) factor = unit;
    }
    Row row = linear_part(costs * factor);
    result_.costs = std::move(row.entries);
    result_.cost_unit = enclose(factor.inverse());
    result_.cost_offset = enclose(draft_.objective.constant) - row.sides * result_.cost_unit;
  }

  const Draft& draft_;
  std::vector<int> place_;  ///< in the result; -1 for a column that is not used
  Formulation result_;
};

}  // namespace

std::optional<Formulation> formulate(const model::Model& model, std::span<const Interval> ranges, Form form,
                                     double eq_tolerance, const model::Stop& stop) try {
  const auto variables = static_cast<int>(model.variables.size());
  Draft draft = translate(model, ranges, eq_tolerance, stop);
  std::vector<Carrier> carriers;
  for (std::size_t pass = 0, before = 1; pass < kEliminationPasses && before != carriers.size(); ++pass) {
    before = carriers.size();
    eliminate_carriers(draft, variables, carriers);
  }
  if (form == Form::convex) {
    find_needed_sides(draft);
    carriers.clear();
  }
  return Finisher(draft, variables).finish(carriers);
} catch (const Unsupported&) {
  return std::nullopt;
}

}  // namespace subdef::nonlinear
