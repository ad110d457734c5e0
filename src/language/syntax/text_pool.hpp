#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace subdef::language {

/// Numbers distinct texts from 0, in the order that they first come. A text stays where it is.
class TextPool {
 public:
  std::uint32_t intern(std::string_view text);
  const std::string& operator[](std::size_t number) const { return texts_[number]; }
  std::size_t size() const { return texts_.size(); }

 private:
  static constexpr std::uint32_t kFree = ~0U;

  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t number = kFree;
  };

  void grow();

  std::deque<std::string> texts_;
  std::vector<Slot> slots_;
};

}  // namespace subdef::language
