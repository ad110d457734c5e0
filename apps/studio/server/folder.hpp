#pragma once

#include <mutex>
#include <stdexcept>
#include <string>
#include <vector>

#include "studio/descriptor.hpp"

namespace subdef::studio {

/// A request that is turned down, with its HTTP status.
struct Refusal : std::runtime_error {
  Refusal(int code, const std::string& reason) : std::runtime_error(reason), status(code) {}

  int status;
};

/// The models and data in the current folder. Paths are walked one name at a time and no link is followed, so nothing
/// outside can be reached, even if the folder changes meanwhile. Hidden files and other kinds of file do not count.
class Folder {
 public:
  static constexpr std::size_t kLargestFile = 4 << 20;

  struct File {
    std::string content;
    std::string version;
  };

  std::vector<std::string> list() const;
  File read(const std::string& path) const;
  /// Replaces the file at once, if it still has this version; the empty version asks for a new file. Gives the new one.
  std::string save(const std::string& path, const std::string& content, const std::string& version);

 private:
  std::mutex saving_;
};

}  // namespace subdef::studio
