#include "relaxation/clause_rows.hpp"

#include <algorithm>
#include <array>
#include <tuple>

namespace subdef::relaxation {
namespace {

using kernel::Lit;

/// One reading of a clause of two literals: a value of the variable implies a literal.
struct ValueImplication {
  Lit implied;
  std::uint32_t variable;
  std::int64_t value;
  Lit taken;
  std::size_t clause;
};

std::optional<ValueImplication> as_value_implication(const kernel::Store& store, Lit from, Lit to, std::size_t clause) {
  const std::optional<std::int64_t> value = store.value_of(from);
  if (!value) return std::nullopt;
  return ValueImplication{to, store.meaning(from.variable()).side / 2U, *value, from, clause};
}

void add_clause_row(Formulation& formulation, std::span<const Lit> clause) {
  Form shortfall = Form::of_constant(Interval(1.0));
  for (const Lit literal : clause) shortfall.add(formulation.of(literal), -1);
  formulation.require(std::move(shortfall));
}

void add_pair_rows(Formulation& formulation, const std::vector<std::array<Lit, 2>>& pairs) {
  std::vector<ValueImplication> implications;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    for (const int from : {0, 1}) {
      if (const auto each = as_value_implication(formulation.solver(), ~pairs[i][from], pairs[i][1 - from], i))
        implications.push_back(*each);
    }
  }
  std::sort(implications.begin(), implications.end(), [](const ValueImplication& a, const ValueImplication& b) {
    return std::tie(a.implied.code, a.variable, a.value, a.clause) <
           std::tie(b.implied.code, b.variable, b.value, b.clause);
  });
  std::vector<bool> is_stated(pairs.size());
  for (auto first = implications.begin(), last = first; first != implications.end(); first = last) {
    while (last != implications.end() && last->implied == first->implied && last->variable == first->variable) ++last;
    if (last - first < 2) continue;
    Form excess = formulation.of(first->implied).negated();
    for (auto each = first; each != last; ++each) {
      if (each == first || each[-1].value != each->value) excess.add(formulation.of(each->taken));
      if (each == first || each[-1].value != each->value || each[-1].taken == each->taken)
        is_stated[each->clause] = true;
    }
    formulation.require(std::move(excess));
  }
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (!is_stated[i]) add_clause_row(formulation, pairs[i]);
  }
}

}  // namespace

void add_clause_rows(Formulation& formulation) {
  const kernel::Solver& solver = formulation.solver();
  std::vector<std::array<Lit, 2>> pairs;
  std::vector<Lit> open;
  bool holds = false;
  for (const Lit literal : solver.outline().clauses) {
    holds = holds || solver.is_true(literal);
    if (!solver.is_fixed(literal)) open.push_back(literal);
    if (literal != kernel::kFalse) continue;
    if (!holds && open.size() == 2) pairs.push_back({open[0], open[1]});
    if (!holds && open.size() > 2) add_clause_row(formulation, open);
    open.clear();
    holds = false;
  }
  add_pair_rows(formulation, pairs);
}

}  // namespace subdef::relaxation
