#pragma once
// A formulation while it is built, in exact fractions. Equal terms share a column. Each identity that is applied holds
// wherever the original expression is defined, so a simplification can only relax.

#include <deque>
#include <map>

#include "nonlinear/reformulation/sum.hpp"
#include "nonlinear/terms/term.hpp"

namespace subdef::nonlinear {

/// Powers of columns, by increasing column. A negative or fractional power has a base at which it is defined.
using Monomial = std::vector<lp::Entry<Fraction>>;

/// Thrown for what has no place in a formulation.
struct Unsupported {};

class Draft {
 public:
  struct Column {
    Interval range;
    bool is_integer = false;
    bool is_constant = false;  ///< an irrational number
    std::optional<Term> term = {};
    std::optional<Sum> sum = {};
    Monomial monomial = {};    ///< if it is a product of powers
    bool is_residual = false;  ///< of an equation under a tolerance; the range of a product with it says enough
  };
  /// lower <= sum <= upper
  struct Constraint {
    Sum sum;
    Fraction lower = -Fraction::infinity(), upper = 0;
  };

  int add_column(Column column);
  Interval range(const Sum& sum) const;
  bool is_boolean(int column) const { return columns[column].is_integer && Interval(0, 1).contains(range_of(column)); }
  Interval range_of(int column) const { return columns[column].range; }
  /// Null for a variable or a sum.
  const Term* term_of(int column) const { return columns[column].term ? &*columns[column].term : nullptr; }
  /// What a curve is applied to.
  static Sum argument_of(const Term& term);
  /// With each column that is a sum replaced by its entries.
  Sum expanded(const Sum& sum) const;

  Sum multiply(const Sum& a, const Sum& b);
  Sum divide(const Sum& a, const Sum& b);
  Sum power(const Sum& base, const Fraction& exponent);
  Sum apply(const Function& function, const Sum& argument);
  Sum binary(numeric::Code code, const Sum& a, const Sum& b);
  /// y * function(x / y), for a `y` that is not negative.
  Sum perspective(const Function& function, const Sum& x, const Sum& y);
  /// Says that the sum lies in a function's domain.
  void require_within(const Sum& sum, Interval domain);
  /// A column that equals the sum.
  int column_of(const Sum& sum);

  /// References to columns last.
  std::deque<Column> columns;
  std::vector<Constraint> constraints;
  Sum objective;

 private:
  using Key = std::pair<std::vector<int>, std::vector<Fraction>>;

  static Key key_of(const Sum& sum);
  int intern(Term term);
  /// The divisor that brings a sum to the form in which it is shared.
  Fraction normal_factor(const Sum& sum) const;
  /// A column and a factor whose product is the sum.
  lp::Entry<Fraction> as_multiple(const Sum& sum);
  std::optional<int> known_column(const Sum& sum) const;
  bool is_constant(const Sum& sum) const;

  // In products.cpp.
  bool is_over(int column, int divisor) const;
  bool should_expand(const Sum& a, const Sum& b) const;
  Sum distribute(const Sum& a, const Sum& b);
  Monomial monomial_of(int column) const;
  Sum product(int a, int b, int exponent_of_b);
  std::optional<Sum> special_product(int a, int b);
  Sum of_monomial(Monomial monomial);
  int chain(const std::vector<int>& factors);

  std::map<Key, int> known_;
};

}  // namespace subdef::nonlinear
