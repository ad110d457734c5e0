// Building a model.
#include "models.hpp"

#include "answers.hpp"
#include "subdef/shape.hpp"

namespace subdef::python {
namespace {

Model& changing(const Handle& handle, const Term* with = nullptr) {
  return common_owner(handle.owner, with != nullptr ? with->owner() : handle.owner)->model;
}

using Bounds = std::vector<std::optional<Term>>;

Bounds real_bounds(const nb::list& values) {
  Bounds bounds;
  for (const nb::handle value : values) {
    bounds.push_back(value.is_none() ? std::nullopt : std::optional(to_term(value)));
    if (bounds.back() && bounds.back()->owner()) throw InputError("a bound must be a constant");
  }
  return bounds;
}

/// Gives where the variables start in answers, and the variables.
nb::tuple declare_all(const Handle& self, std::string_view kind, const std::vector<std::string>& names,
                      const nb::list& lowers, const nb::list& uppers) {
  using Wholes = std::vector<std::int64_t>;
  const bool is_real = kind == "real", is_integer = kind == "integer";
  const Bounds least = is_real ? real_bounds(lowers) : Bounds(), most = is_real ? real_bounds(uppers) : Bounds();
  const Wholes first = is_integer ? nb::cast<Wholes>(lowers) : Wholes(),
               last = is_integer ? nb::cast<Wholes>(uppers) : Wholes();
  const auto end = [](const std::optional<Term>& term) { return term ? std::optional(term->expr()) : std::nullopt; };
  Model& model = changing(self);
  const std::size_t start = self.owner->size;
  std::vector<Term> variables;
  for (std::size_t i = 0; i < names.size(); ++i, ++self.owner->size) {
    const Expr variable = is_real      ? model.real(names[i], end(least.at(i)), end(most.at(i)))
                          : is_integer ? model.integer(names[i], first.at(i), last.at(i))
                                       : model.boolean(names[i]);
    variables.push_back(Term::variable(self.owner, variable, names[i], is_integer ? first[i] >= 0 : !is_real));
  }
  return nb::make_tuple(start, std::move(variables));
}

std::string name_of_variable(const Handle& self, const Term& term) {
  self.owner->check_owns(term);
  if (term.name() == nullptr) throw InputError("this needs a variable, not a formula");
  return *term.name();
}

nb::list list_shapes(const Handle& self, bool shown) {
  nb::list list;
  for (const Shape& shape : shown ? shown_shapes(self.owner->model) : shapes(self.owner->model)) {
    if (shape.axes.empty() && shape.fields.empty()) continue;
    nb::list axes;
    for (const Axis& axis : shape.axes) axes.append(nb::make_tuple(axis.name, to_python(axis.labels)));
    list.append(nb::make_tuple(shape.name, shape.first, axes, shape.fields));
  }
  return list;
}

}  // namespace

void bind_models(nb::module_& module) {
  using Name = const std::string&;
  nb::class_<Handle>(module, "Model")
      .def("__init__", [](Handle* self) { new (self) Handle{std::make_shared<Owner>(Model())}; })
      .def("declare", &declare_all)
      .def("name_of", &name_of_variable)
      .def("variable",
           [](const Handle& self, Name name) {
             return Term::variable(self.owner, self.owner->model.variable(name), name, false);
           })
      .def(
          "require",
          [](const Handle& self, nb::handle condition, Name name) {
            const Term term = to_term(condition);
            changing(self, &term).require(term.expr(), name);
          },
          nb::arg("condition").none(), nb::arg("name"))
      .def(
          "prefer",
          [](const Handle& self, nb::handle condition, Name name, std::int64_t level, std::int64_t weight) {
            const Term term = to_term(condition);
            changing(self, &term).prefer(term.expr(), name, level, weight);
          },
          nb::arg("condition").none(), nb::arg("name"), nb::arg("level"), nb::arg("weight"))
      .def("aim",
           [](const Handle& self, nb::handle objective, bool maximize) {
             const Term term = to_term(objective);
             Model& model = changing(self, &term);
             maximize ? model.maximize(term.expr()) : model.minimize(term.expr());
           })
      .def("set", [](const Handle& self, Name name, Name value) { changing(self).set(name, value); })
      .def("maximizes", [](const Handle& self) { return self.owner->model.maximizes(); })
      .def("size", [](const Handle& self) { return self.owner->size; })
      .def("shapes", &list_shapes)
      .def("warnings", [](const Handle& self) {
        nb::list list;
        for (const Diagnostic& warning : self.owner->model.warnings())
          list.append(to_python(describe_warning(warning)));
        return list;
      });
}

}  // namespace subdef::python
