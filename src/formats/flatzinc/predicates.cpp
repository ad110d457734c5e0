#include "formats/flatzinc/predicates.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace subdef::formats::flatzinc {
namespace {

void check_argument(const Call& call, std::size_t index, char letter, bool is_array) {
  const auto sort = static_cast<Sort>(std::string_view("bifsr").find(static_cast<char>(letter | 32)));
  const Value value = call.arguments[index];
  if (value.is_array != is_array || !call.values.fits(value, sort)) {
    call.fail(index, fmt::format("must be {}, not {}", describe(sort, is_array), call.values.describe(value)));
  }
  if (letter <= 'Z' && !value.is_constant) call.fail(index, "must be constant");
}

}  // namespace

void Call::require_same_length(std::size_t first, std::size_t last) const {
  for (std::size_t index = first + 1; index <= last; ++index) {
    if (items(index).size() == items(first).size()) continue;
    fail(index, fmt::format("has length {}, but argument {} has length {}", items(index).size(), first + 1,
                            items(first).size()));
  }
}

void Call::fail(std::size_t index, const std::string& complaint) const {
  lexer.fail(offsets[index], fmt::format("argument {} of '{}' {}", index + 1, name, complaint));
}

Predicates::Predicates() {
  for (const auto group : {builtin_predicates(), global_predicates()}) {
    for (const Predicate& predicate : group) table_.add(predicate.name, &predicate);
  }
}

Predicates::Found Predicates::find(std::string_view name, const Lexer& lexer, std::uint32_t offset) const {
  const Form form = name.ends_with("_reif") ? Form::reified : name.ends_with("_imp") ? Form::implied : Form::plain;
  const std::string_view stem = form == Form::plain ? name : name.substr(0, name.rfind('_'));
  if (const auto* found = table_.find(stem)) return {*found, form};
  const std::string near = model::nearest_name(stem, table_.names());
  lexer.fail(offset,
             near.empty()
                 ? fmt::format("unknown predicate '{}'; flatten the model with `minizinc --solver subdef`", name)
                 : fmt::format("unknown predicate '{}'; did you mean '{}{}'?", name, near, name.substr(stem.size())));
}

ExprId Predicates::condition(Found found, Call& call, std::uint32_t offset) {
  std::string_view signature = found.predicate->signature;
  const bool may_reify = signature.ends_with('?');
  if (may_reify) signature.remove_suffix(1);
  const std::size_t arity = signature.size() - std::count(signature.begin(), signature.end(), '[');
  Form form = found.form;
  if (form == Form::plain && may_reify && call.arguments.size() > arity) form = Form::reified;
  const std::size_t wanted = form == Form::plain ? arity : arity + 1;
  if (call.arguments.size() != wanted) {
    call.lexer.fail(offset, fmt::format("'{}' takes {} argument{}, not {}", call.name, wanted, wanted == 1 ? "" : "s",
                                        call.arguments.size()));
  }
  for (std::size_t index = 0, at = 0; index < arity; ++index, ++at) {
    const bool is_array = signature[at] == '[';
    if (is_array) ++at;
    check_argument(call, index, signature[at], is_array);
  }
  if (form != Form::plain) check_argument(call, arity, 'b', false);

  const ExprId holds = found.predicate->condition(call);
  if (form == Form::plain) return holds;
  return form == Form::reified ? call.dag.eq(call[arity], holds) : call.dag.implies(call[arity], holds);
}

}  // namespace subdef::formats::flatzinc
