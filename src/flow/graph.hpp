#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "pool.hpp"
#include "subdef/flow.hpp"

namespace subdef::flow::detail {

/// A place in the order of all constraints; greater is weaker. Required constraints are 0. Then come the others by
/// priority and age, the stays of edited variables from the latest, and the remaining stays by role and age.
using Strength = std::uint64_t;
inline constexpr Strength kStrongestStay = Strength{1} << 63;
inline constexpr Strength kUnedited = kStrongestStay + (Strength{1} << 62);
inline constexpr Strength kNoStrength = ~Strength{0};

/// Each variable has a stay: a constraint that keeps its value. The stay holds when the variable has no writer.
struct VariableNode {
  Strength stay = 0;
  Strength walkabout = 0;  ///< taking the variable from its writer breaks a constraint at least this strong
  Index writer = kNone;
  Index first_link = kNone;
  std::uint32_t generation = 0;
  Role role = Role::data;
  bool alive = false;
  bool boxed = false;
  bool watched = false;
};

enum class State : std::uint8_t { removed, disabled, enabled };

struct ConstraintNode {
  Strength strength = 0;
  Index first_method = 0;
  Index method_count = 0;  ///< 0 in a vacant slot
  Index first_operand = 0;
  Index first_link = 0;
  Index arity = 0;
  Index chosen = kNone;  ///< the method in the plan, if the constraint is satisfied
  std::uint32_t generation = 0;
  State state = State::removed;
};

struct MethodNode {
  Runner runner = nullptr;
  Cell function{};
  Index outputs = 0;
  bool boxed = false;
};

/// A constraint's method, or kNone to leave the constraint out of the plan.
struct Choice {
  Index constraint;
  Index method;
};

/// The variables and constraints, their values and the methods chosen, in flat arrays.
class Graph {
 public:
  Graph() = default;
  Graph(const Graph&) = delete;
  Graph& operator=(const Graph&) = delete;
  ~Graph();

  Index add_variable(std::string name, Role role, OwnedCell initial);
  /// `operands` lists the constraint's variables once for each method, with that method's outputs first.
  /// The graph takes over the methods' functions.
  Index add_constraint(std::string name, int priority, std::span<const MethodNode> methods,
                       std::span<const Index> operands);
  void erase_variable(Index variable);
  void erase_constraint(Index constraint);

  /// Several choices that move a variable between constraints may be made in any order.
  void choose(Choice choice);

  const MethodNode& method(Index c, Index m) const { return methods_[constraints[c].first_method + m]; }
  std::span<const Index> operands(Index c, Index m) const {
    return {&operands_[constraints[c].first_operand + m * constraints[c].arity], constraints[c].arity};
  }
  std::span<const Index> variables_of(Index c) const { return operands(c, 0); }
  std::span<const Index> outputs(Index c, Index m) const { return operands(c, m).first(method(c, m).outputs); }
  std::span<const Index> inputs(Index c, Index m) const { return operands(c, m).subspan(method(c, m).outputs); }
  std::span<const Index> written_by(Index c) const {
    return constraints[c].chosen == kNone ? std::span<const Index>() : outputs(c, constraints[c].chosen);
  }
  bool is_unsatisfied(Index c) const {
    return constraints[c].state == State::enabled && constraints[c].chosen == kNone;
  }

  template <class Visit>
  void for_constraints_of(Index variable, Visit visit) const {
    for (Index link = variables[variable].first_link; link != kNone; link = links_[link].next) {
      visit(links_[link].constraint);
    }
  }
  /// Visits the constraints whose chosen method reads the variable.
  template <class Visit>
  void for_readers_of(Index variable, Visit visit) const {
    for_constraints_of(variable, [&](Index c) {
      if (c != variables[variable].writer && constraints[c].chosen != kNone) visit(c);
    });
  }

  std::string variable_name(Index variable) const;
  std::string constraint_name(Index constraint) const;
  /// Throws an Error that reads `before`, the constraints' names, `after`.
  [[noreturn]] void fail(Error::Kind kind, const std::string& before, std::vector<Index> culprits,
                         const std::string& after) const;

  Pool<VariableNode> variables;
  Pool<ConstraintNode> constraints;
  std::vector<Cell> values;

 private:
  /// A constraint's entry in the list of one of its variables.
  struct Link {
    Index constraint;
    Index previous;
    Index next;
  };

  Pool<MethodNode> methods_;
  Pool<Index> operands_;
  Pool<Link> links_;
  std::vector<std::string> variable_names_;  // as long as the last one that has a name
  std::vector<std::string> constraint_names_;
  std::uint64_t declared_ = 0;
};

}  // namespace subdef::flow::detail
