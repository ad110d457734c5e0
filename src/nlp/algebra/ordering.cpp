#include "nlp/algebra/ordering.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

namespace subdef::nlp {
namespace {

/// An eliminated index is an element: it stands for the clique of its neighbours, until a later one absorbs it.
class MinimumDegree {
 public:
  MinimumDegree(int size, std::span<const Cell> cells)
      : size_(size), nodes_(size), heads_(size + 1, -1), remaining_(size) {
    link(cells);
    // A dense row would make every step slow, and belongs at the end anyway.
    const auto dense = static_cast<int>(16 + 10 * std::sqrt(size));
    for (int i = size; i-- > 0;) {
      nodes_[i].degree = nodes_[i].count;
      if (nodes_[i].count > dense) {
        nodes_[i].role = Role::gone;
        last_.push_back(i);
        --remaining_;
      } else {
        enqueue(i);
      }
    }
  }

  std::vector<int> run() {
    order_.reserve(size_);
    while (remaining_ > 0) {
      while (heads_[least_] < 0) ++least_;
      eliminate(heads_[least_]);
    }
    order_.insert(order_.end(), last_.begin(), last_.end());
    return std::move(order_);
  }

 private:
  enum class Role : std::uint8_t { variable, element, gone };
  struct Node {
    std::size_t first = 0;  ///< in `lists_`: a variable's neighbours and elements, or an element's variables
    int count = 0;
    int degree = 0;  ///< of an element: its variables outside the newest element
    int mark = -1, previous = -1, next = -1;
    Role role = Role::variable;
  };

  void link(std::span<const Cell> cells) {
    std::vector<std::size_t> ends(size_ + 1);
    for (const auto [i, j] : cells) {
      if (i != j) ++ends[i + 1], ++ends[j + 1];
    }
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    lists_.resize(ends.back());
    for (int i = 0; i < size_; ++i) nodes_[i].first = ends[i];
    for (const auto [i, j] : cells) {
      if (i != j) lists_[ends[i]++] = j, lists_[ends[j]++] = i;
    }
    for (int i = 0; i < size_; ++i) {
      Node& node = nodes_[i];
      for (std::size_t at = node.first; at < ends[i]; ++at) {
        if (std::exchange(nodes_[lists_[at]].mark, size_ + i) != size_ + i)
          lists_[node.first + node.count++] = lists_[at];
      }
    }
  }

  std::span<int> list(int i) { return {lists_.data() + nodes_[i].first, static_cast<std::size_t>(nodes_[i].count)}; }

  void enqueue(int i) {
    Node& node = nodes_[i];
    node.previous = -1;
    node.next = std::exchange(heads_[node.degree], i);
    if (node.next >= 0) nodes_[node.next].previous = i;
    least_ = std::min(least_, node.degree);
  }

  void dequeue(int i) {
    const Node& node = nodes_[i];
    (node.previous < 0 ? heads_[node.degree] : nodes_[node.previous].next) = node.next;
    if (node.next >= 0) nodes_[node.next].previous = node.previous;
  }

  void retire(int i, Role role) {
    nodes_[i].role = role;
    order_.push_back(i);
    --remaining_;
  }

  void gather_clique(int pivot) {
    clique_.clear();
    const auto take = [&](int i) {
      if (nodes_[i].role != Role::variable || std::exchange(nodes_[i].mark, pivot) == pivot) return;
      dequeue(i);
      clique_.push_back(i);
    };
    for (const int i : list(pivot)) {
      take(i);
      if (nodes_[i].role != Role::element) continue;
      for (const int member : list(i)) take(member);
      nodes_[i].role = Role::gone;
    }
  }

  /// Drops what the new element covers, which makes room for it. Returns a bound on the neighbours outside it.
  int prune(int i, int pivot) {
    int kept = 0, outside = 0;
    const std::span<int> entries = list(i);
    for (const int j : entries) {
      Node& other = nodes_[j];
      if (other.role == Role::element && other.degree == 0) other.role = Role::gone;
      if (j == pivot || other.role == Role::gone || (other.role == Role::variable && other.mark == pivot)) continue;
      outside += other.role == Role::element ? other.degree : 1;
      entries[kept++] = j;
    }
    entries[kept] = pivot;
    nodes_[i].count = kept + 1;
    return outside;
  }

  void eliminate(int pivot) {
    dequeue(pivot);
    retire(pivot, Role::gone);
    gather_clique(pivot);
    for (const int i : clique_) {
      for (const int j : list(i)) {
        Node& element = nodes_[j];
        if (element.role != Role::element) continue;
        if (std::exchange(element.mark, pivot) != pivot) element.degree = element.count;
        --element.degree;
      }
    }
    std::erase_if(clique_, [&](int i) {
      if ((nodes_[i].degree = prune(i, pivot)) == 0) retire(i, Role::gone);
      return nodes_[i].degree == 0;
    });
    Node& element = nodes_[pivot];
    element.role = Role::element;
    element.first = lists_.size();
    element.count = static_cast<int>(clique_.size());
    lists_.insert(lists_.end(), clique_.begin(), clique_.end());
    for (const int i : clique_) {
      nodes_[i].degree = std::min(nodes_[i].degree + element.count - 1, remaining_ - 1);
      enqueue(i);
    }
  }

  int size_;
  std::vector<Node> nodes_;
  std::vector<int> heads_;  ///< by degree
  std::vector<int> lists_, clique_, order_, last_;
  int remaining_, least_ = 0;
};

}  // namespace

std::vector<int> fill_reducing_order(int size, std::span<const Cell> cells) { return MinimumDegree(size, cells).run(); }

}  // namespace subdef::nlp
