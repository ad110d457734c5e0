#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "model/run.hpp"
#include "model/source.hpp"

namespace subdef::formats::csv {

struct Column {
  enum class Content { text, integer, real, boolean };

  std::string name;
  Content content;
};

struct Cell {
  std::string text;      ///< a number as `-1234.5e-2`, a Boolean as `true` or `false`, or trimmed text
  std::uint32_t offset;  ///< in its file
};

/// Reads the wanted columns, row after row, from a source that a spreadsheet or a person saved. The header is the first
/// row that names them all. `decimal_mark` is '.' or ',', or 0 to infer it from the numbers. Throws InputError.
std::vector<Cell> read_table(const model::Sources& sources, std::uint32_t file, const std::vector<Column>& columns,
                             char decimal_mark, const model::Stop& stop);

}  // namespace subdef::formats::csv
