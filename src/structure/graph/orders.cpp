#include "structure/graph/orders.hpp"

#include <algorithm>
#include <iterator>
#include <set>
#include <tuple>

namespace subdef::structure {
namespace {

template <class Visit>
void for_each_common(const Vertices& a, const Vertices& b, Visit visit) {
  if (a.size() > b.size()) return for_each_common(b, a, visit);
  auto at = b.begin();
  const bool lopsided = 16 * a.size() < b.size();
  for (const Vertex v : a) {
    at = lopsided ? std::lower_bound(at, b.end(), v) : std::find_if(at, b.end(), [&](Vertex w) { return w >= v; });
    if (at != b.end() && *at == v) visit(v);
  }
}

/// Keeps each vertex's fill, the number of pairs of its neighbours with no edge, up to date as edges come and go.
class MinFill {
 public:
  MinFill(Graph graph, const std::vector<bool>& first, const model::Stop& stop)
      : graph_(std::move(graph)), first_(first), stop_(stop), fill_(graph_.size()), keys_(graph_.size()) {
    for (Vertex v = 0; v < graph_.size(); ++v) {
      if (stop_.requested()) throw model::Interrupted{};
      fill_[v] += std::ssize(graph_[v]) * (std::ssize(graph_[v]) - 1) / 2;
      for (const Vertex other : graph_[v]) {
        if (other > v) for_each_common(graph_[v], graph_[other], [&](Vertex third) { --fill_[third]; });
      }
    }
    for (Vertex v = 0; v < graph_.size(); ++v) queue_.insert(keys_[v] = key(v));
  }

  std::optional<Vertices> run(std::size_t most_width) {
    Vertices order;
    while (!queue_.empty()) {
      if (stop_.requested()) throw model::Interrupted{};
      const Vertex v = std::get<Vertex>(queue_.extract(queue_.begin()).value());
      if (graph_[v].size() > most_width) return std::nullopt;
      order.push_back(v);
      eliminate(v);
    }
    return order;
  }

 private:
  using Key = std::tuple<bool, std::int64_t, std::size_t, Vertex>;

  Key key(Vertex v) const { return {first_.empty() || !first_[v], fill_[v], graph_[v].size(), v}; }

  void add_edge(Vertex a, Vertex b) {
    std::int64_t common = 0;
    for_each_common(graph_[a], graph_[b], [&](Vertex third) {
      --fill_[third];
      touched_.push_back(third);
      ++common;
    });
    for (const auto& [from, to] : {std::pair(a, b), std::pair(b, a)}) {
      fill_[from] += std::ssize(graph_[from]) - common;
      graph_[from].insert(std::lower_bound(graph_[from].begin(), graph_[from].end(), to), to);
    }
  }

  void eliminate(Vertex v) {
    const Vertices around = graph_[v];
    for (std::size_t i = 0; i < around.size() && fill_[v] > 0; ++i) {
      if (stop_.requested()) throw model::Interrupted{};
      touched_.clear();
      for (std::size_t j = 0; j < i; ++j) {
        if (!std::binary_search(graph_[around[i]].begin(), graph_[around[i]].end(), around[j]))
          add_edge(around[i], around[j]);
      }
      for (const Vertex other : touched_) {
        if (other != v) requeue(other);
      }
    }
    for (const Vertex other : around) {
      fill_[other] -= std::ssize(graph_[other]) - std::ssize(around);
      graph_[other].erase(std::lower_bound(graph_[other].begin(), graph_[other].end(), v));
      requeue(other);
    }
  }

  void requeue(Vertex v) {
    if (keys_[v] == key(v)) return;
    queue_.erase(keys_[v]);
    queue_.insert(keys_[v] = key(v));
  }

  Graph graph_;
  const std::vector<bool>& first_;
  const model::Stop& stop_;
  std::vector<std::int64_t> fill_;
  std::vector<Key> keys_;
  std::set<Key> queue_;
  Vertices touched_;
};

/// Always takes the vertex with the least score; taking one lowers the scores of its neighbours by `step`.
Vertices greedy_order(const Graph& graph, std::vector<std::int64_t> score, std::int64_t step, const model::Stop& stop) {
  std::set<std::tuple<bool, std::int64_t, Vertex>> queue;  // those next to a taken vertex come first
  std::vector<bool> remote(graph.size(), true);
  for (Vertex v = 0; v < graph.size(); ++v) queue.emplace(true, score[v], v);
  Vertices order;
  while (!queue.empty()) {
    if (stop.requested()) throw model::Interrupted{};
    order.push_back(std::get<Vertex>(queue.extract(queue.begin()).value()));
    for (const Vertex other : graph[order.back()]) {
      if (queue.erase({remote[other], score[other], other}) == 0) continue;
      remote[other] = false;
      queue.emplace(false, score[other] -= step, other);
    }
  }
  return order;
}

}  // namespace

std::optional<Vertices> min_fill_order(Graph graph, const model::Stop& stop, std::size_t most_width,
                                       const std::vector<bool>& first) {
  if (!graph.empty() && count_edges(graph) / graph.size() > most_width) return std::nullopt;
  return MinFill(std::move(graph), first, stop).run(most_width);
}

Vertices max_cardinality_order(const Graph& graph, const model::Stop& stop) {
  const Vertices visits = greedy_order(graph, std::vector<std::int64_t>(graph.size()), 1, stop);
  return {visits.rbegin(), visits.rend()};
}

Vertices narrow_front_order(const Graph& graph, const model::Stop& stop) {
  std::vector<std::int64_t> edges_opened;  // less those that taking the vertex would close
  for (const Vertices& neighbours : graph) edges_opened.push_back(std::ssize(neighbours));
  return greedy_order(graph, std::move(edges_opened), 2, stop);
}

std::size_t TreeDecomposition::width() const {
  std::size_t most = 0;
  for (const Vertices& separator : separators) most = std::max(most, separator.size());
  return most;
}

std::vector<bool> TreeDecomposition::maximal_bags() const {
  std::vector<bool> maximal(parent.size(), true);
  for (const Vertex v : order) {
    if (parent[v] != kRoot && separators[v].size() > separators[parent[v]].size()) maximal[parent[v]] = false;
  }
  return maximal;
}

std::optional<TreeDecomposition> decompose_along(const Graph& graph, Vertices order, const model::Stop& stop,
                                                 std::size_t most_width) {
  TreeDecomposition tree{std::move(order), Graph(graph.size()), Vertices(graph.size(), TreeDecomposition::kRoot)};
  Vertices turn(graph.size());  // 0 for a deleted vertex
  for (Vertex i = 0; i < tree.order.size(); ++i) turn[tree.order[i]] = i + 1;
  for (const Vertex v : tree.order) {
    if (stop.requested()) throw model::Interrupted{};
    Vertices& separator = tree.separators[v];  // holds its children's so far
    separator.insert(separator.end(), graph[v].begin(), graph[v].end());
    std::erase_if(separator, [&](Vertex other) { return turn[other] <= turn[v]; });
    std::sort(separator.begin(), separator.end());
    separator.erase(std::unique(separator.begin(), separator.end()), separator.end());
    if (separator.size() > most_width) return std::nullopt;
    if (separator.empty()) continue;
    tree.parent[v] =
        *std::min_element(separator.begin(), separator.end(), [&](Vertex a, Vertex b) { return turn[a] < turn[b]; });
    Vertices& above = tree.separators[tree.parent[v]];
    above.insert(above.end(), separator.begin(), separator.end());
  }
  return tree;
}

}  // namespace subdef::structure
