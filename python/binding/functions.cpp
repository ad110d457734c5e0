// The library's functions and global constraints, called by name.
#include <map>

#include "subdef/globals.hpp"
#include "term.hpp"

namespace subdef::python {
namespace {

using Lists = std::vector<std::vector<Expr>>;

/// Lists of operands, and the model that they share.
struct Arguments {
  explicit Arguments(const nb::args& given) {
    std::vector<std::vector<Term>> terms;
    for (const nb::handle list : given) {
      terms.emplace_back();
      for (const nb::handle item : list) terms.back().push_back(to_term(item));
    }
    for (const std::vector<Term>& list : terms) {
      lists.emplace_back();
      for (const Term& term : list) {
        owner = common_owner(owner, term.owner());
        lists.back().push_back(term.expr());
      }
    }
  }

  std::shared_ptr<Owner> owner;
  Lists lists;
};

const std::map<std::string_view, Expr (*)(const Expr&)> kOfOne = {
    {"sign", sign}, {"floor", floor}, {"ceil", ceil},   {"sqrt", sqrt},   {"exp", exp},
    {"log", ln},    {"log2", log2},   {"log10", log10}, {"sin", sin},     {"cos", cos},
    {"tan", tan},   {"asin", asin},   {"acos", acos},   {"atan", atan},   {"sinh", sinh},
    {"cosh", cosh}, {"tanh", tanh},   {"asinh", asinh}, {"acosh", acosh}, {"atanh", atanh}};

const std::map<std::string_view, Expr (*)(const std::vector<Expr>&)> kOfList = {{"minimum", min},
                                                                                {"maximum", max},
                                                                                {"all_different", all_different},
                                                                                {"circuit", circuit},
                                                                                {"subcircuit", subcircuit}};

Expr call_by_name(std::string_view name, const Lists& x) {
  if (kOfOne.contains(name)) return kOfOne.at(name)(x.at(0).at(0));
  if (kOfList.contains(name)) return kOfList.at(name)(x.at(0));
  if (name == "constant") return x.at(0).at(0);
  if (name == "pi") return pi();
  if (name == "atan2") return atan2(x.at(0).at(0), x[0].at(1));
  if (name == "if_then_else") return if_then_else(x.at(0).at(0), x[0].at(1), x[0].at(2));
  if (name == "element") return element(x.at(0), x.at(1).at(0));
  if (name == "disjunctive") return disjunctive(x.at(0), x.at(1));
  if (name == "inverse") return inverse(x.at(0), x.at(1));
  if (name == "lex_less") return lex_less(x.at(0), x.at(1));
  if (name == "cumulative") return cumulative(x.at(0), x.at(1), x.at(2), x.at(3).at(0));
  if (name == "no_overlap_2d") return no_overlap_2d(x.at(0), x.at(1), x.at(2), x.at(3));
  if (name == "cardinality") return cardinality(x.at(0), x.at(1), x.at(2), x.at(3));
  if (name != "table" || x.empty()) throw nb::value_error("there is no such function");
  return table(x[0], {x.begin() + 1, x.end()});
}

}  // namespace

void bind_functions(nb::module_& module) {
  module.def("call", [](std::string_view name, const nb::args& lists) {
    const Arguments arguments(lists);
    return Term(arguments.owner, call_by_name(name, arguments.lists));
  });
  module.def("regular", [](const std::vector<std::vector<std::int64_t>>& steps, std::int64_t start,
                           const std::vector<std::int64_t>& accepting, const nb::args& lists) {
    std::vector<Transition> transitions;
    for (const std::vector<std::int64_t>& step : steps) transitions.push_back({step.at(0), step.at(1), step.at(2)});
    const Arguments arguments(lists);
    return Term(arguments.owner, regular(arguments.lists.at(0), transitions, start, accepting));
  });
}

}  // namespace subdef::python
