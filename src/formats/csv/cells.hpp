#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace subdef::formats::csv {

/// A number as people format it, with grouped digits, a currency or a per cent sign, rewritten as `-1234.5e-2`.
/// Nothing if it is no number under this decimal mark.
std::optional<std::string> plain_number(std::string_view cell, char decimal_mark);

std::optional<bool> plain_boolean(std::string_view cell);

/// Text without the guard that keeps a spreadsheet from reading it as a formula or a number.
std::string plain_text(std::string cell);

/// A header in lower case, without spaces or punctuation: `Unit Price` and `unit_price` are the same.
std::string header_key(std::string_view header);

/// `Mass` for `Mass (kg)`, `Mass [kg]` and `Mass, kg`.
std::string_view without_unit(std::string_view header);

}  // namespace subdef::formats::csv
