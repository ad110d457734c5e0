// The class `Expr` and its operators.
#include "term.hpp"

namespace subdef::python {
namespace {

using Binary = Term (*)(const Term&, const Term&);

template <Expr (*combine)(const Expr&, const Expr&), bool keeps_natural = false>
Term binary(const Term& a, const Term& b) {
  const std::shared_ptr<Owner>& owner = common_owner(a.owner(), b.owner());
  return {owner, combine(a.expr(), b.expr()), keeps_natural && a.is_natural() && b.is_natural()};
}

template <Expr (*change)(const Expr&)>
Term unary(const Term& a) {
  const std::shared_ptr<Owner>& owner = common_owner(a.owner(), nullptr);
  return {owner, change(a.expr())};
}

Term difference(const Term& a, const Term& b) { return Term::sum(a, unary<(operator-)>(b)); }

/// Python rounds a quotient down, and the library toward zero. They differ by one where this holds.
Expr rounds_up(const Expr& a, const Expr& b) { return mod(a, b) * sign(b) < 0; }
Expr floor_div(const Expr& a, const Expr& b) { return div(a, b) - rounds_up(a, b); }
Expr floor_mod(const Expr& a, const Expr& b) { return mod(a, b) + b * rounds_up(a, b); }

template <Expr (*truncating)(const Expr&, const Expr&), Expr (*flooring)(const Expr&, const Expr&)>
Term divided(const Term& a, const Term& b) {
  return a.is_natural() && b.is_natural() ? binary<truncating, true>(a, b) : binary<flooring>(a, b);
}

Expr either_alone(const Expr& a, const Expr& b) { return (!a) != (!b); }

void define_operator(nb::class_<Term>& type, const char* name, Binary combine, bool is_reflected) {
  type.def(
      name,
      [combine, is_reflected](const Term& self, nb::handle value) -> nb::object {
        const std::optional<Term> other = try_term(value);
        if (!other) return nb::borrow(Py_NotImplemented);
        return nb::cast(is_reflected ? combine(*other, self) : combine(self, *other));
      },
      nb::arg().none());
}

void define_operators(nb::class_<Term>& type) {
  using Row = std::pair<std::string, Binary>;
  for (const auto& [name, combine] :
       {Row("add", Term::sum), Row("sub", difference), Row("mul", binary<operator*, true>),
        Row("truediv", binary<(operator/)>), Row("floordiv", divided<div, floor_div>),
        Row("mod", divided<mod, floor_mod>), Row("pow", binary<pow>), Row("and", binary<(operator&&)>),
        Row("or", binary<(operator||)>), Row("xor", binary<either_alone>)}) {
    define_operator(type, ("__" + name + "__").c_str(), combine, false);
    define_operator(type, ("__r" + name + "__").c_str(), combine, true);
  }
  for (const auto& [name, compare] :
       {Row("eq", binary<(operator==)>), Row("ne", binary<(operator!=)>), Row("lt", binary<(operator<)>),
        Row("le", binary<(operator<=)>), Row("gt", binary<(operator>)>), Row("ge", binary<(operator>=)>)}) {
    define_operator(type, ("__" + name + "__").c_str(), compare, false);
  }
  type.def("__neg__", &unary<(operator-)>).def("__invert__", &unary<(operator!)>).def("__abs__", &unary<abs>);
  type.def("__pos__", [](const Term& self) { return self; });
}

constexpr const char* kNoTruthValue =
    "an expression has no truth value until the model is solved. Python asks for one in a chained comparison such as "
    "'0 <= x <= 5', and in 'and', 'or', 'not', 'if', 'in', min() and max(). Write (0 <= x) & (x <= 5), use | and ~, or "
    "call subdef.if_then_else, subdef.minimum or subdef.maximum. To compare a series or a plain NumPy array of "
    "expressions, wrap it in subdef.array";

}  // namespace

void bind_terms(nb::module_& module) {
  nb::class_<Term> type(
      module, "Expr",
      "A variable, or a formula over those of one model. Comparisons give conditions, which &, |, ^ and ~ combine.");
  type.attr("__module__") = "subdef";
  define_operators(type);
  type.def("__bool__", [](const Term&) -> bool { throw nb::type_error(kNoTruthValue); });
  type.def("__float__", [](const Term&) -> double {
    throw nb::type_error(
        "an expression is no number until the model is solved: use subdef.sqrt, subdef.exp and so on in place of "
        "math's, and solution[x] for its value");
  });
  type.def("__hash__", [](const Term& self) { return reinterpret_cast<std::uintptr_t>(&self) / alignof(Term); });
  type.def("__repr__", [](const Term& self) { return self.name() != nullptr ? *self.name() : "<expression>"; });
  type.def("__array_ufunc__", [](nb::handle, const nb::args& arguments, const nb::kwargs& keywords) {
    return nb::module_::import_("subdef._arrays").attr("apply_ufunc")(*arguments, **keywords);
  });
  type.def_prop_ro(
      "name", [](const Term& self) { return self.name() != nullptr ? nb::cast(*self.name()) : nb::none(); },
      "A variable's name, and None for a formula.");
}

}  // namespace subdef::python
