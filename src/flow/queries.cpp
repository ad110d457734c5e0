#include "queries.hpp"

#include <algorithm>
#include <unordered_set>

namespace subdef::flow::detail {
namespace {

/// Whether no edit can take the variable from its writer.
bool is_pinned(const VariableNode& node) { return node.walkabout < kStrongestStay; }

}  // namespace

std::vector<Index> unsatisfied_constraints(const Graph& graph) {
  std::vector<Index> found;
  for (Index c = 0; c < graph.constraints.size(); ++c) {
    if (graph.is_unsatisfied(c)) found.push_back(c);
  }
  std::sort(found.begin(), found.end(),
            [&](Index a, Index b) { return graph.constraints[a].strength < graph.constraints[b].strength; });
  return found;
}

std::vector<Index> sources_of(const Graph& graph, Index variable) {
  std::vector<Index> found;
  std::vector<Index> open{variable};
  std::unordered_set<Index> seen{variable};
  while (!open.empty()) {
    const Index v = open.back();
    open.pop_back();
    const Index writer = graph.variables[v].writer;
    if (writer == kNone) {
      found.push_back(v);
      continue;
    }
    for (const Index input : graph.inputs(writer, graph.constraints[writer].chosen)) {
      if (seen.insert(input).second) open.push_back(input);
    }
  }
  std::sort(found.begin(), found.end(),
            [&](Index a, Index b) { return graph.variables[a].stay < graph.variables[b].stay; });
  return found;
}

std::vector<Index> irrelevant_data(const Graph& graph) {
  // Edits change which methods run, but never which constraints are satisfied.
  std::vector<bool> feeds_output(graph.variables.size());
  std::vector<Index> open;
  const auto reach = [&](Index v) {
    if (!feeds_output[v]) open.push_back(v);
    feeds_output[v] = true;
  };
  for (Index v = 0; v < graph.variables.size(); ++v) {
    if (graph.variables[v].alive && graph.variables[v].role == Role::output) reach(v);
  }
  while (!open.empty()) {
    const Index v = open.back();
    open.pop_back();
    graph.for_constraints_of(v, [&](Index c) {
      if (graph.constraints[c].chosen == kNone) return;
      if (is_pinned(graph.variables[v]) && graph.variables[v].writer != c) return;
      for (Index m = 0; m < graph.constraints[c].method_count; ++m) {
        const auto outputs = graph.outputs(c, m);
        if (std::find(outputs.begin(), outputs.end(), v) == outputs.end()) continue;
        for (const Index input : graph.inputs(c, m)) reach(input);
      }
    });
  }

  std::vector<Index> found;
  for (Index v = 0; v < graph.variables.size(); ++v) {
    const VariableNode& node = graph.variables[v];
    if (node.alive && node.role == Role::data && (!feeds_output[v] || is_pinned(node))) found.push_back(v);
  }
  return found;
}

}  // namespace subdef::flow::detail
