#pragma once
// What equations imply, found in exact fractions. Known values are put into them and products are multiplied out. Each
// monomial, and any other nonlinear term, counts as an unknown of its own, so that Gaussian elimination applies. The
// linear consequences then define some variables by others, and putting those into the products starts the next round.

#include <map>
#include <optional>

#include "lp/exact/fraction.hpp"
#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::nlp {

/// All that it says holds at every point where the known values and the equations do and everything is defined.
class ExactAlgebra {
 public:
  /// By VarId.
  using Values = std::vector<std::optional<lp::Fraction>>;

  ExactAlgebra(const model::Dag& dag, const model::Stop& stop) : dag_(dag), stop_(stop) {}

  /// Takes comparisons whose sides are equal, and comparisons in question. Gives for each of the latter the difference
  /// of its sides, if that is determined. It adds to `known`, at least until the `wanted` variables are in it.
  Values deduce(std::span<const model::ExprId> equations, std::span<const model::ExprId> questions,
                std::span<const model::VarId> wanted, Values& known);

  std::uint64_t work() const { return work_; }

 private:
  /// An ExprId, or above those the number of a monomial.
  using Atom = std::uint64_t;
  struct Form {
    lp::Fraction constant = {};
    std::map<Atom, lp::Fraction> terms = {};
  };
  /// The atom equals the form.
  struct Pivot {
    Atom atom;
    Form form;
  };

  bool is_spent() const { return work_ > limit_ || stop_.requested(); }
  void add(Form& sum, const Form& form, const lp::Fraction& factor);
  bool is_variable(Atom atom) const { return atom < dag_.size() && dag_[atom].op == model::Op::variable; }
  Atom monomial(Atom left, Atom right);
  Form product(const Form& left, const Form& right);
  std::optional<Form> constant_form(model::ExprId id);
  Form form_of(model::ExprId id, const Values& known);
  Form difference(model::ExprId comparison);
  void reduce(Form& form);
  void eliminate(std::span<const model::ExprId> equations);
  bool learn(Values& known);

  const model::Dag& dag_;
  const model::Stop& stop_;
  std::vector<Form> forms_;  ///< by ExprId
  std::map<std::vector<Atom>, Atom> monomials_;
  std::vector<const std::vector<Atom>*> factors_;  ///< of each monomial
  std::map<Atom, Form> definitions_;               ///< of variables, linear in those that have none
  std::vector<Pivot> pivots_;
  std::map<Atom, std::size_t> pivot_of_;
  std::uint64_t work_ = 0, limit_ = 0;
};

}  // namespace subdef::nlp
