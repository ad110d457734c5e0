#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "formats/csv/table.hpp"

namespace subdef::formats::csv {

/// Hands over each row with its cells trimmed, until `take` returns false.
/// Gives the offset of a row whose quote is never closed, if there is one.
std::optional<std::uint32_t> split_rows(std::string_view text, char delimiter,
                                        const std::function<bool(std::vector<Cell>&)>& take);

}  // namespace subdef::formats::csv
