#include "deltablue.hpp"

#include <algorithm>

namespace subdef::flow::detail {
namespace {

/// The easiest method that does not write `spared`. Outputs that the constraint holds already cost nothing.
Opening easiest_sparing(const Graph& graph, Index constraint, Index spared) {
  Opening easiest;
  for (Index m = 0; m < graph.constraints[constraint].method_count; ++m) {
    Strength price = kNoStrength;
    for (const Index v : graph.outputs(constraint, m)) {
      if (v == spared) price = 0;
      if (graph.variables[v].writer != constraint) price = std::min(price, graph.variables[v].walkabout);
    }
    if (price > easiest.price) easiest = {m, price};
  }
  return easiest;
}

}  // namespace

void update_walkabouts(Graph& graph, Index constraint) {
  for (const Index v : graph.written_by(constraint)) {
    graph.variables[v].walkabout =
        std::max(graph.constraints[constraint].strength, easiest_sparing(graph, constraint, v).price);
  }
}

Opening easiest_method(const Graph& graph, Index constraint) { return easiest_sparing(graph, constraint, kNone); }

bool reverse_path(const Graph& graph, Index variable, std::vector<Choice>& choices) {
  for (Index writer; (writer = graph.variables[variable].writer) != kNone;) {
    if (graph.written_by(writer).size() > 1) return false;
    if (graph.constraints[writer].strength == graph.variables[variable].walkabout) {
      choices.push_back({writer, kNone});
      break;
    }
    const Index method = easiest_sparing(graph, writer, variable).method;
    if (graph.method(writer, method).outputs > 1) return false;
    choices.push_back({writer, method});
    variable = graph.outputs(writer, method).front();
  }
  return true;
}

}  // namespace subdef::flow::detail
