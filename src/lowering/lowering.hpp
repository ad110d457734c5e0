// Turns a model's expressions into the kernel's literals, views and propagators.
//
// A node is lowered after its operands, without recursion. A number that may be undefined gets some value anyway and a
// literal that says whether it is defined. A condition gets its literal first, and each direction of the link between
// the two only once something needs it (Feydy, Somogyi and Stuckey, "Half reification and flattening").
#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "discrete/arithmetic/arithmetic.hpp"
#include "kernel/solver.hpp"
#include "lowering/plan.hpp"
#include "lowering/value_counts.hpp"
#include "model/model.hpp"
#include "model/poller.hpp"
#include "model/run.hpp"
#include "presolve/cliques.hpp"
#include "presolve/definitions.hpp"

namespace subdef::lowering {

/// Takes the nodes that have a real argument. It may call the lowering back for their discrete subexpressions.
class Extension {
 public:
  virtual ~Extension() = default;

  /// If `condition` is true, the Boolean node (a comparison, a membership or a global) has this truth.
  virtual void imply(kernel::Lit condition, model::ExprId node, bool truth) = 0;
  /// `defined` is true exactly if the node (floor, ceil or sign) is defined, and then `value` is its value.
  virtual void define(model::ExprId node, kernel::View value, kernel::Lit defined) = 0;
};

/// Every call needs the solver at its root, before or between searches. The model's DAG may grow between calls.
class Lowering {
 public:
  /// `coefficient * base + constant`.
  struct Affine {
    std::int64_t coefficient = 0;
    std::int64_t constant = 0;
    Unknown base;
  };

  Lowering(const model::Model& model, kernel::Solver& solver, Extension* extension = nullptr);

  /// In a checking build, has the solver check its steps against the model's planted solution. It comes before `load`,
  /// and the search must then tell kernel::PlantedCheck what it rules out for reasons of its own.
  void check_planted_solution();
  const std::optional<model::Solution>& planted() const { return planted_; }

  /// Lowers the discrete variables and all constraints, and must come first. False if it was stopped, and then
  /// this is of no more use.
  bool load(const model::Stop& stop);

  void require(model::ExprId condition);
  /// True exactly if the condition is.
  kernel::Lit literal(model::ExprId condition);
  /// If it is true, the condition is. That is cheaper, and enough for an assumption.
  kernel::Lit guarantee(model::ExprId condition);
  /// The value of a Boolean or an integer wherever it is defined.
  kernel::View view(model::ExprId number);
  kernel::Lit defined(model::ExprId number);
  /// The view of a number that must be defined, such as an objective.
  kernel::View defined_view(model::ExprId number);

  // These two read a loaded discrete variable, at any level.
  std::int64_t value(model::VarId variable) const;
  domain::IntSet values(model::VarId variable) const;

  /// A loaded discrete variable in the kernel's terms.
  const Affine& form(model::VarId variable) const { return nodes_[model_.expr(variable)].value; }

  /// The model's variables, search phases and hints in the kernel's terms.
  Plan plan();
  /// A sum that equals the view in every solution, in as many parts as the model's equations give.
  discrete::Sum spell_out(kernel::View x);

 private:
  using ExprId = model::ExprId;
  using Lit = kernel::Lit;
  using View = kernel::View;
  using Wide = kernel::Wide;
  using Sum = discrete::Sum;

  static constexpr std::uint32_t kNone = ~0U;

  struct Lowered {
    Affine value;                ///< of a number that is not an open sum
    Lit literal;                 ///< a condition's truth, or whether a number is defined
    std::uint32_t view = kNone;  ///< in `views_`, if one had to be made
    model::VarId name = kNone;   ///< a variable that equals it
    float scale = 1;             ///< of an open sum: the most that it multiplies a term by
    std::uint8_t terms = 1;      ///< of an open sum: how many it has, up to 255
    bool done : 1 = false;
    bool started : 1 = false;
    bool open : 1 = false;        ///< a sum without a variable, whose terms go into the sums that use it
    bool used : 1 = false;        ///< by a sum
    bool required : 1 = false;    ///< no solution leaves it undefined
    std::uint8_t linked : 2 = 0;  ///< a bit for each truth that the literal is known to imply
  };

  struct Demand {
    ExprId node;
    bool truth;
  };

  // lowering.cpp: the order of work
  void load_all();
  void begin();
  void finish();
  void lower(ExprId root);
  void lower_operands(ExprId id);
  template <class Visit>
  void for_each_operand(ExprId id, Visit visit) const;
  void lower_node(ExprId id);
  void lower_variable(ExprId id);
  void create_variable(ExprId id);
  void plant(model::VarId variable, kernel::PlantedCheck& check);
  void mark_required(ExprId id);
  void enforce(ExprId condition, bool truth);
  bool has_real_argument(ExprId id) const;
  const domain::IntSet& declared(model::VarId variable) const;
  void post_disequalities();

  // conditions.cpp
  void lower_condition(ExprId id);
  Lit lower_connective(ExprId id);
  std::optional<Lit> comparison_literal(ExprId id);
  Lit lower_boolean_choice(ExprId id);
  void demand(ExprId id, bool truth);
  Lit exact_literal(ExprId id);
  void imply(Lit condition, ExprId id, bool truth);
  void imply_connective(Lit condition, ExprId id, bool truth);
  void imply_comparison(Lit condition, ExprId id, bool truth);
  bool enforce_as_implication(ExprId id);
  Lit narrow_to_defined(Lit condition, ExprId id, bool truth);
  Lit conjunction(std::vector<Lit> parts);
  Lit all_defined(std::span<const ExprId> ids);

  // sums.cpp
  bool is_linear(ExprId id) const;
  void open_sum(ExprId id);
  void add_to(Sum& sum, std::int64_t coefficient, ExprId id);
  void add_to(Sum& sum, std::int64_t coefficient, const Affine& value);
  Sum difference(ExprId comparison);
  Affine settle(Sum sum, ExprId id);
  View materialize(Sum sum, ExprId id);
  void post_equation(Sum sum, Lit condition);
  Affine affine_of(ExprId id);
  View view_of(ExprId id);
  View add_result(ExprId id, Wide lower, Wide upper);
  void restrict(const Affine& value, const domain::IntSet& values);

  // functions.cpp
  void lower_function(ExprId id);
  Lit is_defined_if(ExprId id, Lit condition);
  std::vector<Lit> choices_of(ExprId id, std::vector<ExprId>& items, Lit& defined);
  View lower_choice(ExprId id, Lit& defined);
  View choose(ExprId id, std::span<const Lit> choices, std::span<const View> items);
  Affine lower_product(ExprId id);
  Affine lower_extremum(ExprId id);
  View absolute(ExprId id, View x);
  View lower_power(ExprId id);
  View lower_division(ExprId id, Lit& defined);
  std::pair<View, View> divide(View dividend, View divisor);
  std::optional<View> tabulate(ExprId id, View x, std::uint64_t max_size, std::optional<std::int64_t> second = {});

  // globals.cpp
  bool post_global(ExprId id);
  Lit decomposition_literal(ExprId id, bool truth);
  std::vector<View> views_of(std::span<const ExprId> ids);

  Unknown unknown_of(ExprId id);

  const model::Model& model_;
  const model::Dag& dag_;
  kernel::Solver& solver_;
  Extension* extension_;
  discrete::Arithmetic arithmetic_;

  std::vector<Lowered> nodes_;
  std::vector<View> views_;
  std::vector<std::optional<presolve::Definition>> definitions_;
  std::map<model::VarId, domain::IntSet> narrowed_;
  std::map<std::pair<ExprId, ExprId>, std::pair<View, View>> divisions_;

  std::vector<ExprId> stack_;
  std::vector<std::pair<ExprId, std::int64_t>> summands_;
  std::vector<Lit> clause_;
  std::vector<Demand> demands_;
  std::vector<ExprId> cyclic_equations_, foreign_numbers_, globals_;
  std::vector<Sum> equations_;                 ///< each equal to 0; kept only if there is an objective
  std::vector<presolve::Edge> disequalities_;  ///< between the kernel's variables
  ValueCounts value_counts_;
  std::optional<model::Solution> planted_;
  model::Poller poller_{nullptr};  ///< it has a stop only while loading
  bool finishing_ = false;
};

}  // namespace subdef::lowering
