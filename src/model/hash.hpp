#pragma once

#include <cstdint>
#include <string_view>

namespace subdef::model {

/// Tells accidents apart, not forgeries. Journals keep its values, so it never changes.
class Hash {
 public:
  void add(std::uint64_t word) {
    state_ = (state_ ^ word) * 0xbf58476d1ce4e5b9ULL;
    state_ = (state_ ^ (state_ >> 31)) * 0x94d049bb133111ebULL;
    state_ ^= state_ >> 29;
  }
  void add_text(std::string_view text) {
    add(text.size());
    for (const unsigned char byte : text) add(byte);
  }
  std::int64_t value() const { return static_cast<std::int64_t>(state_); }

 private:
  std::uint64_t state_ = 0x9e3779b97f4a7c15ULL;
};

}  // namespace subdef::model
