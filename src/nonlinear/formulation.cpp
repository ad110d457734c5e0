#include "nonlinear/formulation.hpp"

namespace subdef::nonlinear {
namespace {

Interval solved_for_defined(const Row& row, const Box& box) {
  Interval own, side = row.sides;
  for (const auto& [column, coefficient] : row.entries) {
    if (column == row.defined) {
      own = coefficient;
    } else {
      side -= coefficient * box[column];
    }
  }
  return side / own;
}

}  // namespace

void merge_repeats(Entries& entries) {
  std::ranges::sort(entries, {}, &lp::Entry<Interval>::index);
  std::size_t kept = 0;
  for (const lp::Entry<Interval>& entry : entries) {
    if (kept > 0 && entries[kept - 1].index == entry.index) {
      entries[kept - 1].value += entry.value;
    } else {
      entries[kept++] = entry;
    }
  }
  entries.resize(kept);
}

Box extend(const Formulation& formulation, std::span<const Interval> variables) {
  Box box = formulation.box;
  std::copy_n(variables.begin(), formulation.variables, box.begin());
  auto term = formulation.terms.begin();
  const auto evaluate_terms_before = [&](int column) {
    for (; term != formulation.terms.end() && term->w < column; ++term) {
      const Interval value = term->image(box[term->x], box[term->y]);
      if (!value.is_empty()) box[term->w] = value;
    }
  };
  for (const Row& row : formulation.rows) {
    if (row.defined < 0) continue;
    evaluate_terms_before(row.defined);
    box[row.defined] = solved_for_defined(row, box);
  }
  evaluate_terms_before(formulation.columns());
  return box;
}

std::vector<double> variables_of(const Formulation& formulation, std::span<const double> point) {
  std::vector<double> values(point.begin(), point.begin() + formulation.variables);
  if (formulation.eliminated.empty()) return values;
  Box box = extend(formulation, Box(values.begin(), values.end()));
  for (auto row = formulation.eliminated.rbegin(); row != formulation.eliminated.rend(); ++row) {
    box[row->defined] = solved_for_defined(*row, box);
    values[row->defined] = numeric::anchor(box[row->defined]);
  }
  return values;
}

}  // namespace subdef::nonlinear
