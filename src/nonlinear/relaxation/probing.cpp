#include "nonlinear/relaxation/probing.hpp"

#include "nonlinear/relaxation/propagator.hpp"

namespace subdef::nonlinear {
namespace {

/// In entries visited; some 30 ms.
constexpr std::uint64_t kMostWorkOfProbing = 1'500'000;

/// The row is slack by some amount throughout the box, in which the Boolean is fixed. That amount is taken off there.
void tighten_coefficient(Row& row, int boolean, const Box& box) {
  const double sign = std::isinf(row.sides.lower()) ? 1 : -1;
  Interval activity;
  for (const auto& [column, value] : row.entries) activity += value * box[column];
  const double side = (sign * row.sides).upper(), exact = interval::sub_down(side, (sign * activity).upper());
  Interval& coefficient = std::ranges::find(row.entries, boolean, &lp::Entry<Interval>::index)->value;
  if (!(exact > 1e-3 * coefficient.mag()) || std::isinf(exact)) return;
  // A short number keeps the coefficient exact.
  const double unit = std::ldexp(1.0, std::ilogb(exact) - 20), slack = std::floor(exact / unit) * unit;
  const bool is_one = box[boolean].lower() == 1;
  // Beyond a coefficient of 0 it would only say that the row is redundant.
  if (!((is_one ? -sign : sign) * coefficient.mid() > 1.001 * slack)) return;
  coefficient = coefficient + (is_one ? sign : -sign) * slack;
  if (!is_one) row.sides = row.sides - sign * slack;
}

}  // namespace

bool probe_booleans(Formulation& formulation, double ceiling) {
  std::vector<std::vector<Row*>> inequalities(formulation.columns());
  for (Row& row : formulation.rows) {
    if (row.sides.is_bounded() || row.sides.is_entire()) continue;
    for (const lp::Entry<Interval>& entry : row.entries) inequalities[entry.index].push_back(&row);
  }
  Propagator propagator(formulation, ceiling);
  std::uint64_t own_work = 0;
  Box when_off(formulation.columns(), Interval::entire());
  for (int boolean = 0; boolean < formulation.variables && propagator.work() + own_work < kMostWorkOfProbing;
       ++boolean) {
    if (!formulation.is_integer[boolean] || propagator.box()[boolean] != Interval(0, 1)) continue;
    Entries implied;  // by whichever value
    std::vector<int> touched;
    for (const bool value : {false, true}) {
      if (!propagator.assume(boolean, Interval(value))) {
        propagator.undo();
        implied = {{boolean, Interval(!value)}};
        break;
      }
      for (const lp::Entry<Interval>& entry : propagator.trail()) {
        const Interval range = propagator.box()[entry.index];
        if (value) implied.push_back({entry.index, hull(range, when_off[entry.index])});
        if (!value) when_off[entry.index] = range, touched.push_back(entry.index);
      }
      for (Row* row : inequalities[boolean]) {
        tighten_coefficient(*row, boolean, propagator.box());
        own_work += row->entries.size();
      }
      propagator.undo();
    }
    for (const int column : touched) when_off[column] = Interval::entire();
    for (const auto& [column, range] : implied) {
      if (!propagator.assume(column, range)) return false;
    }
  }
  formulation.box = propagator.box();
  return true;
}

}  // namespace subdef::nonlinear
