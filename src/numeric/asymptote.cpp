#include "numeric/asymptote.hpp"

#include "numeric/operations.hpp"

namespace subdef::numeric {
namespace {

constexpr std::size_t kHighestDegree = 32;
constexpr int kMostInputsTried = 8;

void add_multiple(Polynomial& into, Interval factor, const Polynomial& x, std::size_t shift = 0) {
  if (into.size() < x.size() + shift) into.resize(x.size() + shift);
  for (std::size_t k = 0; k < x.size(); ++k) into[k + shift] += factor * x[k];
}

Polynomial product(const Polynomial& x, const Polynomial& y) {
  Polynomial result;
  for (std::size_t k = 0; k < x.size(); ++k) add_multiple(result, x[k], y, k);
  return result;
}

Polynomial shifted(Polynomial x, Interval constant) {
  x[0] += constant;
  return x;
}

/// Empty if the step is not a polynomial of modest degree in t.
Polynomial expand(const Tape& tape, const Step& step, const std::vector<Polynomial>& slots, Interval t) {
  Polynomial result;
  if (step.code == Code::sum) {
    result = {step.p};
    for (const Term& term : tape.terms_of(step)) add_multiple(result, term.coefficient, slots[term.slot]);
    return result;
  }
  const Polynomial& a = slots[step.a];
  const Polynomial& b = step.is_binary() ? slots[step.b] : a;
  if ((a.size() == 1 && b.size() == 1) || a.size() + b.size() > kHighestDegree + 2) return result;
  if (step.is_quadratic()) return product(shifted(a, step.p), shifted(a, step.q));
  if (step.code == Code::mul) return product(a, b);
  if (step.code == Code::power && step.exponent > 0 &&
      step.exponent <= std::int64_t{kHighestDegree} / std::ssize(a) * 2) {
    result = a;
    for (std::int64_t k = 1; k < step.exponent; ++k) result = product(result, a);
  } else if (step.code == Code::divide && b.size() == 1 && !b[0].contains_zero()) {
    add_multiple(result, 1 / b[0], a);
  } else if (step.op == model::Op::abs && !range_of(a, t).contains_zero()) {
    add_multiple(result, sign(range_of(a, t)), a);
  }
  return result;
}

}  // namespace

Interval range_of(const Polynomial& polynomial, Interval t) {
  Interval value;
  for (std::size_t k = polynomial.size(); k-- > 0;) value = value * t + polynomial[k];
  return value;
}

bool evaluate_along(const Tape& tape, Interval t, std::vector<Polynomial>& slots) {
  slots.resize(tape.size());
  bool defined = true;
  for (Slot slot = tape.inputs.size(); slot < tape.size(); ++slot) {
    const Step& step = tape.steps[slot];
    Polynomial result = expand(tape, step, slots, t);
    if (result.empty()) {
      const Interval a = range_of(slots[step.a], t), b = range_of(slots[step.b], t);
      defined = defined && is_defined(step, a, b);
      result = {image(step, a, b)};
    }
    while (result.size() > 1 && result.back() == Interval()) result.pop_back();
    slots[slot] = std::move(result);
  }
  return defined;
}

bool refutes_far_out(const Tape& tape, const Box& box) {
  std::vector<Polynomial> slots;
  int tried = 0;
  for (Slot far = 0; far < tape.inputs.size() && tried < kMostInputsTried; ++far) {
    if (box[far].mag() < 1e30 || box[far].contains_zero()) continue;
    ++tried;
    slots.clear();
    for (Slot input = 0; input < tape.inputs.size(); ++input) slots.push_back({box[input]});
    slots[far] = {Interval(), Interval(1)};
    evaluate_along(tape, box[far], slots);
    for (Slot slot = tape.inputs.size(); slot < tape.size(); ++slot) {
      if (!range_of(slots[slot], box[far]).intersects(box[slot])) return true;
    }
  }
  return false;
}

}  // namespace subdef::numeric
