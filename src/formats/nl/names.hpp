#pragma once

#include <string>
#include <vector>

#include "formats/nl/header.hpp"
#include "formats/nl/reader.hpp"

namespace subdef::formats::nl {

struct Labels {
  std::vector<std::string> variables;
  std::vector<std::string> rows;  ///< the algebraic ones, the logical ones, and then the objectives
};

/// The names in the files, or else AMPL's own: `_svar[1]`, `_scon[1]`. A file that does not fit gets a warning.
Labels labels_of(const Header& header, const NlNames& names, model::Model& model);

}  // namespace subdef::formats::nl
