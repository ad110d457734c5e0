#include "language/syntax/text_pool.hpp"

#include <algorithm>
#include <utility>

namespace subdef::language {

std::uint32_t TextPool::intern(std::string_view text) {
  if (2 * texts_.size() >= slots_.size()) grow();
  const auto hash = static_cast<std::uint32_t>(std::hash<std::string_view>()(text));
  for (std::size_t at = hash;; ++at) {
    Slot& slot = slots_[at & (slots_.size() - 1)];
    if (slot.number == kFree) {
      texts_.emplace_back(text);
      slot = {hash, static_cast<std::uint32_t>(texts_.size() - 1)};
    }
    if (slot.hash == hash && texts_[slot.number] == text) return slot.number;
  }
}

void TextPool::grow() {
  constexpr std::size_t kFewestSlots = 256;
  const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(std::max(kFewestSlots, 2 * slots_.size())));
  for (const Slot slot : old) {
    if (slot.number == kFree) continue;
    std::size_t at = slot.hash;
    while (slots_[at & (slots_.size() - 1)].number != kFree) ++at;
    slots_[at & (slots_.size() - 1)] = slot;
  }
}

}  // namespace subdef::language
