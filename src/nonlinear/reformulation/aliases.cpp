#include "nonlinear/reformulation/aliases.hpp"

#include <utility>

namespace subdef::nonlinear {
namespace {

/// Products with a residual are only bounded by their ranges, so it must be this small, relative to its variable.
constexpr double kGreatestResidual = 2e-7;
/// A longer chain of equations would make long fractions.
constexpr std::size_t kMostTies = 1000;

bool is_negligible(Interval error, Interval range) {
  return error.mag() <= kGreatestResidual * std::clamp(range.mag(), 0.5, 10.0);
}

}  // namespace

Aliases::Aliases(Draft& draft, const std::vector<Sum>& equations, double tolerance,
                 const std::vector<char>& is_factor) {
  const auto variables = static_cast<int>(is_factor.size());
  std::vector<std::vector<const Sum*>> equations_of(variables);
  for (const Sum& equation : equations) {
    for (const lp::Entry<Fraction>& entry : equation.entries) equations_of[entry.index].push_back(&equation);
  }
  std::vector<char> is_reached(variables);
  for (int column = 0; column < variables; ++column) {
    const Interval range = draft.range_of(column);
    if (!is_factor[column] || !range.is_bounded() || !is_negligible(range - range.mid(), range)) continue;
    is_reached[column] = true;
    const double centre = range.contains_zero() ? 0 : range.mid();
    add(draft, {column, Sum::number(Fraction::of_double(centre)), range - centre});
  }
  for (const bool integers : {true, false}) {  // an integer keeps its place
    for (int root = 0; root < variables; ++root) {
      if (!is_factor[root] || draft.columns[root].is_integer != integers || std::exchange(is_reached[root], true))
        continue;
      std::vector<Tie> ties{{root, Sum::of(root), {}}};
      for (std::size_t next = 0; next < std::min(ties.size(), kMostTies); ++next) {
        const Tie known = ties[next];
        if (next > 0 && is_factor[known.column] && is_negligible(known.error, draft.range_of(known.column)))
          add(draft, known);
        for (const Sum* equation : equations_of[known.column]) {
          const bool is_first = equation->entries[0].index == known.column;
          const auto& [column, own] = equation->entries[is_first];
          if (draft.columns[column].is_integer || std::exchange(is_reached[column], true)) continue;
          const Fraction factor = -equation->entries[!is_first].value / own;
          ties.push_back({column, known.sum * factor - Sum::number(equation->constant / own),
                          known.error * enclose(factor) + Interval(-tolerance, tolerance) / enclose(own)});
        }
      }
    }
  }
}

void Aliases::add(Draft& draft, const Tie& tie) {
  Sum alias = tie.sum;
  if (tie.error != Interval()) {
    const Sum difference = Sum::of(tie.column) - tie.sum;
    const int residual = draft.column_of(difference);
    draft.columns[residual].range = tie.error;
    draft.columns[residual].is_residual = true;
    alias = alias + Sum::of(residual);
  }
  by_column_[tie.column] = std::move(alias);
}

Sum Aliases::applied_to(const Sum& sum) const {
  Sum result = Sum::number(sum.constant);
  for (const auto& [column, value] : sum.entries) {
    const auto found = by_column_.find(column);
    result.append(found == by_column_.end() ? Sum::of(column) : found->second, value);
  }
  return result.tidy();
}

}  // namespace subdef::nonlinear
