// The regular constraint. The automaton is unrolled into a reduced multi-valued decision diagram (MDD), with a literal
// for each node and arc. Unit propagation on its clauses removes every value that no accepted word has, and learned
// clauses can name the states.
// Pesant, "A regular language membership constraint for finite sequences of variables"; encoded after Abío, Gange,
// Mayer-Eichberger and Stuckey, "On CNF encodings of decision diagrams".
#include <algorithm>
#include <map>
#include <utility>

#include "discrete/globals/value_graph.hpp"
#include "model/dag.hpp"

namespace subdef::discrete {
namespace {

using kernel::Lit;

constexpr std::uint32_t kDead = ~0U;
/// Transitions of the diagram. Clauses learn better; beyond this, tables between the layers save memory.
constexpr std::size_t kMaxWaysAsClauses = 300'000;

/// A node's transitions: the next layer's node and the index of the symbol among the variable's edges, sorted.
using Node = std::vector<std::pair<std::uint32_t, std::uint32_t>>;
using Layer = std::vector<Node>;

std::int64_t step(const model::Automaton& automaton, std::int64_t state, std::int64_t symbol) {
  return automaton.next[(state - 1) * automaton.symbols + (symbol - automaton.first_symbol)];
}

std::vector<std::vector<std::int64_t>> reachable_states(const ValueGraph& graph, const model::Automaton& automaton) {
  std::vector<std::vector<std::int64_t>> layers{{automaton.start}};
  std::vector<std::size_t> seen_in(automaton.states + 1);
  for (const auto& edges : graph.edges) {
    std::vector<std::int64_t> reached;
    for (const std::int64_t state : layers.back()) {
      for (const ValueGraph::Edge& edge : edges) {
        const std::int64_t next = step(automaton, state, graph.values[edge.value]);
        if (next != 0 && std::exchange(seen_in[next], layers.size()) != layers.size()) reached.push_back(next);
      }
    }
    layers.push_back(std::move(reached));
  }
  return layers;
}

/// States with the same accepted endings share a node. The first layer is empty if no word is accepted.
std::vector<Layer> unroll(const ValueGraph& graph, const model::Automaton& automaton) {
  const auto states = reachable_states(graph, automaton);
  std::vector<Layer> layers(states.size());
  std::vector<std::uint32_t> node_of(automaton.states + 1, kDead), earlier_node_of = node_of;
  for (const std::int64_t state : states.back()) {
    if (!automaton.accepting.contains(state)) continue;
    node_of[state] = 0;
    layers.back().resize(1);
  }
  Node node;
  for (std::size_t i = graph.edges.size(); i-- > 0;) {
    std::map<Node, std::uint32_t> known;
    for (const std::int64_t state : states[i]) {
      node.clear();
      for (std::uint32_t symbol = 0; symbol < graph.edges[i].size(); ++symbol) {
        const std::uint32_t next = node_of[step(automaton, state, graph.values[graph.edges[i][symbol].value])];
        if (next != kDead) node.emplace_back(next, symbol);
      }
      std::sort(node.begin(), node.end());
      earlier_node_of[state] = node.empty() ? kDead : known.try_emplace(node, known.size()).first->second;
      if (known.size() > layers[i].size()) layers[i].push_back(node);
    }
    node_of.swap(earlier_node_of);
  }
  return layers;
}

/// Writes the clauses between one layer's nodes and the next one's.
class LayerEncoder {
 public:
  LayerEncoder(kernel::Solver& solver, const std::vector<ValueGraph::Edge>& symbols, std::size_t target_count)
      : solver_(solver), symbols_(symbols), entering_(target_count), supports_(symbols.size()) {}

  /// Takes the literals of the layer's nodes, and gives those of the next layer's.
  std::vector<Lit> encode(const Layer& layer, const std::vector<Lit>& nodes) {
    for (std::size_t n = 0; n < layer.size(); ++n) encode_node(layer[n], nodes[n]);
    for (std::size_t s = 0; s < symbols_.size(); ++s) require_one(symbols_[s].literal, supports_[s]);
    if (entering_.size() == 1) return {kernel::kTrue};
    std::vector<Lit> targets;
    for (std::vector<Lit>& arcs : entering_) {
      const Lit target = arcs.size() == 1 ? arcs[0] : solver_.add_boolean();
      targets.push_back(target);
      if (arcs.size() == 1) continue;
      solver_.outline().add_partition(target, arcs);
      const kernel::Outline::Recording spelled_out(solver_.outline(), false);
      for (const Lit arc : arcs) solver_.add_clause({~arc, target});
      require_one(target, arcs);
    }
    return targets;
  }

 private:
  void require_one(Lit condition, std::vector<Lit>& options) {
    options.push_back(~condition);
    solver_.add_clause(options);
  }

  void encode_node(const Node& node, Lit visited) {
    const bool forks = node.front().first != node.back().first;
    leaving_.clear();
    for (auto from = node.begin(); from != node.end();) {
      const auto to = std::find_if(from, node.end(), [&](const auto& way) { return way.first != from->first; });
      const Lit arc = forks ? solver_.add_boolean() : visited;
      leaving_.push_back(arc);
      entering_[from->first].push_back(arc);
      if (forks) solver_.add_clause({~arc, visited});
      encode_label(arc, {from, to});
      from = to;
    }
    if (!forks) return;
    solver_.outline().add_partition(visited, leaving_);
    require_one(visited, leaving_);
  }

  void encode_label(Lit arc, std::span<const Node::value_type> ways) {
    label_.clear();
    for (const auto& way : ways) {
      supports_[way.second].push_back(arc);
      label_.push_back(symbols_[way.second].literal);
    }
    if (ways.size() + 1 < symbols_.size()) return require_one(arc, label_);
    std::uint32_t missing = 0;
    while (missing < ways.size() && ways[missing].second == missing) ++missing;
    if (missing < symbols_.size()) solver_.add_clause({~arc, ~symbols_[missing].literal});
  }

  kernel::Solver& solver_;
  const std::vector<ValueGraph::Edge>& symbols_;
  std::vector<std::vector<Lit>> entering_, supports_;
  std::vector<Lit> leaving_, label_;
};

/// A diagram too large for clauses gets a variable for each layer's node, and a table between each two.
void post_layer_tables(kernel::Solver& solver, const ValueGraph& graph, const std::vector<Layer>& layers) {
  kernel::View from = solver.constant(0);
  std::vector<std::int64_t> cells;
  for (std::size_t i = 0; i < graph.variables.size(); ++i) {
    cells.clear();
    for (std::int64_t node = 0; node < std::ssize(layers[i]); ++node) {
      for (const auto& [next, symbol] : layers[i][node]) {
        cells.insert(cells.end(), {node, next, graph.values[graph.edges[i][symbol].value]});
      }
    }
    const kernel::View to = solver.add_integer(0, std::ssize(layers[i + 1]) - 1);
    post_table(solver, std::vector{from, to, graph.variables[i]}, cells);
    from = to;
  }
}

}  // namespace

void post_regular(kernel::Solver& solver, Views xs, const model::Automaton& automaton) {
  restrict_to_indices(solver, xs, automaton.first_symbol, automaton.symbols);
  if (solver.infeasible()) return;
  const ValueGraph graph(solver, xs);
  const std::vector<Layer> layers = unroll(graph, automaton);
  if (layers[0].empty()) return solver.require(kernel::kFalse);
  std::size_t ways = 0;
  for (const Layer& layer : layers) {
    for (const Node& node : layer) ways += node.size();
  }
  if (ways > kMaxWaysAsClauses) return post_layer_tables(solver, graph, layers);
  std::vector<Lit> nodes{kernel::kTrue};
  for (std::size_t i = 0; i < xs.size(); ++i) {
    nodes = LayerEncoder(solver, graph.edges[i], layers[i + 1].size()).encode(layers[i], nodes);
  }
}

}  // namespace subdef::discrete
