#include "nonlinear/relaxation/rlt.hpp"

#include <map>

namespace subdef::nonlinear {
namespace {

/// A pair with more missing products seldom gives a cut. The other limit keeps a round cheap.
constexpr std::size_t kMostMissing = 3, kMostEntriesOfPairs = 100'000;

}  // namespace

Rlt::Rlt(const Formulation& formulation) : formulation_(formulation) {
  std::vector<std::vector<lp::Entry<int>>> partners(formulation.columns());  // the other factor, and the product
  for (const Term& term : formulation.terms) {
    if (!term.needed_below && !term.needed_above) continue;
    if (term.is_product()) partners[term.y].push_back({term.x, term.w});
    if (term.is_product() || (term.is_square() && term.curve.is_plain())) partners[term.x].push_back({term.y, term.w});
  }
  std::size_t size = 0;
  for (int index = 0; index < static_cast<int>(formulation.rows.size()) && size < kMostEntriesOfPairs; ++index) {
    const Entries& entries = formulation.rows[index].entries;
    std::map<int, std::vector<lp::Entry<int>>> by_factor;  // the entry, and the product
    for (int i = 0; i < static_cast<int>(entries.size()); ++i) {
      for (const auto& [factor, product] : partners[entries[i].index]) by_factor[factor].push_back({i, product});
    }
    for (const auto& [factor, known] : by_factor) {
      const bool is_only_square = known.size() == 1 && entries[known[0].index].index == factor;
      if (entries.size() - known.size() > std::max(kMostMissing, known.size()) || is_only_square) continue;
      Pair& pair = pairs_.emplace_back(Pair{index, factor, std::vector<int>(entries.size(), -1)});
      for (const auto& [entry, product] : known) pair.products[entry] = product;
      size += entries.size();
    }
  }
}

/// Passes the cut's entries to `add`, and returns its constant. Together they are not negative.
template <class Number, class Add>
std::optional<Number> Rlt::multiply(const Pair& pair, Choice choice, const Box& box, std::span<const double> point,
                                    Add add) const {
  const Entries& entries = formulation_.rows[pair.row].entries;
  const double sign = choice.row_sign * choice.factor_sign;
  const int y = pair.factor;
  Number constant = Number(sign * choice.side) * choice.bound;
  add(y, Number(-sign * choice.side));
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const int x = entries[i].index;
    Number value;
    if constexpr (std::is_same_v<Number, double>) {
      value = sign * entries[i].value.upper();
    } else {
      value = sign * entries[i].value;
    }
    add(x, -choice.bound * value);
    if (pair.products[i] >= 0 || (x == y && formulation_.is_integer[x] && box[x] == Interval(0, 1))) {
      add(pair.products[i] >= 0 ? pair.products[i] : x, value);
      continue;
    }
    if (entries[i].value.contains_zero()) return std::nullopt;
    const Side side = sign * entries[i].value.upper() > 0 ? Side::above : Side::below;
    const Ranges ranges{Interval::entire(), box[x], box[y]};
    const std::optional<Plane> plane = mccormick(side, ranges, ranges, {0, point[x], point[y]});
    if (!plane) return std::nullopt;
    const Number weight = -sign_of(side) * value;
    add(x, plane->x * weight);
    add(y, plane->y * weight);
    constant = constant - plane->side * weight;
  }
  return constant;
}

void Rlt::separate(const Box& box, std::span<const double> point, std::vector<Inequality>& cuts) const {
  for (const Pair& pair : pairs_) {
    const Interval sides = formulation_.rows[pair.row].sides, range = box[pair.factor];
    for (const auto& [row_sign, side] : {std::pair(1.0, sides.lower()), std::pair(-1.0, sides.upper())}) {
      for (const auto& [factor_sign, bound] : {std::pair(1.0, range.lower()), std::pair(-1.0, range.upper())}) {
        if (std::isinf(side) || std::isinf(bound) || range.is_point()) continue;
        const Choice choice{row_sign, side, factor_sign, bound};
        double sum = 0, size = 0;
        const auto constant = multiply<double>(pair, choice, box, point, [&](int column, double value) {
          sum += value * point[column];
          size += std::fabs(value * point[column]);
        });
        if (!constant || sum + *constant > -1e-4 * size - 1e-6) continue;
        Entries entries;
        const auto exact = multiply<Interval>(pair, choice, box, point, [&](int column, Interval value) {
          entries.push_back({column, value});
        });
        merge_repeats(entries);
        if (auto cut = rounded(entries, -exact->upper(), box)) cuts.push_back(std::move(*cut));
      }
    }
  }
}

}  // namespace subdef::nonlinear
