#include "downstream.hpp"

namespace subdef::flow::detail {

bool Downstream::sort(std::span<const Index> variables) {
  for (const Index c : reached_) waiting_[c] = 0;
  reached_.clear();
  order_.clear();
  waiting_.resize(graph_.constraints.size());

  const auto reach = [&](Index c) {
    if (waiting_[c] != 0) return;
    reached_.push_back(c);
    waiting_[c] = 1;
  };
  for (const Index v : variables) {
    if (const Index writer = graph_.variables[v].writer; writer != kNone) {
      reach(writer);
    } else {
      graph_.for_readers_of(v, reach);
    }
  }
  for (std::size_t i = 0; i < reached_.size(); ++i) {
    for (const Index v : graph_.written_by(reached_[i])) {
      graph_.for_readers_of(v, [&](Index reader) {
        reach(reader);
        ++waiting_[reader];
      });
    }
  }

  order_.reserve(reached_.size());
  for (const Index c : reached_) {
    if (waiting_[c] == 1) order_.push_back(c);
  }
  for (std::size_t i = 0; i < order_.size(); ++i) {
    for (const Index v : graph_.written_by(order_[i])) {
      graph_.for_readers_of(v, [&](Index reader) {
        if (--waiting_[reader] == 1) order_.push_back(reader);
      });
    }
  }
  return order_.size() == reached_.size();
}

}  // namespace subdef::flow::detail
