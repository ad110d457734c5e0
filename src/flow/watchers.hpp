#pragma once

#include <unordered_map>

#include "graph.hpp"

namespace subdef::flow::detail {

struct OldValue {
  Index variable;
  OwnedCell value;
};

/// The change callbacks. One may add or cancel others, or itself, while it runs.
class Watchers {
 public:
  using Callback = std::function<void(const Cell& before, const Cell& now)>;

  std::uint64_t add(Index variable, Callback callback);
  void cancel(Index variable, std::uint64_t serial);
  void forget(Index variable) { lists_.erase(variable); }

  /// Calls the callbacks of each variable with the first of its old values. If any throws, the others still run, and
  /// then the first exception is passed on.
  void notify(const Graph& graph, std::vector<OldValue>& old_values);

 private:
  using List = std::map<std::uint64_t, std::shared_ptr<const Callback>>;

  std::unordered_map<Index, List> lists_;
  std::uint64_t added_ = 0;
};

}  // namespace subdef::flow::detail
