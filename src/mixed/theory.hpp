// The real part of a mixed model, in the kernel. Each real comparison becomes an atom: a literal that, when true, makes
// the comparison hold. Propagators prune with the atoms, but only the numeric solver can tell that they are satisfied.
#pragma once

#include <set>
#include <unordered_map>
#include <vector>

#include "lowering/lowering.hpp"
#include "mixed/negation.hpp"
#include "relaxation/cells.hpp"

namespace subdef::mixed {

using relaxation::cell_of;
using relaxation::kLastCell;
using relaxation::Operand;
using relaxation::start_of;

struct Atom {
  kernel::Lit condition;
  model::ExprId node;
};

class Theory : private lowering::Extension {
 public:
  /// Exactly one pick is true, and chooses the item in its place.
  struct Choice {
    std::vector<kernel::Lit> picks;
    std::vector<model::ExprId> items;
  };

  /// It adds helper variables and expressions to the model. If it `splits_disequalities`, `a != b` becomes a choice
  /// between `a < b` and `b < a`, each of which a linear program can hold.
  Theory(model::Model& model, kernel::Solver& solver, bool splits_disequalities = false);

  /// Lowers the constraints and the objective. False if it was stopped.
  bool load(const model::Stop& stop);

  const model::Model& model() const { return model_; }
  lowering::Lowering& lowering() { return lowering_; }
  const lowering::Lowering& lowering() const { return lowering_; }
  const std::vector<Atom>& comparisons() const { return comparisons_; }
  /// Users' filters over reals, each with the literal under which it has a say.
  const std::vector<Atom>& natives() const { return natives_; }
  /// To minimise: a goal to maximise is negated.
  const std::optional<Operand>& objective() const { return objective_; }
  /// The model's variables before any helper was added.
  std::size_t variable_count() const { return variable_count_; }

  /// Whether real arithmetic stops at this node and takes its value from the kernel.
  bool is_operand(model::ExprId id) const;
  bool has_operand(model::ExprId id) const { return operands_.contains(id); }
  Operand operand(model::ExprId id) const { return operands_.at(id); }
  /// Null unless it is a real `select` or `element` that an atom reads.
  const Choice* choice(model::ExprId id) const { return choices_.contains(id) ? &choices_.at(id) : nullptr; }
  /// Of a real `select` or `element`: what picks the item.
  kernel::View selector(model::ExprId choice) const { return selectors_.at(choice); }
  /// The item that it picks, if it is fixed on one.
  std::optional<model::ExprId> chosen(model::ExprId choice) const;
  /// The discrete variables that atoms read.
  const std::vector<kernel::View>& discrete_inputs() const { return discrete_inputs_; }

 private:
  using ExprId = model::ExprId;
  using Lit = kernel::Lit;

  /// Lowering must not be entered again while it calls, so its requests wait here.
  struct Request {
    enum Kind : std::uint8_t { holds, fails, rounds, link } kind;
    Lit condition;
    ExprId node;
    kernel::View value;
  };

  void imply(Lit condition, ExprId node, bool truth) override;
  void define(ExprId node, kernel::View value, Lit defined) override;

  bool serve_requests(const model::Stop& stop);
  void post(Lit condition, ExprId node, bool truth);
  void post_true(Lit condition, ExprId formula);
  void post_formula(Lit condition, ExprId formula);
  void post_comparison(Lit condition, ExprId comparison);
  bool post_linear(Lit condition, ExprId comparison);
  void post_native(Lit condition, ExprId node, bool truth);
  void post_rounding(Lit defined, ExprId node, kernel::View value);
  void use_operands_below(Lit condition, ExprId root);
  void use_choice(Lit condition, ExprId id);
  void add_choice(ExprId id);
  Operand add_operand(ExprId id);
  ExprId stand_in(ExprId number);
  Operand tie_to_stand_in(Lit condition, ExprId number);
  Lit both(Lit a, Lit b);

  model::Model& model_;
  model::Dag& dag_;
  kernel::Solver& solver_;
  lowering::Lowering lowering_;
  Negation negation_;
  std::size_t variable_count_;
  bool splits_disequalities_;

  std::vector<Request> requests_;
  std::vector<Atom> comparisons_, natives_;
  std::optional<Operand> objective_;
  std::unordered_map<ExprId, Operand> operands_;
  std::unordered_map<ExprId, kernel::View> selectors_;
  std::unordered_map<ExprId, Choice> choices_;
  std::unordered_map<ExprId, ExprId> stand_ins_;
  std::set<std::pair<std::uint32_t, ExprId>> tied_, used_;  ///< conditions and nodes that were seen together
  std::vector<kernel::View> discrete_inputs_;
};

}  // namespace subdef::mixed
