#pragma once

#include <string_view>
#include <vector>

namespace subdef::studio {

struct Asset {
  std::string_view name, type, content;
};

/// The page's files, which the build bundles into the program.
std::vector<Asset> assets();

}  // namespace subdef::studio
