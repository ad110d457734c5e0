#include "language/program/files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

namespace subdef::language {
namespace {

namespace fs = std::filesystem;

bool is_inside(const fs::path& file, const fs::path& folder) {
  const fs::path relative = file.lexically_relative(folder);
  return !relative.empty() && *relative.begin() != "..";
}

std::vector<std::string> names_in(const fs::path& folder) {
  constexpr std::size_t kMostListed = 2000;
  std::vector<std::string> names;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; entry != end && names.size() < kMostListed;
       entry.increment(error)) {
    names.push_back(entry->path().filename().string());
  }
  return names;
}

}  // namespace

std::string real_path_of(const std::string& path) {
  std::error_code error;
  const fs::path real = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? std::string() : real.string();
}

FoundFile find_file(const std::string& name, const std::string& from, const LoadOptions& options,
                    model::Position position, Diagnostics& diagnostics) {
  std::vector<fs::path> folders{fs::path(from).parent_path()};
  folders.insert(folders.end(), options.import_folders.begin(), options.import_folders.end());
  std::vector<std::string> neighbours;
  bool may_be_read = false;
  for (const fs::path& folder : folders) {
    const fs::path path = folder / name;
    const fs::path real = real_path_of(path.string());
    // Confinement comes first, so that no message tells which files exist outside.
    if (!options.confine_to.empty() && !is_inside(real, real_path_of(options.confine_to))) continue;
    may_be_read = true;
    std::error_code error;
    // Only a path that resolves in full has had all its links followed.
    if (fs::is_regular_file(path, error) && fs::canonical(path, error) == real) return {path.string(), real.string()};
    if (options.confine_to.empty() && neighbours.empty()) neighbours = names_in(real.parent_path());
  }
  if (!may_be_read) diagnostics.fail(position, fmt::format("'{}' lies outside the folder that may be read", name));
  diagnostics.fail(position, fmt::format("cannot find the file '{}'{}", name,
                                         suggest(fs::path(name).filename().string(), std::move(neighbours))));
}

}  // namespace subdef::language
