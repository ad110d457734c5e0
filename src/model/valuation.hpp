#pragma once

#include <vector>

#include "interval/interval.hpp"
#include "model/dag.hpp"
#include "model/evaluate.hpp"
#include "model/rational.hpp"

namespace subdef::model {

/// The values of a DAG's nodes, each in the most exact form that it has: the machinery behind Evaluator.
/// Needs upward rounding.
class Valuation {
 public:
  struct Value {
    enum class Form : std::uint8_t { undefined, integer, rational, range };
    Form form = Form::undefined;
    bool defined = false;    ///< surely
    std::int64_t whole = 0;  ///< the integer, or the rational's place in the pool
    Range range;

    bool is_exact() const { return form == Form::integer || form == Form::rational; }
  };

  /// Over all nodes, or over `only` these, which are sorted.
  explicit Valuation(const Dag& dag, double eq_tolerance = 0, std::vector<ExprId> only = {});

  void clear() { pool_.clear(); }
  Value& operator[](ExprId id) { return values_[slot(id)]; }
  const Value& operator[](ExprId id) const { return values_[slot(id)]; }
  /// Gives every node but the variables its value.
  void compute();

  static Value of_integer(std::int64_t value) { return {Value::Form::integer, true, value, {}}; }
  Value of_rational(mpq_class value);
  Value of_range(Range range, bool defined = true);

  mpq_class exact(const Value& value) const;
  interval::Interval enclosure(const Value& value) const;
  static Truth truth(const Value& value);
  Truth compare(Op op, const Value& a, const Value& b) const;

 private:
  std::size_t slot(ExprId id) const;
  Value evaluate(ExprId id);
  Value arithmetic(ExprId id);
  Value either(const Value& a, const Value& b) const;
  Value element(ExprId id) const;
  Truth condition(ExprId id);
  Truth comparison(ExprId id) const;
  Truth membership(ExprId id) const;
  Truth global(ExprId id);
  Truth in_table(ExprId id) const;
  Truth all_different(std::span<const ExprId> items) const;
  Truth native(ExprId id) const;

  const Dag& dag_;
  double eq_tolerance_;
  std::vector<ExprId> only_;
  std::vector<Value> values_;
  std::vector<Rational> pool_;
  std::vector<std::int64_t> integers_;
  std::vector<interval::Interval> intervals_;
};

}  // namespace subdef::model
