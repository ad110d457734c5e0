#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <memory>
#include <stdexcept>
#include <utility>
#include <vector>

namespace subdef::flow::detail {

using Index = std::uint32_t;
inline constexpr Index kNone = ~Index{0};

/// Runs of items in one array. A released run serves the next request of its length.
template <class T>
class Pool {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Pool() = default;
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;
  ~Pool() { std::free(items_); }

  Index allocate(std::size_t length) {
    if (auto found = released_.find(length); found != released_.end() && !found->second.empty()) {
      const Index first = found->second.back();
      found->second.pop_back();
      return first;
    }
    if (size_ + length >= kNone) throw std::length_error("the property model is too large");
    if (size_ + length > capacity_) grow(std::max(size_ + length, 2 * capacity_));
    std::uninitialized_value_construct_n(items_ + size_, length);
    return std::exchange(size_, static_cast<Index>(size_ + length));
  }
  void release(Index first, std::size_t length) { released_[length].push_back(first); }

  Index size() const { return size_; }
  T& operator[](Index index) { return items_[index]; }
  const T& operator[](Index index) const { return items_[index]; }

 private:
  // Unlike a vector, realloc grows a large array without copying it.
  void grow(std::size_t capacity) {
    void* grown = std::realloc(items_, capacity * sizeof(T));
    if (grown == nullptr) throw std::bad_alloc();
    items_ = static_cast<T*>(grown);
    capacity_ = capacity;
  }

  T* items_ = nullptr;
  Index size_ = 0;
  std::size_t capacity_ = 0;
  std::map<std::size_t, std::vector<Index>> released_;
};

}  // namespace subdef::flow::detail
