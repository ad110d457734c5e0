#include "nonlinear/relaxation/unbounded.hpp"

#include <utility>

#include "lp/simplex.hpp"

namespace subdef::nonlinear {
namespace {

/// In the units of lp::Effort; about a third of a second.
constexpr std::uint64_t kMostBoundingWork = 100'000'000;
/// Each ray takes the columns along it out of the sum that is to be bounded.
constexpr int kMostRays = 30;

/// `sum of sign * column <= bound + sum of error * abs(column)`
struct ConditionalBound {
  std::vector<lp::Entry<double>> sum, errors = {};
  double bound = kInfinity;
};

class ColumnBounder {
 public:
  ColumnBounder(std::vector<Row> rows, const Box& box, const model::Stop& stop)
      : rows_(std::move(rows)), box_(box), simplex_(program()), stop_(stop) {
    simplex_.set_tolerance(1e-9);
  }

  std::vector<ConditionalBound> find() {
    std::vector<ConditionalBound> found;
    ConditionalBound one_sided;
    std::vector<int> free;
    std::vector<char> is_used(box_.size());
    for (const Row& row : rows_) {
      for (const lp::Entry<Interval>& entry : row.entries) is_used[entry.index] = true;
    }
    for (int column = 0; column < static_cast<int>(box_.size()); ++column) {
      if (box_[column].is_bounded() || !is_used[column]) continue;
      const double sign = std::isinf(box_[column].upper()) ? 1 : -1;
      box_[column].is_entire() ? free.push_back(column)
                               : one_sided.sum.push_back({column, sign / simplex_.unit(column)});
    }
    for (int ray = 0; ray < kMostRays && !one_sided.sum.empty() && maximise(one_sided) == lp::Status::unbounded;
         ++ray) {
      const std::vector<double> direction = simplex_.primal_ray();
      std::erase_if(one_sided.sum, [&](const auto& entry) { return entry.value * direction[entry.index] > 1e-9; });
    }
    found.push_back(std::move(one_sided));
    for (const double sign : {1.0, -1.0}) {
      for (const int column : free) maximise(found.emplace_back(ConditionalBound{{{column, sign}}}));
    }
    return found;
  }

 private:
  lp::Program program() const {
    lp::Program result;
    for (const Interval range : box_) result.add_column(range.lower(), range.upper());
    std::vector<lp::Entry<double>> entries;
    for (const Row& row : rows_) {
      entries.clear();
      for (const auto& [column, value] : row.entries) {
        if (!value.contains_zero()) entries.push_back({column, value.mid()});
      }
      result.add_row(entries, row.sides.lower(), row.sides.upper());
    }
    return result;
  }

  lp::Status maximise(ConditionalBound& goal) {
    if (simplex_.effort().work + own_work_ > kMostBoundingWork) return lp::Status::stopped;
    own_work_ += 10 * (simplex_.program().matrix.size() + box_.size());
    std::vector<double> costs(simplex_.program().variables());
    for (const auto& [column, value] : goal.sum) costs[column] = -value;
    simplex_.set_costs(costs);
    const lp::Status status =
        simplex_.solve({.stop = &stop_, .iterations = 1000 + 10 * costs.size(), .work = kMostBoundingWork});
    if (status == lp::Status::optimal) prove(goal, simplex_.duals());
    return status;
  }

  void prove(ConditionalBound& goal, const std::vector<double>& duals) const {
    Box reduced(box_.size());
    for (const auto& [column, value] : goal.sum) reduced[column] = Interval(-value);
    Interval least;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const Interval part = duals[i] * rows_[i].sides;
      if (duals[i] == 0 || std::isinf(part.lower())) continue;
      least += part;
      for (const auto& [column, value] : rows_[i].entries) reduced[column] -= duals[i] * value;
    }
    for (int column = 0; column < static_cast<int>(box_.size()); ++column) {
      const Interval range = box_[column], rate = reduced[column];
      if (!std::isinf((rate * range).lower())) {
        least += rate * range;
        continue;
      }
      const Interval harmless = range.is_entire() ? Interval()
                                                  : Interval(std::isinf(range.upper()) ? std::max(rate.lower(), 0.0)
                                                                                       : std::min(rate.upper(), 0.0));
      least += harmless * range;
      goal.errors.push_back({column, (rate - harmless).mag()});
    }
    goal.bound = -least.lower();
  }

  std::vector<Row> rows_;
  const Box& box_;
  lp::Simplex simplex_;
  const model::Stop& stop_;
  std::uint64_t own_work_ = 0;
};

/// Of each column in the sum, as `ends + rate * m`, with the others at their least.
struct Implied {
  int column;
  Interval range;
  double rate;
  const ConditionalBound* source;
};

std::vector<Implied> implied_bounds(const std::vector<ConditionalBound>& found, const Box& box) {
  std::vector<Implied> all;
  for (const ConditionalBound& each : found) {
    if (!std::isfinite(each.bound)) continue;
    Interval error, room(each.bound);
    for (const lp::Entry<double>& entry : each.errors) error = error + entry.value;
    const auto least = [&](const auto& entry) {
      return each.sum.size() == 1 ? 0 : (entry.value * box[entry.index]).lower();
    };
    for (const lp::Entry<double>& entry : each.sum) room = room - least(entry);
    for (const lp::Entry<double>& entry : each.sum) {
      const Interval range = Interval::at_most((room + least(entry)).upper()) / entry.value;
      all.push_back({entry.index, range, (error / std::fabs(entry.value)).upper(), &each});
    }
  }
  return all;
}

/// The greatest size of the columns that are then bounded, after dropping the bounds that lean on any other column.
double greatest_size(std::vector<Implied>& implied, const Box& box) {
  for (;;) {
    std::vector<Interval> sides(box.size(), Interval::entire());
    for (const Implied& each : implied)
      sides[each.column] = hull(Interval(), intersect(sides[each.column], hull(each.range, Interval())));
    for (std::size_t column = 0; column < box.size(); ++column)
      sides[column] = intersect(sides[column], hull(box[column], Interval()));
    const ConditionalBound* last = nullptr;
    bool leans = false;
    const std::size_t dropped = std::erase_if(implied, [&](const Implied& each) {
      const auto is_open = [&](const lp::Entry<double>& entry) { return !sides[entry.index].is_bounded(); };
      if (std::exchange(last, each.source) != each.source) leans = std::ranges::any_of(last->errors, is_open);
      return leans || !(each.rate < 0.5);
    });
    if (dropped > 0) continue;
    double size = 0;
    for (const Implied& each : implied) {
      if (sides[each.column].is_bounded()) size = std::max(size, sides[each.column].mag());
    }
    return interval::mul_up(2, size);
  }
}

}  // namespace

void bound_columns(const Formulation& formulation, std::span<const Inequality> estimators, double ceiling, Box& box,
                   const model::Stop& stop) {
  std::vector<Row> rows = formulation.rows;
  if (ceiling < kInfinity) rows.push_back({formulation.costs, Interval::at_most(ceiling)});
  for (const Inequality& estimator : estimators) {
    Row& row = rows.emplace_back(Row{{}, Interval::at_least(estimator.side)});
    for (const auto& [column, value] : estimator.entries) row.entries.push_back({column, Interval(value)});
  }
  const std::vector<ConditionalBound> found = ColumnBounder(std::move(rows), box, stop).find();
  std::vector<Implied> implied = implied_bounds(found, box);
  const double size = greatest_size(implied, box);
  for (const Implied& each : implied) {
    const Interval narrowed = intersect(box[each.column], each.range + each.rate * Interval(-size, size));
    if (!narrowed.is_empty()) box[each.column] = narrowed;
  }
}

}  // namespace subdef::nonlinear
