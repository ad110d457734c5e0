#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "language/syntax/diagnostics.hpp"
#include "subdef/options.hpp"

namespace subdef::language {

struct FoundFile {
  std::string path;       ///< as messages show it
  std::string real_path;  ///< with every link resolved
};

/// Finds the file that an import or a table names: beside `from`, then in the import folders.
/// Reports an error at `position` and throws Abandoned if it is missing, or outside LoadOptions::confine_to.
FoundFile find_file(const std::string& name, const std::string& from, const LoadOptions& options,
                    model::Position position, Diagnostics& diagnostics);

/// What identifies a file however it is named.
std::string real_path_of(const std::string& path);

struct StandardModule {
  std::string_view name;
  std::string_view text;
};

/// The files of language/library, which the build turns into a source file.
std::vector<StandardModule> standard_library();

}  // namespace subdef::language
