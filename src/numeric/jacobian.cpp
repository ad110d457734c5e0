#include "numeric/jacobian.hpp"

#include <algorithm>
#include <functional>

namespace subdef::numeric {

Jacobian::Jacobian(const Tape& tape)
    : tape_(tape),
      first_below_{0},
      first_entry_{0},
      values_(tape.size()),
      adjoints_(tape.size()),
      slopes_(tape.size()) {
  for (const Row& row : tape.rows) roots_.push_back(row.slot);
  if (tape.objective != kNoSlot) roots_.push_back(tape.objective);
  for (Slot slot = tape.inputs.size(); slot < tape.size(); ++slot) value_cost_ += 1 + cost_of(tape.steps[slot]);
  cost_ = 2 * value_cost_;

  std::vector<std::size_t> seen_in(tape.size(), roots_.size());
  std::vector<Slot> found;
  for (std::size_t row = 0; row < roots_.size(); ++row) {
    found.assign(1, roots_[row]);
    for (std::size_t next = 0; next < found.size(); ++next) {
      tape.for_each_operand(tape.steps[found[next]], [&](Slot operand) {
        ++cost_;
        if (seen_in[operand] != row) found.push_back(operand);
        seen_in[operand] = row;
      });
    }
    std::sort(found.begin(), found.end(), std::greater());
    for (; !found.empty() && found.back() < tape.inputs.size(); found.pop_back()) {
      entries_.push_back({Interval(), found.back()});
    }
    below_.insert(below_.end(), found.begin(), found.end());
    first_below_.push_back(below_.size());
    first_entry_.push_back(entries_.size());
  }
  cost_ += below_.size() + entries_.size();
}

bool Jacobian::evaluate(const Box& box) {
  const std::size_t inputs = tape_.inputs.size();
  if (evaluated_ && std::equal(box.begin(), box.begin() + inputs, values_.begin())) return defined_;
  evaluated_ = true;
  std::copy_n(box.begin(), inputs, values_.begin());
  defined_ = tape_.evaluate(values_);
  for (Slot slot = inputs; slot < tape_.size(); ++slot) {
    const Step& step = tape_.steps[slot];
    if (step.code != Code::sum) slopes_[slot] = slopes(step, values_[slot], values_[step.a], values_[step.b]);
  }

  Interval* const adjoints = adjoints_.data();
  for (std::size_t row = 0; row < roots_.size(); ++row) {
    adjoints[roots_[row]] = Interval(1);
    for (std::size_t at = first_below_[row]; at < first_below_[row + 1]; ++at) {
      const Slot slot = below_[at];
      const Step& step = tape_.steps[slot];
      const Interval adjoint = adjoints[slot];
      adjoints[slot] = Interval();
      if (step.code == Code::sum) {
        for (const Term& term : tape_.terms_of(step)) adjoints[term.slot] += adjoint * term.coefficient;
      } else {
        adjoints[step.a] += adjoint * slopes_[slot].a;
        if (step.is_binary()) adjoints[step.b] += adjoint * slopes_[slot].b;
      }
    }
    for (std::size_t at = first_entry_[row]; at < first_entry_[row + 1]; ++at) {
      Interval& adjoint = adjoints[entries_[at].slot];
      entries_[at].coefficient = adjoint.is_empty() ? Interval::entire() : adjoint;
      adjoint = Interval();
    }
  }
  return defined_;
}

}  // namespace subdef::numeric
