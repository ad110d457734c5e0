#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "subdef/error.hpp"

namespace subdef::model {

/// A byte in a source file. Lines and columns are worked out only when someone asks.
struct Position {
  static constexpr std::uint32_t kNoFile = ~0U;

  std::uint32_t file = kNoFile;
  std::uint32_t offset = 0;
};

/// The texts that a model came from, as UTF-8.
class Sources {
 public:
  std::uint32_t add(std::string name, std::string text, bool is_built_in = false);
  std::size_t size() const { return files_.size(); }
  const std::string& name(std::uint32_t file) const { return files_[file]->name; }
  /// Stays valid while any copy of these sources lives, and is followed by a zero byte.
  std::string_view text(std::uint32_t file) const { return files_[file]->text; }
  bool is_built_in(std::uint32_t file) const { return files_[file]->is_built_in; }

  Diagnostic diagnose(Position position, std::string message) const;
  [[noreturn]] void fail(Position position, std::string message) const;  ///< throws InputError

 private:
  struct File {
    std::string name;
    std::string text;
    bool is_built_in;
  };
  std::vector<std::shared_ptr<const File>> files_;
};

/// The candidate that a misspelt name most likely meant, or nothing if none is near.
std::string nearest_name(std::string_view name, const std::vector<std::string>& candidates);

}  // namespace subdef::model
