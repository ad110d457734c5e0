#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "domain/int_set.hpp"
#include "model/meter.hpp"
#include "model/op.hpp"
#include "subdef/status.hpp"

namespace subdef::model {

struct Rational;  // in model/rational.hpp, which brings in GMP

struct Node {
  Op op;
  Type type;
  bool constant : 1;  ///< no variable lies below it
  bool total : 1;     ///< defined whatever the variables are
  bool discrete : 1;  ///< neither it nor anything below it is real
  std::uint32_t first_argument;
  std::uint32_t arity;
  std::int64_t payload;
};

/// Rows of constants, row after row. Strings and enums are their integer codes.
struct Table {
  std::size_t columns = 0;
  std::vector<ExprId> cells;

  std::size_t rows() const { return columns == 0 ? 0 : cells.size() / columns; }
};

/// A deterministic automaton with states 1..states over the symbols first_symbol, first_symbol + 1, ...
struct Automaton {
  std::int64_t states = 0;
  std::int64_t symbols = 0;
  std::int64_t first_symbol = 1;
  std::vector<std::int64_t> next;  ///< next[(state - 1) * symbols + symbol - first_symbol]; 0 rejects
  std::int64_t start = 1;
  domain::IntSet accepting;
};

/// A relation given by the user's filter, which shrinks the ranges without losing a solution and returns false if
/// there is none. Where every range is one number, its verdict is the truth.
struct Native {
  std::string name;
  std::function<bool(std::span<Range>)> filter;
};

/// Expressions with every repeated subexpression shared. A node's arguments have smaller ids than the node, so a loop
/// over ids visits them in dependency order and nothing needs to recurse.
/// Builders fold exact constants and apply identities that keep both value and definedness, so what they return may
/// have another op than was asked for, or a narrower type. Spans and references last until the next node is built.
class Dag {
 public:
  Dag();

  static constexpr ExprId kFalse = 0;
  static constexpr ExprId kTrue = 1;

  std::size_t size() const { return nodes_.size(); }
  const Node& operator[](ExprId id) const { return nodes_[id]; }
  std::span<const ExprId> arguments(ExprId id) const {
    return {arguments_.data() + nodes_[id].first_argument, nodes_[id].arity};
  }
  ExprId argument(ExprId id, std::size_t index) const { return arguments_[nodes_[id].first_argument + index]; }
  /// The items of the list that is the node's `index`th argument.
  std::span<const ExprId> items(ExprId id, std::size_t index) const { return arguments(argument(id, index)); }

  std::optional<std::int64_t> as_integer(ExprId id) const {
    return nodes_[id].op == Op::integer ? std::optional(nodes_[id].payload) : std::nullopt;
  }
  /// Whether it is an `integer` or a `rational` node.
  bool is_exact(ExprId id) const { return nodes_[id].op == Op::integer || nodes_[id].op == Op::rational; }
  /// The tightest doubles around an `integer`, `rational`, `uncertain` or `pi` node.
  Range enclosure(ExprId id) const;
  const Rational& rational_of(ExprId id) const { return *rationals_[nodes_[id].payload]; }
  const domain::IntSet& set_of(ExprId id) const { return sets_[nodes_[id].payload]; }
  const Table& table_of(ExprId id) const { return *tables_[nodes_[id].payload]; }
  const Automaton& automaton_of(ExprId id) const { return *automata_[nodes_[id].payload]; }
  const Native& native_of(ExprId id) const { return *natives_[nodes_[id].payload]; }

  static ExprId boolean(bool value) { return value ? kTrue : kFalse; }
  ExprId integer(std::int64_t value);
  ExprId real(double finite_value);
  ExprId rational(const Rational& value);
  ExprId uncertain(Range range);  ///< a new unknown each time
  ExprId pi();
  ExprId variable(VarId id, Type type);  ///< for Model, which owns the variables

  /// Any op from `add` on, with the arguments and payload that Op describes.
  /// Throws std::overflow_error if a constant of type integer would not fit 64 bits.
  ExprId make(Op op, std::span<const ExprId> arguments, std::int64_t payload = 0);
  ExprId make(Op op, std::initializer_list<ExprId> arguments, std::int64_t payload = 0) {
    return make(op, std::span(arguments.begin(), arguments.size()), payload);
  }

  ExprId add(ExprId a, ExprId b) { return make(Op::add, {a, b}); }
  ExprId neg(ExprId a) { return make(Op::neg, {a}); }
  ExprId sub(ExprId a, ExprId b) { return add(a, neg(b)); }
  ExprId mul(ExprId a, ExprId b) { return make(Op::mul, {a, b}); }
  ExprId eq(ExprId a, ExprId b) { return make(Op::eq, {a, b}); }
  ExprId ne(ExprId a, ExprId b) { return make(Op::ne, {a, b}); }
  ExprId le(ExprId a, ExprId b) { return make(Op::le, {a, b}); }
  ExprId lt(ExprId a, ExprId b) { return make(Op::lt, {a, b}); }
  ExprId logical_not(ExprId a) { return make(Op::logical_not, {a}); }
  ExprId implies(ExprId a, ExprId b) { return make(Op::any, {logical_not(a), b}); }
  ExprId list(std::span<const ExprId> items) { return make(Op::list, items); }
  ExprId member(ExprId x, const domain::IntSet& set);

  /// These give the payload of a `table`, `regular` or `native` node; many nodes may share one.
  std::int64_t add_table(Table table);
  std::int64_t add_automaton(Automaton automaton);
  std::int64_t add_native(Native native);

  /// While it is set, all building is counted there, and so may throw. The DAG stays sound if it does.
  void set_meter(Meter* meter) { meter_ = meter; }

 private:
  void count(std::uint64_t steps) {
    if (meter_ != nullptr) meter_->count(steps);
  }
  ExprId intern(Op op, Type type, std::span<const ExprId> arguments, std::int64_t payload);
  ExprId append(Op op, Type type, std::span<const ExprId> arguments, std::int64_t payload);
  template <class Equal, class Create>
  ExprId find_or_create(std::uint64_t hash, Equal equal, Create create);

  struct Slot {
    std::uint32_t hash;
    ExprId id;
  };

  std::vector<Node> nodes_;
  std::vector<ExprId> arguments_;
  std::vector<Slot> slots_;
  std::size_t used_slots_ = 0;
  std::vector<std::shared_ptr<const Rational>> rationals_;
  std::vector<Range> uncertain_;
  std::vector<domain::IntSet> sets_;
  std::vector<std::shared_ptr<const Table>> tables_;
  std::vector<std::shared_ptr<const Automaton>> automata_;
  std::vector<std::shared_ptr<const Native>> natives_;
  Meter* meter_ = nullptr;
};

/// The nodes at and below the roots, in dependency order. It costs what it visits, not the size of the DAG.
std::vector<ExprId> nodes_below(const Dag& dag, std::span<const ExprId> roots);

/// The variables below the roots, in increasing order.
std::vector<VarId> variables_below(const Dag& dag, std::span<const ExprId> roots);

}  // namespace subdef::model
