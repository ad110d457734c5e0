#pragma once
// Fix and propagate: a box in which integers are rounded one by one, each with all that HC4 deduces from it.

#include "nlp/starts.hpp"
#include "numeric/contractors/hc4.hpp"

namespace subdef::nlp {

/// After a call that returns false, the box means nothing until it is reset or restored.
class Rounding {
 public:
  /// Which integers come first: those nearest to a whole number, or those nearest to the one above.
  enum class Rule : std::uint8_t { nearest, upward };
  static constexpr std::uint64_t kRules = 2;

  struct Choice {
    numeric::Slot input;
    double value;
    bool is_upward;  ///< the value is above the point's
    bool is_fractional;
    double doubt;
  };

  Rounding(const model::Model& model, const numeric::Tape& tape);

  bool reset(std::span<const Interval> ranges);
  const numeric::Box& box() const { return box_; }
  void restore(const numeric::Box& box);
  std::span<const Interval> ranges() const { return {box_.data(), tape_.inputs.size()}; }
  bool is_complete() const;

  /// One for each integer that is not fixed, the surest first. Each value is first blurred by up to `noise`.
  std::vector<Choice> choices(std::span<const double> point, Rule rule, double noise, RandomStarts& random) const;
  /// Fixes each integer at its value, or as near to it as propagation allows.
  bool take(std::span<const Choice> choices);
  /// Excludes the value and all beyond it.
  bool refuse(const Choice& choice);
  /// What the integer was fixed at, or else would be.
  double value_for(const Choice& choice) const;
  /// Fixes the integers as in the point, but for about that share of them which lie near each other in the model.
  bool keep_most_of(std::span<const double> point, double share, RandomStarts& random);

  std::uint64_t work() const { return work_ + hc4_.work(); }

 private:
  bool propagate();
  bool try_within(numeric::Slot input, Interval range);
  std::vector<bool> neighbourhood(std::size_t size, RandomStarts& random);

  const model::Model& model_;
  const numeric::Tape& tape_;
  numeric::Hc4 hc4_;
  std::vector<numeric::Slot> integers_;
  std::vector<std::vector<numeric::Slot>> neighbours_;  ///< by slot, once they are needed: its operands and its users
  numeric::Box box_, saved_;
  std::uint64_t work_ = 0;
};

}  // namespace subdef::nlp
