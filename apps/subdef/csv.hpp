#pragma once

#include <string>
#include <vector>

#include "subdef/result.hpp"

namespace subdef::cli {

/// A row for each solution. A real takes two columns, and text stays text in a spreadsheet.
std::string csv(const std::vector<Solution>& solutions);

}  // namespace subdef::cli
