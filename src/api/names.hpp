#pragma once

#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace subdef::detail {

/// The names of a model's outputs. The index is built at the first look-up, which most runs never make.
class Names {
 public:
  void add(std::string name);
  const std::string& operator[](std::size_t index) const { return names_[index]; }
  const std::vector<std::string>& all() const { return names_; }

  std::optional<std::size_t> find(std::string_view name) const;
  /// Throws InputError with the nearest name.
  std::size_t index_of(std::string_view name) const;

 private:
  std::vector<std::string> names_;
  mutable std::mutex indexing_;
  mutable std::unordered_map<std::string, std::size_t> index_;
  mutable std::size_t indexed_ = 0;
};

}  // namespace subdef::detail
