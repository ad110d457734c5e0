#pragma once

#include <string_view>

namespace subdef::formats {

/// "windows-1251" or "windows-1252" if the bytes clearly read as one of them, and otherwise empty.
std::string_view detect_code_page(std::string_view bytes);

}  // namespace subdef::formats
