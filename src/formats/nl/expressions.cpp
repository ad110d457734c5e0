#include "formats/nl/expressions.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "formats/nl/operators.hpp"
#include "model/rational.hpp"

namespace subdef::formats::nl {
namespace {

/// An operator that waits for its operands.
struct Pending {
  const Operator* operation;
  std::uint32_t place;
  std::size_t first, arity;  ///< on the stack of operands
};

Pending read_operator(Input& input, std::size_t first) {
  const std::uint32_t place = input.place();
  const std::int64_t code = input.integer();
  const Operator* operation = find_operator(code);
  if (operation == nullptr) input.fail_at(place, fmt::format("there is no operator o{}", code));
  if (operation->build == nullptr)
    input.fail_at(place, fmt::format("the operator '{}' (o{}) is not supported", operation->name, code));
  if (operation->arity > 0) return {operation, place, first, static_cast<std::size_t>(operation->arity)};
  input.next_line();
  const std::size_t count = input.count();
  if (operation->arity == Operator::kListed) return {operation, place, first, count};
  if (count == 0) input.fail("a piecewise-linear term needs a slope");
  return {operation, place, first, 2 * count};
}

ExprId read_leaf(Input& input, char letter, model::Dag& dag, const Meanings& meanings) {
  if (letter == 'n') return input.number();
  if (letter == 'v') return read_variable(input, meanings);
  if (letter == 's' || letter == 'l') return dag.integer(input.integer(letter == 's' ? 2 : 4));
  if (letter == 'f') input.fail("imported functions are not supported");
  input.fail(letter == 'h' ? "strings are not supported" : "expected an expression, which starts with o, n or v");
}

/// AMPL's numbers are all reals, so constants that outgrow the integers go on as fractions.
ExprId build_pending(const Input& input, model::Dag& dag, const Pending& pending, std::span<ExprId> operands) {
  for (int attempt = 0; attempt < 2; ++attempt) {
    try {
      if (const std::optional<ExprId> built = pending.operation->build(dag, operands)) return *built;
      break;
    } catch (const std::overflow_error&) {
      for (ExprId& operand : operands) {
        if (dag.is_exact(operand)) operand = dag.rational(model::Rational(exact_value(dag, operand)));
      }
    }
  }
  input.fail_at(pending.place, fmt::format("the operator '{}' (o{}) is not supported with these operands",
                                           pending.operation->name, pending.operation->code));
}

}  // namespace

ExprId read_variable(Input& input, const Meanings& meanings) {
  const std::optional<ExprId> meaning = meanings[input.index(meanings.size(), "variable")];
  if (!meaning) input.fail("this variable is used before its V segment");
  return *meaning;
}

ExprId read_expression(Input& input, model::Dag& dag, const Meanings& meanings) {
  std::vector<Pending> pending;
  std::vector<ExprId> operands;
  do {
    input.next_line();
    if (const char letter = input.letter(); letter == 'o') {
      pending.push_back(read_operator(input, operands.size()));
    } else {
      operands.push_back(read_leaf(input, letter, dag, meanings));
    }
    for (; !pending.empty() && operands.size() == pending.back().first + pending.back().arity; pending.pop_back()) {
      const ExprId built = build_pending(input, dag, pending.back(), std::span(operands).subspan(pending.back().first));
      operands.resize(pending.back().first);
      operands.push_back(built);
    }
  } while (!pending.empty());
  return operands[0];
}

}  // namespace subdef::formats::nl
