#include "nlp/integer/rounding.hpp"

#include <algorithm>

namespace subdef::nlp {
namespace {

using numeric::Slot;

/// An interior point method that stops early leaves a variable about this far from its bound.
constexpr double kNearlyWhole = 1e-4;
/// Rounding the bounds of general integers can creep on for long.
constexpr int kMostRoundingSweeps = 50;

/// The hull of the values in a range.
Interval values_within(const domain::IntSet& values, Interval range) {
  const Interval whole(std::ceil(range.lower()), std::floor(range.upper()));
  if (values.ranges().size() == 1) return whole;
  Interval all = Interval::empty();
  for (const auto [lower, upper] : values.ranges())
    all = hull(all, intersect(whole, {static_cast<double>(lower), static_cast<double>(upper)}));
  return all;
}

double nearest_value(const domain::IntSet& values, double whole) {
  const double below = values_within(values, Interval::at_most(whole)).upper();
  const double above = values_within(values, Interval::at_least(whole)).lower();
  return above - whole < whole - below || std::isnan(below) ? above : below;
}

}  // namespace

Rounding::Rounding(const model::Model& model, const numeric::Tape& tape) : model_(model), tape_(tape), hc4_(tape) {
  for (Slot input = 0; input < model.variables.size(); ++input) {
    if (model.variables[input].type != model::Type::real) integers_.push_back(input);
  }
}

bool Rounding::reset(std::span<const Interval> ranges) {
  const interval::RoundUp rounding;
  box_ = tape_.initial_box();
  for (Slot input = 0; input < tape_.inputs.size(); ++input) box_[input] = intersect(box_[input], ranges[input]);
  return hc4_.contract(box_) && propagate();
}

void Rounding::restore(const numeric::Box& box) {
  box_ = box;
  work_ += 100 + box.size() / 4;
}

bool Rounding::is_complete() const {
  return std::ranges::all_of(integers_, [&](Slot input) { return box_[input].is_point(); });
}

bool Rounding::propagate() {
  for (int sweep = 0; sweep < kMostRoundingSweeps; ++sweep) {
    if (!hc4_.resume(box_)) return false;
    bool changed = false;
    work_ += 2 * integers_.size();
    for (const Slot input : integers_) {
      const Interval whole = values_within(model_.variables[input].values, box_[input]);
      if (whole == box_[input]) continue;
      if (!hc4_.narrow(box_, input, whole)) return false;
      changed = true;
    }
    if (!changed) break;
  }
  return true;
}

/// On failure the box is as it was.
bool Rounding::try_within(Slot input, Interval range) {
  saved_ = box_;
  work_ += box_.size() / 4;
  if (hc4_.narrow(box_, input, range) && propagate()) return true;
  box_.swap(saved_);
  return false;
}

auto Rounding::choices(std::span<const double> point, Rule rule, double noise, RandomStarts& random) const
    -> std::vector<Choice> {
  std::vector<Choice> all;
  for (const Slot input : integers_) {
    const Interval range = box_[input];
    if (range.is_point()) continue;
    const double x = std::clamp(std::isfinite(point[input]) ? point[input] : 0, range.lower(), range.upper());
    const bool is_fractional =
        std::fabs(x - nearest_value(model_.variables[input].values, std::round(x))) > kNearlyWhole;
    const double blurred = x + noise * (2 * random.uniform() - 1);
    const double whole = rule == Rule::upward && is_fractional ? std::ceil(x) : std::round(blurred);
    const double value = nearest_value(model_.variables[input].values, std::clamp(whole, range.lower(), range.upper()));
    const double doubt = std::fabs(value - blurred) + (rule == Rule::upward && value <= x ? 1 : 0);
    all.push_back({input, value, value > x, is_fractional, doubt});
  }
  std::ranges::stable_sort(all, {}, &Choice::doubt);
  return all;
}

double Rounding::value_for(const Choice& choice) const {
  return std::clamp(choice.value, box_[choice.input].lower(), box_[choice.input].upper());
}

bool Rounding::take(std::span<const Choice> choices) {
  const interval::RoundUp rounding;
  for (const Choice& choice : choices) {
    for (int tries = 0; !box_[choice.input].is_point(); ++tries) {
      const double value = value_for(choice);
      if (try_within(choice.input, Interval(value))) break;
      const Interval below = Interval::at_most(value - 1), above = Interval::at_least(value + 1);
      if (tries == 3 || !(try_within(choice.input, choice.is_upward ? below : above) ||
                          try_within(choice.input, choice.is_upward ? above : below))) {
        return false;
      }
    }
  }
  return true;
}

bool Rounding::refuse(const Choice& choice) {
  const interval::RoundUp rounding;
  return try_within(choice.input,
                    choice.is_upward ? Interval::at_most(choice.value - 1) : Interval::at_least(choice.value + 1));
}

/// By slot: what a random walk outward from one integer reaches before it has met so many.
std::vector<bool> Rounding::neighbourhood(std::size_t size, RandomStarts& random) {
  if (neighbours_.empty()) {
    neighbours_.resize(tape_.size());
    for (Slot slot = 0; slot < tape_.size(); ++slot) {
      tape_.for_each_operand(tape_.steps[slot], [&](Slot operand) {
        neighbours_[slot].push_back(operand);
        neighbours_[operand].push_back(slot);
      });
    }
  }
  work_ += 4 * tape_.weight();
  const auto pick = [&](std::size_t count) {
    return static_cast<std::size_t>(random.uniform() * static_cast<double>(count));
  };
  std::vector<bool> reached(tape_.size());
  std::vector<Slot> frontier;
  for (std::size_t met = 0; met < size;) {
    if (frontier.empty()) frontier.push_back(integers_[pick(integers_.size())]);
    std::swap(frontier[pick(frontier.size())], frontier.back());
    const Slot slot = frontier.back();
    frontier.pop_back();
    if (reached[slot]) continue;
    reached[slot] = true;
    met += std::ranges::binary_search(integers_, slot);
    // A long sum, such as the objective, would make everything a neighbour.
    if (neighbours_[slot].size() <= std::max<std::size_t>(size, 12))
      frontier.insert(frontier.end(), neighbours_[slot].begin(), neighbours_[slot].end());
  }
  return reached;
}

bool Rounding::keep_most_of(std::span<const double> point, double share, RandomStarts& random) {
  const interval::RoundUp rounding;
  const auto size = static_cast<std::size_t>(share * static_cast<double>(integers_.size()));
  const std::vector<bool> freed = neighbourhood(std::min(size + 2, integers_.size()), random);
  for (const Slot input : integers_) {
    const double value = std::clamp(std::round(point[input]), box_[input].lower(), box_[input].upper());
    if (!freed[input] && !hc4_.narrow(box_, input, Interval(value))) return false;
  }
  return propagate();
}

}  // namespace subdef::nlp
