// Assign the variables one at a time. What can follow depends only on the front, those assigned that share a relation
// with one that is not, so partial solutions with the same front are one node. This is elimination along a path.
// (R. Seidel, "A new method for solving constraint satisfaction problems".)
#include "structure/tables/invasion.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "structure/graph/orders.hpp"

namespace subdef::structure {
namespace {

struct Path {
  Vertices order;
  Vertices last_needed;                          // by variable: the step after which it leaves the front
  std::vector<std::vector<std::size_t>> checks;  // by step
  double difficulty = 0;                         // the greatest logarithm of a front's tuples
};

/// Under an objective, even solutions that differ only in auxiliaries may differ in worth.
bool needs_one_witness(const TableForm& form, Vertex v) {
  return form.model().variables[v].auxiliary && !form.model().objective;
}

Path along(const TableForm& form, Vertices order) {
  std::stable_partition(order.begin(), order.end(), [&](Vertex v) { return !needs_one_witness(form, v); });
  Vertices step(order.size());
  for (Vertex i = 0; i < order.size(); ++i) step[order[i]] = i;
  Path path{std::move(order), step, std::vector<std::vector<std::size_t>>(step.size())};
  for (std::size_t i = 0; i < form.scopes().size(); ++i) {
    Vertex last = 0;
    for (const Vertex v : form.scopes()[i]) last = std::max(last, step[v]);
    for (const Vertex v : form.scopes()[i]) path.last_needed[v] = std::max(path.last_needed[v], last);
    if (!form.scopes()[i].empty()) path.checks[last].push_back(i);
  }
  std::vector<std::int64_t> growth(step.size());
  for (const Vertex v : path.order) {
    const std::int64_t bits = std::llround(1024 * std::log2(form.size(v)));
    growth[step[v]] += bits;
    growth[path.last_needed[v]] -= bits;
  }
  std::partial_sum(growth.begin(), growth.end(), growth.begin());
  if (!growth.empty()) path.difficulty = static_cast<double>(*std::max_element(growth.begin(), growth.end()));
  return path;
}

Path choose_path(const TableForm& form) {
  Vertices declared(form.variables());
  std::iota(declared.begin(), declared.end(), 0);
  Path best = along(form, declared);
  if (const auto graph = primal_graph(form.variables(), form.scopes(), 64 * form.variables())) {
    for (const Vertices& order : {narrow_front_order(*graph), max_cardinality_order(*graph)}) {
      if (Path path = along(form, order); path.difficulty < best.difficulty) best = std::move(path);
    }
  }
  return best;
}

}  // namespace

std::optional<SolutionGraph> SolutionGraph::invade(TableForm& form, double budget, const model::Stop& stop) {
  SolutionGraph graph;
  if (form.is_refuted()) {
    graph.layers_.emplace_back().paths = {0};
    return graph;
  }
  const Path path = choose_path(form);
  Vertices front;
  std::vector<Assignment> tuples(1);
  Assignment assignment(form.variables());
  for (Vertex step = 0; step < path.order.size(); ++step) {
    Layer& layer = graph.layers_.emplace_back();
    const Vertex v = layer.variable = path.order[step];
    Vertices next_front = front;
    next_front.push_back(v);
    std::erase_if(next_front, [&](Vertex other) { return path.last_needed[other] == step; });
    std::map<Assignment, std::uint32_t> nodes;
    for (const Assignment& tuple : tuples) {
      if (stop.requested()) throw model::Interrupted{};
      for (std::size_t i = 0; i < front.size(); ++i) assignment[front[i]] = tuple[i];
      for (assignment[v] = 0; assignment[v] < form.size(v); ++assignment[v]) {
        const auto allows = [&](std::size_t relation) { return form.allows(relation, assignment); };
        if (!std::all_of(path.checks[step].begin(), path.checks[step].end(), allows)) continue;
        Assignment target;
        for (const Vertex other : next_front) target.push_back(assignment[other]);
        layer.edges.push_back({assignment[v], nodes.try_emplace(std::move(target), nodes.size()).first->second});
      }
      layer.first_edge.push_back(layer.edges.size());
      const std::size_t tuple_entries = nodes.size() * (2 + next_front.size() / 8);
      if (static_cast<double>(graph.edges_ + layer.edges.size() + tuple_entries) > budget) return std::nullopt;
    }
    graph.edges_ += layer.edges.size();
    graph.front_ = std::max(graph.front_, next_front.size());
    front = std::move(next_front);
    tuples.assign(nodes.size(), {});
    for (const auto& [tuple, node] : nodes) tuples[node] = tuple;
  }
  graph.count_paths(form);
  return graph;
}

void SolutionGraph::count_paths(const TableForm& form) {
  layers_.emplace_back().paths = {1};
  for (std::size_t step = layers_.size() - 1; step-- > 0;) {
    Layer& layer = layers_[step];
    layer.paths.resize(layer.first_edge.size() - 1);
    for (std::size_t node = 0; node < layer.paths.size(); ++node) {
      for (std::size_t e = layer.first_edge[node]; e < layer.first_edge[node + 1]; ++e) {
        layer.paths[node] += layers_[step + 1].paths[layer.edges[e].target];
      }
      // Auxiliaries come last, and one way to finish is enough.
      if (needs_one_witness(form, layer.variable)) layer.paths[node] = sgn(layer.paths[node]);
    }
  }
}

Assignment SolutionGraph::solution(mpz_class number) const {
  Assignment assignment(layers_.size() - 1);
  std::size_t node = 0;
  for (std::size_t step = 0; step + 1 < layers_.size(); ++step) {
    const Edge* edge = &layers_[step].edges[layers_[step].first_edge[node]];
    const std::vector<mpz_class>& paths = layers_[step + 1].paths;
    for (; number >= paths[edge->target]; ++edge) number -= paths[edge->target];
    assignment[layers_[step].variable] = edge->value;
    node = edge->target;
  }
  return assignment;
}

}  // namespace subdef::structure
