// The ten lines with which a .nl file starts.
#pragma once

#include <string>
#include <vector>

#include "formats/nl/input.hpp"

namespace subdef::formats::nl {

enum class Integrality : std::uint8_t { continuous, integer, binary };

struct Header {
  std::vector<std::int64_t> options;  ///< the modelling system's own, which it wants back with the answer
  std::string bound_tolerance;        ///< follows the options if the second is 3
  std::vector<Integrality> variables;
  std::size_t rows = 0, objectives = 0, logical_rows = 0, defined_variables = 0;
  std::size_t row_terms = 0, objective_terms = 0;  ///< the lines of all J segments, and of all G segments
};

/// Leaves the input at the first segment, in the form that the file has.
Header read_header(Input& input);

}  // namespace subdef::formats::nl
