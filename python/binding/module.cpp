#include "binding.hpp"
#include "subdef/model.hpp"

NB_MODULE(_core, module) {
  using namespace subdef::python;
  nb::set_leak_warnings(false);  // daemon threads and other libraries may hold objects until the very end
  const nb::object error = nb::exception<subdef::InputError>(module, "InputError", PyExc_ValueError);
  error.attr("__module__") = "subdef";
  error.attr("__doc__") =
      "A fault in a model or its data. The message has the file, line and column, where there are any.";
  module.attr("version") = subdef::version();
  bind_terms(module);
  bind_functions(module);
  bind_models(module);
  bind_answers(module);
  bind_jobs(module);
  bind_questions(module);
  bind_flow(module);
}
