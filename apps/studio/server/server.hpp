#pragma once

#include <optional>
#include <string>

namespace subdef::studio {

/// Prints the address and serves until the program is ended. Port 0 is any free one.
void serve(const std::string& folder, std::optional<int> port, bool open_browser);

}  // namespace subdef::studio
