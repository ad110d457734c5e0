#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "formats/flatzinc/values.hpp"

namespace subdef::formats::flatzinc {

/// The arguments of one constraint, already checked against its predicate's signature.
struct Call {
  model::Dag& dag;
  Values& values;
  const Lexer& lexer;
  std::string_view name;
  std::vector<Value> arguments;
  std::vector<std::uint32_t> offsets;
  std::vector<ExprId> scratch;

  ExprId operator[](std::size_t index) const { return arguments[index].id; }
  std::span<const ExprId> items(std::size_t index) const { return values.items(arguments[index]); }
  ExprId list(std::size_t index) const { return values.list(arguments[index]); }
  const Set& set(std::size_t index) const { return values.set(arguments[index].id); }
  std::int64_t integer(std::size_t index) const { return *dag.as_integer(arguments[index].id); }

  /// Fails unless the arrays from `first` to `last` are equally long.
  void require_same_length(std::size_t first, std::size_t last) const;
  [[noreturn]] void fail(std::size_t index, const std::string& complaint) const;
};

struct Predicate {
  std::string_view name;
  /// A letter for each argument: `b`ool, `i`nt, `f`loat, `s`et or set of `r`eals. A capital must be a constant, and `[`
  /// before a letter makes it an array. A final `?` allows one more Boolean, which is the condition's truth.
  std::string_view signature;
  ExprId (*condition)(Call&);
};

std::span<const Predicate> builtin_predicates();
std::span<const Predicate> global_predicates();

/// Every predicate by name, with a reified (`_reif`) and a half-reified (`_imp`) form of each.
class Predicates {
 public:
  enum class Form { plain, reified, implied };
  struct Found {
    const Predicate* predicate;
    Form form;
  };

  Predicates();

  Found find(std::string_view name, const Lexer& lexer, std::uint32_t offset) const;
  /// Checks the arguments, and gives the condition that the constraint states.
  static ExprId condition(Found found, Call& call, std::uint32_t offset);

 private:
  NameTable<const Predicate*> table_;
};

ExprId within(model::Dag& dag, ExprId x, std::span<const RealPiece> pieces);

}  // namespace subdef::formats::flatzinc
