// The compiled part of the Python package. It is private: what users see is in ../subdef.
// Nothing here keeps a Python object or lets go of the GIL, so the GIL is the lock of every model that Python builds.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <string_view>

namespace subdef::python {

namespace nb = nanobind;

void bind_terms(nb::module_& module);
void bind_functions(nb::module_& module);
void bind_models(nb::module_& module);
void bind_answers(nb::module_& module);
void bind_jobs(nb::module_& module);
void bind_questions(nb::module_& module);
void bind_flow(nb::module_& module);

}  // namespace subdef::python
