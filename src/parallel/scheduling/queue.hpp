#pragma once

#include <limits>
#include <map>
#include <tuple>

#include "parallel/messages.hpp"

namespace subdef::parallel {

/// The subproblems that wait at one rank. The least bound goes first. Among equals, a rank's own workers go depth
/// first, which keeps the queue short, and other ranks get the shallowest, which promises the most work.
class Queue {
 public:
  bool empty() const { return waiting_.empty(); }
  std::size_t size() const { return waiting_.size(); }
  double greatest_bound() const { return waiting_.rbegin()->second.bound; }

  void push(Subproblem subproblem) {
    const Key key{subproblem.bound, -std::int64_t{subproblem.depth}, --age_};
    waiting_.emplace(key, std::move(subproblem));
  }
  Subproblem pop_deepest() { return pop(waiting_.begin()); }
  Subproblem pop_shallowest() {
    constexpr std::int64_t kLast = std::numeric_limits<std::int64_t>::max();
    return pop(--waiting_.upper_bound({waiting_.begin()->second.bound, kLast, kLast}));
  }
  Subproblem pop_greatest() { return pop(--waiting_.end()); }

 private:
  using Key = std::tuple<double, std::int64_t, std::int64_t>;

  Subproblem pop(std::map<Key, Subproblem>::iterator place) { return std::move(waiting_.extract(place).mapped()); }

  std::map<Key, Subproblem> waiting_;
  std::int64_t age_ = 0;
};

}  // namespace subdef::parallel
