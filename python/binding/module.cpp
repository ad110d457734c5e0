#include "answers.hpp"

namespace {

/// Python's traceback already says that it is an error.
void raise_input_error(const std::exception_ptr& thrown, void* type) {
  try {
    std::rethrow_exception(thrown);
  } catch (const subdef::InputError& error) {
    constexpr std::string_view kHeading = "error: ";
    std::string message = error.what();
    if (message.starts_with(kHeading)) message.erase(0, kHeading.size());
    PyErr_SetObject(static_cast<PyObject*>(type), subdef::python::to_python(message).ptr());
  }
}

}  // namespace

NB_MODULE(_core, module) {
  using namespace subdef::python;
  nb::set_leak_warnings(false);  // daemon threads and other libraries may hold objects until the very end
  const nb::object error = nb::exception<subdef::InputError>(module, "InputError", PyExc_ValueError);
  nb::register_exception_translator(&raise_input_error, error.ptr());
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
