#pragma once

#include <cstdint>
#include <vector>

#include "numeric/nc/curve.hpp"

namespace subdef::numeric::nc {

/// A vertex of the history (twice its number) or its negation (one more).
using Term = std::uint32_t;

/// The history graph of one pinned propagation: each bound as a function of the pinned value t, with the conditions on
/// t under which that function is a valid bound. Operands are older than their vertex. The arena is reused.
class History {
 public:
  static constexpr Term kNone = ~0U;

  enum class Function : std::uint8_t {
    argument,
    constant,
    add,
    multiply,
    divide,
    curve,
    bound,        ///< a, once its conditions hold
    nonnegative,  ///< the condition a >= 0
    positive,     ///< the condition a > 0
  };

  struct Vertex {
    Interval value;  ///< at the pinned value
    Function function;
    Term a = kNone, b = kNone;
    Term condition = kNone;  ///< of a bound, its last; of a condition, the one before
    const Curve* curve = nullptr;
    std::uint64_t sources = 0;  ///< a hashed bit for each bound that its value was computed from
    bool varies = false;        ///< its value was computed from t
  };

  explicit History(std::size_t capacity) : capacity_(capacity) {}

  /// Forgets everything, and gives the argument.
  Term restart(double pinned);
  bool is_full() const { return vertices_.size() >= capacity_; }
  std::size_t size() const { return vertices_.size(); }
  const Vertex& vertex(Term term) const { return vertices_[term / 2]; }
  Interval value(Term term) const { return term & 1 ? -vertex(term).value : vertex(term).value; }

  Term constant(Interval value) { return push({value, Function::constant}); }
  Term add(Term a, Term b) { return push({value(a) + value(b), Function::add, a, b}); }
  Term subtract(Term a, Term b) { return add(a, b ^ 1); }
  Term multiply(Term a, Term b) { return push({value(a) * value(b), Function::multiply, a, b}); }
  Term divide(Term a, Term b) { return push({value(a) / value(b), Function::divide, a, b}); }
  Term apply(const Curve& curve, Term a) {
    return push({curve.image(value(a)), Function::curve, a, kNone, kNone, &curve});
  }
  /// These take the condition before, or kNone.
  Term condition(Term a, bool strict, Term before) {
    return push({value(a), strict ? Function::positive : Function::nonnegative, a, kNone, before});
  }
  Term bound(Term a, Term conditions, std::uint32_t view) {
    return push({value(a), Function::bound, a, kNone, conditions, nullptr, std::uint64_t{1} << view % 64});
  }

  /// Whether the value of `term` was computed from that of `bound`, which bounds this view.
  bool flows_from(Term term, Term bound, std::uint32_t view);

  std::uint64_t work() const { return work_; }

 private:
  Term push(Vertex vertex);

  std::size_t capacity_;
  std::vector<Vertex> vertices_;
  std::vector<std::uint64_t> visited_;
  std::vector<Term> pending_;
  std::uint64_t visit_ = 0, work_ = 0;
};

}  // namespace subdef::numeric::nc
