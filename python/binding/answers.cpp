#include "answers.hpp"

#include "subdef/report.hpp"

namespace subdef::python {
namespace {

nb::object to_python(bool value) { return nb::bool_(value); }
nb::object to_python(std::int64_t value) { return nb::int_(value); }
nb::object to_python(Range range) { return nb::make_tuple(range.lower, range.upper); }
nb::object to_python(IntegerRange range) { return nb::make_tuple(range.lower, range.upper); }
nb::object to_python(const Member& member);
nb::object to_python(const Rule& rule);
nb::object to_python(const Reason& reason);
nb::object to_python(const Marginal& marginal) { return nb::make_tuple(marginal.name, to_python(marginal.value)); }
using python::to_python;

template <class Item>
nb::list list_of(const std::vector<Item>& items) {
  nb::list list;
  for (const Item& item : items) list.append(to_python(item));
  return list;
}

nb::object to_python(const Member& member) {
  return std::visit([](const auto& held) { return to_python(held); }, member);
}

nb::object to_python(const Rule& rule) {
  return nb::make_tuple(rule.name, rule.scope, to_python(rule.file), rule.line, to_python(rule.source_line));
}

nb::object to_python(const Reason& reason) {
  return nb::make_tuple(reason.fact, list_of(reason.rules), reason.minimal);
}

nb::object entry_of(const Value& value) {
  return std::visit([](const auto& held) { return to_python(held); }, value);
}

/// The alternative's place in Domain, and what it holds.
nb::object entry_of(const Domain& domain) {
  const auto content = []<class Held>(const Held& held) -> nb::object {
    if constexpr (std::is_same_v<Held, SetDomain>) {
      return nb::make_tuple(list_of(held.required), list_of(held.possible));
    } else {
      return list_of(held);
    }
  };
  return nb::make_tuple(domain.index(), std::visit(content, domain));
}

std::string text_of(const Value& value) {
  return std::holds_alternative<Range>(value) ? brief(std::get<Range>(value)) : to_string(value);
}
std::string text_of(const Domain& domain) { return to_string(domain); }

template <class Entry>
void bind_entries(nb::module_& module, const char* name) {
  using Entries = ByName<Entry>;
  static const auto checked = [](const Entries& entries, std::size_t index) {
    if (index >= entries.size()) throw nb::index_error();
    return index;
  };
  nb::class_<Entries>(module, name)
      .def("__len__", [](const Entries& self) { return self.size(); })
      .def("name", [](const Entries& self, std::size_t index) { return to_python(self.name(checked(self, index))); })
      .def("at", [](const Entries& self, std::size_t index) { return entry_of(self[checked(self, index)]); })
      .def("text",
           [](const Entries& self, std::size_t index) { return to_python(text_of(self[checked(self, index)])); })
      .def("find", [](const Entries& self, std::string_view key) { return entry_of(self[key]); });
}

template <class Answer>
nb::dict common_fields(const Answer& answer) {
  nb::dict fields, statistics;
  for (const auto& [name, value] : answer.statistics) statistics[to_python(name)] = value;
  fields["status"] = to_string(answer.status);
  fields["statistics"] = statistics;
  fields["notes"] = list_of(answer.notes);
  return fields;
}

}  // namespace

nb::object to_python(const std::string& text) {
  PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace");
  if (decoded == nullptr) throw nb::python_error();
  return nb::steal(decoded);
}

nb::object to_python(const Members& members) { return list_of(members); }

nb::dict fields_of(const Result& result) {
  nb::dict fields = common_fields(result);
  fields["complete"] = result.complete;
  fields["bounds"] = result.integer_objective ? to_python(*result.integer_objective)
                     : result.objective       ? to_python(*result.objective)
                                              : nb::none();
  fields["broken"] = list_of(result.broken);
  fields["duals"] = list_of(result.duals);
  fields["reduced_costs"] = list_of(result.reduced_costs);
  return fields;
}

nb::dict fields_of(const Explanation& explanation) {
  nb::dict fields = common_fields(explanation);
  fields["conflict"] = list_of(explanation.conflict);
  fields["minimal"] = explanation.minimal;
  fields["reasons"] = list_of(explanation.reasons);
  return fields;
}

nb::dict fields_of(const Count& count) {
  nb::dict fields = common_fields(count);
  fields["complete"] = count.complete;
  fields["count"] = count.count;
  return fields;
}

void bind_answers(nb::module_& module) {
  bind_entries<Value>(module, "Values");
  bind_entries<Domain>(module, "Domains");
  nb::class_<Found>(module, "Solution")
      .def("proof", [](const Found& self) { return to_string(self.solution.proof); })
      .def("verified",
           [](const Found& self) { return self.solution.verified ? to_python(*self.solution.verified) : nb::none(); })
      .def(
          "entries", [](const Found& self, bool shown) { return shown ? &self.solution.shown : &self.solution.values; },
          nb::rv_policy::reference_internal)
      .def("of", [](const Found& self, const Term& term) {
        self.owner->check_owns(term);
        if (term.name() != nullptr) return entry_of(self.solution.values[*term.name()]);
        return entry_of(self.owner->model.evaluate(term.expr(), self.solution));
      });
  nb::class_<Narrowed>(module, "Narrowing")
      .def("fields", [](const Narrowed& self) { return common_fields(self.narrowing); })
      .def(
          "entries",
          [](const Narrowed& self, bool shown) { return shown ? &self.narrowing.shown : &self.narrowing.domains; },
          nb::rv_policy::reference_internal)
      .def("of", [](const Narrowed& self, const Term& term) {
        self.owner->check_owns(term);
        if (term.name() == nullptr) throw InputError("only a variable has a domain");
        return entry_of(self.narrowing.domains[*term.name()]);
      });
}

}  // namespace subdef::python
