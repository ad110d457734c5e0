#pragma once

#include <filesystem>

#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

namespace subdef::cli {

/// The file of the running program, with links followed.
inline std::filesystem::path own_path() {
#ifdef __APPLE__
  char path[4096];
  std::uint32_t size = sizeof path;
  _NSGetExecutablePath(path, &size);
  return std::filesystem::canonical(path);
#else
  return std::filesystem::read_symlink("/proc/self/exe");
#endif
}

}  // namespace subdef::cli
