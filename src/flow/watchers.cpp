#include "watchers.hpp"

#include <algorithm>
#include <exception>

namespace subdef::flow::detail {

std::uint64_t Watchers::add(Index variable, Callback callback) {
  lists_[variable][++added_] = std::make_shared<const Callback>(std::move(callback));
  return added_;
}

void Watchers::cancel(Index variable, std::uint64_t serial) {
  if (const auto found = lists_.find(variable); found != lists_.end()) found->second.erase(serial);
}

void Watchers::notify(const Graph& graph, std::vector<OldValue>& old_values) {
  std::erase_if(old_values, [&](const OldValue& old) { return !graph.variables[old.variable].watched; });
  if (old_values.empty()) return;
  std::stable_sort(old_values.begin(), old_values.end(),
                   [](const OldValue& a, const OldValue& b) { return a.variable < b.variable; });
  const std::uint64_t newest = added_;
  std::exception_ptr failure;
  Index previous = kNone;
  for (const auto& [variable, before] : old_values) {
    if (std::exchange(previous, variable) == variable) continue;
    const List& list = lists_[variable];
    for (auto next = list.begin(); next != list.end() && next->first <= newest;) {
      const auto [serial, callback] = *next;
      try {
        (*callback)(before.cell(), graph.values[variable]);
      } catch (...) {
        if (!failure) failure = std::current_exception();
      }
      next = list.upper_bound(serial);
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace subdef::flow::detail
