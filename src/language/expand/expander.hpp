#pragma once

#include <deque>
#include <functional>
#include <map>
#include <unordered_map>
#include <unordered_set>

#include "formats/json_data.hpp"
#include "language/expand/doubts.hpp"
#include "language/expand/types.hpp"
#include "language/program/builtins.hpp"

namespace subdef::formats::tables {
class Sheet;
struct Selection;
}  // namespace subdef::formats::tables

namespace subdef::language {

/// Walks the syntax tree with values for its names. Declarations are expanded on demand, and in three rounds (shapes,
/// domains, conditions), so any may mention any other.
class Expander {
 public:
  Expander(const Program& program, Syntax& syntax, const LoadOptions& options,
           const std::vector<model::Native>& natives, model::Model& model);

  void run();

 private:
  using Env = const Environment*;
  using Values = std::vector<Value>;
  using Visit = std::function<void(Env, ExprId guard)>;
  using KindChoice = std::optional<domain::Kind>;

  /// A variable's shape must not wait for its domain, which may mention other variables.
  enum class Detail { shape, domains };

  /// Where constraints go.
  struct Destination {
    std::vector<Condition>* collected = nullptr;  ///< into a formula; otherwise into the model
    ExprId guard = Dag::kTrue;
    Symbol rule = 0;
    bool is_domain = false;
    int priority = 0;
  };

  struct Overload {
    const Declaration* function;
    const Class* owner = nullptr;
  };

  struct LoadedTable {
    std::int64_t id = 0;
    std::vector<TypePtr> types;
    std::vector<ExprId> cells;
    std::vector<domain::IntSet> strings;  ///< by column
    std::vector<ExprId> columns;          ///< as lists, once a variable picks a row
    /// By the length of a key, once one is looked up: each row's position, or 0 if several start so.
    std::map<std::size_t, std::map<std::vector<ExprId>, std::size_t>> positions;
  };

  struct FileCell {
    std::string text;
    model::Position position;
    bool is_blank;
  };

  struct DataFile;
  struct Nest;

  // expander.cpp
  void constrain(const std::vector<const Declaration*>& variables);
  void settle_strings();
  void warn_of_unused(const std::vector<const Declaration*>& variables);
  void attempt(const std::function<void()>& work);
  const Value& force(Value& slot, const Declaration& declared, Env env);
  const Value& global(const Declaration& declared) { return force(globals_[declared.index], declared, nullptr); }
  Value compute(const Declaration& declared, Env env);
  void check_constant(const Value& value, Symbol name);
  void enter(Step step);
  void descend();
  const std::string& text(Symbol symbol) const { return program_.text(symbol); }

  // expressions.cpp
  Value evaluate(const Node& node, Env env);
  Value evaluate_form(const Node& node, Env env);
  Value evaluate_domain(const Node& node, Env env);
  Values evaluate_all(std::span<const Node> nodes, Env env);
  Condition condition(const Node& node, Env env);
  ExprId test(const Node& node, Env env);
  const Value* find_local(Symbol name, Env env);
  Value name(const Node& node, Env env);
  Value field(const Node& node, Env env);
  Value with_object(const Node& node, Env env, const std::function<Value(const Value&)>& use);
  Value decimal(const Node& node);
  Value conditional(const Node& node, Env env);
  Value subscript(const Node& node, Env env);
  Value array(const Node& node, Env env);
  Value set(const Node& node, Env env);

  // operators.cpp
  Value prefix(const Node& node, Env env);
  Value chain(const Node& node, Env env);
  Value connective(const Node& node, Env env);
  Value comparison(const Node& node, Env env);
  Value tolerance(const Value& centre, const Node& margin, Env env);
  Value infix(const Node& op, const Value& a, const Value& b);
  std::optional<Value> user_operator(const Node& op, std::span<const Value> operands);

  // loops.cpp
  void iterate(std::span<const Node> clauses, Env env, std::uint64_t most, const Visit& visit);
  void iterate_from(Nest& nest, std::size_t clause, Env env, ExprId guard, std::uint64_t planned);
  std::uint64_t count_turns(std::span<const Node> clauses, Env env, std::uint64_t most);

  // calls.cpp
  Value call(const Node& node, Env env);
  Value method_call(const Node& node, Env env);
  const Builtin* builtin_named(const Node& node, Env env);
  Value builtin_call(const Builtin& builtin, const Node& node, Env env);
  std::vector<Overload> methods_named(const Class& type, Symbol name) const;
  std::optional<Overload> select(const std::vector<Overload>& overloads, const Value* self,
                                 std::span<const Value> arguments);
  std::optional<std::vector<int>> match(const Overload& overload, const Value* self, std::span<const Value> arguments);
  Value dispatch(const Node& node, const std::vector<Overload>& overloads, const Value* self,
                 std::span<const Value> arguments);
  Value invoke(const Overload& overload, const Value* self, std::span<const Value> arguments);
  Value run_body(const Declaration& function, Env env);
  ExprId native_condition(const Declaration& function, Env env, const Value* result);

  // classes.cpp
  TypePtr resolve(const Node& node, Env env, Detail detail);
  std::optional<Type::Dimension> resolve_indices(const Node& node, Env env);
  const Declaration* table_named(const Node& node, Env env);
  TypePtr resolve_named(const Node& node, Env env, Detail detail);
  TypePtr named_type(const Declaration& declared, const Class* instance, Detail detail);
  TypePtr type_of_members(const Value& collection);
  bool names_type(const Node& node, Env env);
  const Class& instantiate(const Declaration& declared, Values arguments);
  void inherit(Class& type);
  Value members_of(const Type& type);
  Value conform(Value value, const Type& type);
  Value conform_array(const Value& value, const Type& type);

  // variables.cpp
  void count_declared_items();
  Value create(const Type& type, bool is_auxiliary);
  Value create_array(const Type& type, bool is_auxiliary);
  Value create_object(const Class& type, bool is_auxiliary, std::span<const Value> given = {});
  Value construct(const Class& type, std::span<const Value> arguments);
  Condition constrain_hidden(Symbol name, const std::function<void()>& work);
  void restrict_declared(const Declaration& declared, const Value& value, Env env, KindChoice kind = {});
  void restrict(const Value& value, const Type& type, KindChoice kind);
  void restrict_fields(const Value& object, std::size_t first, KindChoice kind);
  void impose_declared(const Declaration& declared, const Value& value, Env env, bool is_new = true);
  void impose(const Value& value, const Type& type);
  void impose_class(const Value& object, std::size_t first_new_field);
  Condition where(const Node& node, const Value& self, Env env);

  // statements.cpp
  void execute(const Node& statement, Env env);
  void execute_form(const Node& statement, Env env);
  void rule(const Node& statement, Env env);
  void execute_constraint(const Node& statement, Env env);
  void execute_block(const Node& block, Env env);
  void execute_under(ExprId guard, const Node& block, Env env);
  void branch(const Node& statement, Env env);
  Condition collect(const std::function<void()>& work);
  void require(Condition holds, model::Position position);
  model::Origin origin(model::Position position, Symbol name);

  // goals.cpp
  void check_unconditional(const char* what) const;
  void objective(const Node& statement, Env env);
  void prefer(const Node& statement, Env env);
  void split(const Node& statement, Env env);
  void flow(const Node& statement, Env env);
  void assign(const Value& target, const Value& value, std::vector<model::Flow::Assignment>& assignments);

  // parameters.cpp
  void read_parameters();
  const Declaration* find_parameter(const std::string& name, model::Position position);
  Value parameter(const Declaration& declared, const Type& type);
  Value from_data(const formats::Data& data, std::uint32_t file, const Type& type);
  Value from_data_object(const formats::Data& data, std::uint32_t file, const Type& type);
  Value from_text(const std::string& written, const Type& type);

  // tables.cpp
  const LoadedTable& table(const Declaration& declared);
  Value load_table(const Declaration& declared);
  void add_cell(LoadedTable& loaded, const Value& value);
  Value conform_cell(const Value& value, const Type& column);
  Value checked_cell(const Value& value, const Type& column);
  Value table_call(const Declaration& declared, std::span<const Value> arguments);

  // table_files.cpp
  DataFile data_file(const Declaration& declared);
  const std::string* given_rows(const Declaration& declared) const;
  void check_given_tables();
  std::vector<FileCell> read_cells(
      const Declaration& declared, const DataFile& file,
      const std::function<formats::tables::Selection(const formats::tables::Sheet&)>& read);
  const Type& written_type(const Type& column);
  Value file_value(const FileCell& cell, const Node& if_blank, const Type& type);
  void read_table_file(const Declaration& declared, LoadedTable& loaded);
  Value read_matrix_file(const Declaration& declared, const Type& type);

  // rows.cpp
  const Value& table_rows(const Declaration& declared);
  Value cell_value(const Type& column, ExprId cell);
  Value row_at(const Declaration& declared, const Value& position);
  Value find_row(const Declaration& declared, std::span<const Value> key);
  Value find_row_by_variables(const Declaration& declared, const std::vector<ExprId>& key);
  Value create_row(const Declaration& declared, bool is_auxiliary);
  ExprId create_cell(const LoadedTable& loaded, std::size_t column);

  // presentation.cpp
  void present(const std::vector<const Declaration*>& variables);
  std::vector<Node> show_statements();
  Value evaluate_shown(const Node& node);
  Value where_defined(const Value& value, std::size_t mark);

  Context context_;
  Dag& dag_;
  const Program& program_;
  Syntax& syntax_;
  const LoadOptions& options_;
  const std::vector<model::Native>& natives_;

  Values globals_;
  std::vector<Value*> computing_;  ///< the globals that an error would leave unfinished
  Destination destination_;
  bool creates_auxiliaries_ = false;  ///< whether the object under construction is hidden
  int open_arrays_ = 0;               ///< under construction
  int depth_ = 0;
  std::size_t failures_ = 0;
  std::optional<model::Position> objective_position_;
  std::vector<std::pair<model::VarId, Step>> string_variables_;
  RuleDoubts doubts_{context_};
  std::vector<bool> is_used_;  ///< by global
  std::uint64_t variables_read_ = 0;

  std::vector<TypePtr> plain_types_;  ///< by Type::Kind
  std::unordered_map<const Declaration*, std::deque<Class>> classes_;
  std::unordered_map<const Declaration*, LoadedTable> tables_;
  std::unordered_map<const Declaration*, Value> table_rows_;
  std::unordered_map<const Declaration*, std::int64_t> native_ids_;
  std::unordered_map<Symbol, ExprId> decimals_;
  std::unordered_map<Symbol, const Builtin*> builtins_;
  std::map<std::pair<const Declaration*, std::vector<std::int64_t>>, Value> recursive_results_;

  struct GivenValue {
    std::uint32_t file;
    std::optional<formats::Data> data;  ///< nothing if the whole file is the value, as typed after -D
  };
  std::unordered_map<const Declaration*, GivenValue> given_;
};

}  // namespace subdef::language
