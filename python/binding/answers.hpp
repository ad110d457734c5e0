// The library's answers as plain Python data. Long lists of values stay as they are until they are read.
#pragma once

#include "subdef/open_model.hpp"
#include "subdef/structure.hpp"
#include "term.hpp"

namespace subdef::python {

/// A solution, and the model whose expressions have a value in it.
struct Found {
  std::shared_ptr<Owner> owner;
  Solution solution;
};

struct Narrowed {
  std::shared_ptr<Owner> owner;
  Narrowing narrowing;
};

/// Bytes that are not UTF-8 are replaced.
nb::object to_python(const std::string& text);
nb::object to_python(const Members& members);

/// These give a dict of the fields, but for the solutions and domains.
nb::dict fields_of(const Result& result);
nb::dict fields_of(const Explanation& explanation);
nb::dict fields_of(const Count& count);

}  // namespace subdef::python
