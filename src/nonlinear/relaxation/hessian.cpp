#include "nonlinear/relaxation/hessian.hpp"

#include <map>
#include <set>

#include "interval/functions.hpp"
#include "presolve/union_find.hpp"

namespace subdef::nonlinear {
namespace {

/// The work grows with the square of the variables, and the enclosures of larger Hessians are seldom of use.
constexpr std::size_t kMostGroupVariables = 10, kMostGroupSteps = 500;

/// By a Cholesky factorisation in intervals, of the lower triangle.
bool is_positive_definite(std::vector<Interval> matrix, std::size_t size) {
  for (std::size_t pivot = 0; pivot < size; ++pivot) {
    const Interval diagonal = matrix[pivot * size + pivot];
    for (std::size_t i = pivot + 1; i < size; ++i) {
      const Interval entry = matrix[i * size + pivot];
      if (entry == Interval()) continue;
      if (!(diagonal.lower() > 0)) return false;
      matrix[i * size + i] -= sqr(entry) / diagonal;
      for (std::size_t j = pivot + 1; j < i; ++j) matrix[i * size + j] -= entry * matrix[j * size + pivot] / diagonal;
    }
    if (!(diagonal.lower() >= 0)) return false;
  }
  return true;
}

}  // namespace

/// Encloses a value with its gradient and the lower triangle of its Hessian.
struct SmoothGroup::Jet {
  explicit Jet(std::size_t size) : gradient(size), hessian(size * size) {}

  void add_derivatives(Interval factor, const Jet& other) {
    for (std::size_t i = 0; i < gradient.size(); ++i) gradient[i] += factor * other.gradient[i];
    for (std::size_t i = 0; i < hessian.size(); ++i) hessian[i] += factor * other.hessian[i];
  }
  void add(Interval factor, const Jet& other) {
    value += factor * other.value;
    add_derivatives(factor, other);
  }

  std::optional<Jet> through(const Curve& curve) const {
    const Interval t = curve.scale * value + curve.shift;
    const Interval bend = sqr(curve.scale) * curve.function.second_derivative(t);
    if (!bend.is_bounded()) return std::nullopt;
    Jet result(gradient.size());
    result.value = curve.function.image(t);
    result.add_derivatives(curve.scale * curve.function.slope(t), *this);
    for (std::size_t i = 0; i < gradient.size(); ++i) {
      for (std::size_t j = 0; j <= i; ++j)
        result.hessian[i * gradient.size() + j] += bend * (i == j ? sqr(gradient[i]) : gradient[i] * gradient[j]);
    }
    return result;
  }

  Jet times(const Jet& other) const {
    Jet result(gradient.size());
    result.add(other.value, *this);
    result.add_derivatives(value, other);
    for (std::size_t i = 0; i < gradient.size(); ++i) {
      for (std::size_t j = 0; j <= i; ++j)
        result.hessian[i * gradient.size() + j] += gradient[i] * other.gradient[j] + gradient[j] * other.gradient[i];
    }
    return result;
  }

  static std::optional<Jet> of(const Term& term, const Jet& x, const Jet& y) {
    if (term.kind == Term::Kind::curve) return x.through(term.curve);
    if (term.is_product()) return x.times(y);
    const bool divides = term.is_quotient() || term.kind == Term::Kind::perspective;
    const std::optional<Jet> inverse = divides ? y.through(Curve(Function::power(-1))) : std::nullopt;
    if (!inverse || term.is_quotient()) return inverse ? std::optional(x.times(*inverse)) : std::nullopt;
    const std::optional<Jet> curved = x.times(*inverse).through(term.curve);
    return curved ? std::optional(curved->times(y)) : std::nullopt;
  }

  Interval value;
  std::vector<Interval> gradient, hessian;
};

std::optional<SmoothGroup::Jet> SmoothGroup::evaluate(std::span<const Interval> ranges) const {
  const std::size_t size = variables_.size();
  std::vector<Jet> jets;
  for (std::size_t i = 0; i < size; ++i) {
    jets.emplace_back(size).value = ranges[i];
    jets.back().gradient[i] = Interval(1);
  }
  const auto jet_of = [&](int column) -> const Jet& {
    if (column <= variables_.back()) return jets[std::ranges::lower_bound(variables_, column) - variables_.begin()];
    return jets[size + (std::ranges::lower_bound(steps_, column, {}, &Step::column) - steps_.begin())];
  };
  for (const Step& step : steps_) {
    std::optional<Jet> jet =
        step.term != nullptr ? Jet::of(*step.term, jet_of(step.term->x), jet_of(step.term->y)) : Jet(size);
    if (!jet) return std::nullopt;
    if (step.definition != nullptr) {
      const Interval own = step.definition->entries.back().value;
      jet->value = step.definition->sides / own;
      for (const auto& [column, value] : step.definition->entries) {
        if (column != step.column) jet->add(-value / own, jet_of(column));
      }
    }
    jets.push_back(std::move(*jet));
  }
  Jet sum(size);
  for (const auto& [column, value] : entries_) sum.add(value, jet_of(column));
  return sum;
}

std::optional<std::vector<double>> SmoothGroup::convexifiers(const Box& box) const {
  const std::size_t size = variables_.size();
  Box ranges;
  for (const int variable : variables_) ranges.push_back(box[variable]);
  std::optional<Jet> jet = evaluate(ranges);
  if (!jet) return std::nullopt;
  const auto entry = [&](std::size_t i, std::size_t j) -> Interval& {
    return jet->hessian[std::max(i, j) * size + std::min(i, j)];
  };
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size && ranges[i].is_point(); ++j) entry(i, j) = Interval();
  }
  std::vector<double> weights(size);
  if (is_positive_definite(jet->hessian, size)) return weights;
  for (std::size_t i = 0; i < size; ++i) {  // Gershgorin's circles, scaled by the widths
    if (!ranges[i].is_bounded()) return std::nullopt;
    Interval least = entry(i, i);
    for (std::size_t j = 0; j < size && !ranges[i].is_point(); ++j) {
      if (j != i) least -= abs(entry(i, j)) * ranges[j].width() / ranges[i].width();
    }
    if (!(least.lower() > -kInfinity)) return std::nullopt;
    weights[i] = std::max(0.0, interval::mul_up(-0.5, least.lower()));
  }
  return weights;
}

std::optional<Inequality> SmoothGroup::tangent(const Box& box, std::span<const double> weights,
                                               std::span<const double> near) const {
  Box touch;
  for (const int variable : variables_)
    touch.emplace_back(std::clamp(near[variable], box[variable].lower(), box[variable].upper()));
  const std::optional<Jet> jet = evaluate(touch);
  if (!jet) return std::nullopt;
  Entries entries = entries_;
  Interval side = jet->value;
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    Interval slope = jet->gradient[i];
    if (weights[i] != 0) {
      const Interval above = touch[i] - box[variables_[i]].lower(), below = touch[i] - box[variables_[i]].upper();
      side += weights[i] * above * below;
      slope += weights[i] * (above + below);
    }
    if (!slope.is_bounded()) return std::nullopt;
    side -= slope * touch[i];
    entries.push_back({variables_[i], -slope});
  }
  return side.is_bounded() ? rounded(entries, side.lower(), box) : std::nullopt;
}

void SmoothGroup::find_in(const Formulation& formulation, std::span<const Step> by_column, const Entries& entries,
                          double sign, std::vector<SmoothGroup>& groups) {
  // The columns at and below each nonlinear entry; entries that share one belong together.
  std::vector<std::set<int>> below(entries.size());
  std::map<int, std::size_t> first_user;
  presolve::UnionFind connected(entries.size());
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (entries[i].index < formulation.variables) continue;
    for (std::vector<int> open{entries[i].index}; !open.empty();) {
      const Step& step = by_column[open.back()];
      open.pop_back();
      if (!below[i].insert(step.column).second) continue;
      const bool is_constant =
          step.column >= formulation.variables && step.term == nullptr && step.definition == nullptr;
      if (below[i].size() > kMostGroupSteps || is_constant) return;
      connected.merge(i, first_user.try_emplace(step.column, i).first->second);
      if (step.term != nullptr) open.insert(open.end(), {step.term->x, step.term->y});
      if (step.definition == nullptr) continue;
      for (const lp::Entry<Interval>& entry : step.definition->entries) open.push_back(entry.index);
    }
  }
  std::vector<Entries> members(entries.size());
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (below[i].empty()) continue;
    members[connected.find(i)].push_back({entries[i].index, sign * entries[i].value});
    if (connected.find(i) != i) below[connected.find(i)].merge(below[i]);
  }
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (members[i].empty() || below[i].size() > kMostGroupSteps) continue;
    std::vector<int> variables;
    std::vector<Step> steps;
    for (const int column : below[i])
      column < formulation.variables ? variables.push_back(column) : steps.push_back(by_column[column]);
    const auto is_nonconvex = [&](const Step& step) {
      return step.term != nullptr && step.term->needs_splitting(ranges_of(*step.term, formulation.box));
    };
    const auto is_beyond_quadratic = [&](const Step& step) {
      return step.term != nullptr &&
             (!(step.term->is_product() || step.term->is_square()) || by_column[step.term->y].term != nullptr);
    };
    if (variables.empty() || variables.size() > kMostGroupVariables ||
        std::ranges::count(steps, nullptr, &Step::definition) < 2)
      continue;
    if (std::ranges::any_of(steps, is_nonconvex) && std::ranges::any_of(steps, is_beyond_quadratic))
      groups.push_back(SmoothGroup(std::move(members[i]), std::move(variables), std::move(steps)));
  }
}

std::vector<SmoothGroup> SmoothGroup::find_all(const Formulation& formulation) {
  std::vector<Step> by_column;
  for (int column = 0; column < formulation.columns(); ++column) by_column.push_back({column, nullptr, nullptr});
  for (const Term& term : formulation.terms) by_column[term.w].term = &term;
  for (const Row& row : formulation.rows) {
    if (row.defined >= 0) by_column[row.defined].definition = &row;
  }
  std::vector<SmoothGroup> groups;
  find_in(formulation, by_column, formulation.costs, 1, groups);
  for (const Row& row : formulation.rows) {
    if (row.defined >= 0 || row.entries.empty() || row.entries.back().index < formulation.variables) continue;
    if (row.sides.upper() < kInfinity) find_in(formulation, by_column, row.entries, 1, groups);
    if (row.sides.lower() > -kInfinity) find_in(formulation, by_column, row.entries, -1, groups);
  }
  return groups;
}

}  // namespace subdef::nonlinear
