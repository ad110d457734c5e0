#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "domain/int_set.hpp"
#include "domain/kind.hpp"
#include "model/dag.hpp"
#include "model/source.hpp"

namespace subdef::model {

/// Enums and strings are integers, and a set is a Boolean for each possible member; outputs turn them back.
struct Variable {
  Type type;
  ExprId expr;
  domain::Kind kind;
  /// Made by a reader, not declared by the user. Solutions that differ only in auxiliaries count as one.
  bool auxiliary = false;
  domain::IntSet values;  ///< the domain of a Boolean or an integer
  Range bounds;           ///< encloses the domain of a real
  /// A real's declared ends, as constants. One such as 0.1 lies strictly inside `bounds`, which a proof must respect.
  std::optional<ExprId> lower, upper;
  const Rational* planted = nullptr;  ///< in a checking build: its value in a known solution (see planted.hpp)
};

inline constexpr std::uint32_t kNoScope = ~0U;

/// One step of the path to a constraint, such as the object `frame` or the loop index `i = 3`.
struct Scope {
  std::uint32_t parent = kNoScope;
  std::uint32_t label = 0;  ///< in Model::texts
  std::optional<std::int64_t> index;
};

struct Origin {
  Position position;
  std::uint32_t name = 0;  ///< the rule's name in Model::texts; 0 is the empty text
  std::uint32_t scope = kNoScope;
};

struct Constraint {
  ExprId condition;
  Origin origin;
  bool is_domain = false;  ///< part of a declaration, which explanations take as given
  int priority = 0;        ///< subdefinite propagation filters the greatest first
};

struct Preference {
  ExprId condition;
  Origin origin;
  std::int64_t level = 1;
  std::int64_t weight = 1;
};

/// A point where the objective is undefined is no solution.
struct Objective {
  ExprId expr;
  bool maximize = false;
};

/// One entry of an answer. Every expression in it is a variable or an exact constant.
struct Output {
  /// How an integer is written: as it is, as the date of a day counted from 1970-01-01, or as minutes after midnight.
  enum class Style : std::uint8_t { plain, date, clock };

  std::string name;  ///< `x`, `m[1,2]`, `a.radius`
  ExprId expr = Dag::kFalse;
  std::optional<std::uint32_t> labels;  ///< for an enum or a string, or a set of them: its list in Model::labels
  bool is_set = false;
  std::vector<std::pair<std::int64_t, ExprId>> members;  ///< of a set: each possible member and whether it is in
  Style style = Style::plain;
};

/// Outputs that were declared as one array. They follow each other, with the last index running fastest.
struct OutputArray {
  std::string name;
  std::vector<domain::IntRange> indices;  ///< for each dimension
  std::size_t first = 0;                  ///< in Model::outputs
  std::size_t size = 0;
};

/// An object that is no field of another. The outputs of its fields follow each other.
struct OutputObject {
  std::string name;
  std::size_t first = 0;  ///< in Model::outputs
  std::size_t size = 0;
};

enum class VariableChoice {
  automatic,
  input_order,
  first_fail,
  anti_first_fail,
  smallest,
  largest,
  smallest_largest,
  largest_smallest,
  occurrence,
  most_constrained,
  max_regret,
  dom_w_deg,
  random
};
enum class ValueChoice { automatic, min, max, middle, median, random, split, reverse_split, out_min, out_max };

/// Branch on these until they are fixed, then go on to the next phase.
struct SearchPhase {
  std::vector<ExprId> variables;  ///< variables, or constants to skip
  VariableChoice variable_choice = VariableChoice::automatic;
  ValueChoice value_choice = ValueChoice::automatic;
};

/// When a search that follows the phases starts afresh: after `scale` times the next number of a sequence of conflicts.
struct Restarts {
  enum class Sequence { none, constant, linear, geometric, luby };

  Sequence sequence = Sequence::none;
  std::uint64_t scale = 1;
  double base = 1;  ///< of a geometric sequence
};

/// For large neighbourhood search: each variable keeps its value in the best solution with this chance.
struct Neighbourhood {
  std::vector<ExprId> variables;  ///< variables, or constants to skip
  int percent_kept = 0;
};

/// A value to try first.
struct Hint {
  VarId variable;
  ExprId value;
};

/// A multi-way dataflow constraint: running any one method makes it hold.
struct Flow {
  struct Assignment {
    VarId target;
    ExprId value;
  };
  Origin origin;
  std::int64_t priority = 0;                     ///< 0 is required; a greater number is weaker
  std::vector<std::vector<Assignment>> methods;  ///< spelled out
  std::vector<ExprId> equations;                 ///< to derive methods from
};

struct Presentation;  // in model/presentation.hpp

/// What is known. Readers build it, and solvers only read it. A copy is independent and keeps every id.
struct Model {
  // These are long, so they are compiled once.
  Model();
  Model(const Model&);
  Model(Model&&) noexcept;
  Model& operator=(const Model&);
  Model& operator=(Model&&) noexcept;
  ~Model();

  VarId add_boolean();
  VarId add_integer(domain::IntSet values);
  /// The ends are constants, or nothing for no bound.
  VarId add_real(std::optional<ExprId> lower, std::optional<ExprId> upper);
  VarId add_real(Range bounds);
  ExprId expr(VarId variable) const { return variables[variable].expr; }

  void require(ExprId condition, Origin origin = {}) { constraints.push_back({condition, origin}); }
  /// Lists a number or a Boolean in answers.
  void show(std::string name, ExprId shown);
  std::uint32_t add_text(std::string text);
  /// A scope's whole path, such as `frame, i = 3`.
  std::string describe_scope(std::uint32_t scope) const;

  Dag dag;
  std::vector<Variable> variables;
  std::vector<Constraint> constraints;
  std::vector<Preference> preferences;
  std::optional<Objective> objective;
  std::vector<Output> outputs;      ///< in declaration order
  std::vector<OutputArray> arrays;  ///< of a FlatZinc model
  std::vector<OutputObject> objects;
  std::vector<std::vector<std::string>> labels;  ///< each list names the codes 0, 1, ...
  std::vector<SearchPhase> search;
  std::optional<Restarts> restarts;
  std::vector<Neighbourhood> neighbourhoods;
  std::vector<Hint> hints;
  std::vector<Flow> flows;
  std::vector<Hint> initial_values;  ///< of a property model

  Sources sources;
  std::vector<std::string> texts{""};
  std::vector<Scope> scopes;
  std::vector<Diagnostic> warnings;                  ///< what the reader accepted but doubts; answers repeat them
  std::shared_ptr<const Presentation> presentation;  ///< how answers are laid out, if the reader knows
};

/// Each variable's values as declared; a real's are empty.
std::vector<domain::IntSet> declared_domains(const Model& model);

}  // namespace subdef::model
