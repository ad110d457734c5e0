// circuit and subcircuit. The successors are all different. Subtour elimination ("check" and "prevent", also called
// nocycle) lets a path close only once it holds every node that must be visited. A reachability filter leaves out each
// node that cannot reach such a node, or be reached from it. A circuit is a subcircuit in which no node is its own
// successor.
// After Caseau and Laburthe, "Solving small TSPs with constraints", and Francis and Stuckey, "Explaining circuit
// propagation".
#include "discrete/globals/backoff.hpp"
#include "discrete/globals/value_graph.hpp"

namespace subdef::discrete {
namespace {

using kernel::Lit;
using kernel::Store;
using kernel::View;

constexpr std::uint32_t kNone = ~0U;

std::vector<Lit> make_loops(kernel::Solver& solver, Views next, std::int64_t first) {
  std::vector<Lit> loops;
  for (const View x : next) loops.push_back(solver.equals(x, first + std::ssize(loops)));
  return loops;
}

class Subtours : public kernel::Propagator {
 public:
  Subtours(kernel::Solver& solver, Views next, std::int64_t first)
      : next_(next.begin(), next.end()), first_(first), loops_(make_loops(solver, next, first)), nodes_(next.size()) {
    for (std::size_t i = 0; i < next.size(); ++i) {
      solver.watch_fixed(next[i], this);
      if (!solver.is_fixed(loops_[i])) solver.watch(~loops_[i], this);
    }
  }

  bool propagate(Store& store) override {
    store.charge(2 * nodes_.size());
    std::fill(nodes_.begin(), nodes_.end(), Node{});
    required_.clear();
    for (std::uint32_t i = 0; i < nodes_.size(); ++i) {
      if (store.is_false(loops_[i])) required_.push_back(i);
      if (!store.is_fixed(next_[i]) || store.is_true(loops_[i])) continue;
      nodes_[i].successor = static_cast<std::uint32_t>(store.lower(next_[i]) - first_);
      nodes_[nodes_[i].successor].entered = true;
    }
    for (std::uint32_t i = 0; i < nodes_.size(); ++i) {
      if (!nodes_[i].entered && nodes_[i].successor != kNone && !keep_open(store, i)) return false;
    }
    for (std::uint32_t i = 0; i < nodes_.size(); ++i) {
      if (nodes_[i].path == kNone && nodes_[i].successor != kNone) return exclude_the_rest(store, i);
    }
    return true;
  }

 private:
  struct Node {
    std::uint32_t successor = kNone;
    std::uint32_t path = kNone;  ///< the first node of the path that holds it
    bool entered = false;
  };

  /// Marks the path from a node and gives its last node, at which it ends or meets a marked one.
  std::uint32_t walk(std::uint32_t start) {
    std::uint32_t at = start;
    for (;; at = nodes_[at].successor) {
      nodes_[at].path = start;
      if (nodes_[at].successor == kNone || nodes_[nodes_[at].successor].path != kNone) return at;
    }
  }

  void blame_path(const Store& store, std::uint32_t start, std::uint32_t last) {
    reason_.clear();
    for (std::uint32_t at = start; at != last; at = nodes_[at].successor) reason_.push_back(arc_from(store, at));
  }

  Lit arc_from(const Store& store, std::uint32_t node) const {
    return store.equality(next_[node], first_ + nodes_[node].successor);
  }

  bool keep_open(Store& store, std::uint32_t start) {
    const std::uint32_t last = walk(start);
    const Lit closing = store.equality(next_[last], first_ + start);
    if (store.is_false(closing)) return true;
    std::uint32_t witness = kNone;
    for (const std::uint32_t i : required_) {
      if (nodes_[i].path == start) continue;
      if (witness == kNone || store.time_of(loops_[i]) < store.time_of(loops_[witness])) witness = i;
      if (store.time_of(loops_[witness]) == 0) break;
    }
    if (witness == kNone) return true;
    blame_path(store, start, last);
    reason_.push_back(~loops_[witness]);
    return store.infer(~closing, store.because(reason_));
  }

  bool exclude_the_rest(Store& store, std::uint32_t start) {
    const std::uint32_t last = walk(start);
    if (nodes_[last].successor != start) return true;  // not a permutation, which all_different reports
    blame_path(store, start, last);
    reason_.push_back(arc_from(store, last));
    const kernel::Reason cycle = store.because(reason_);
    for (std::uint32_t i = 0; i < nodes_.size(); ++i) {
      if (nodes_[i].path != start && !store.infer(loops_[i], cycle)) return false;
    }
    return true;
  }

  std::vector<View> next_;
  std::int64_t first_;
  std::vector<Lit> loops_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> required_;
  kernel::Facts reason_;
};

class Reachability : public kernel::Propagator {
 public:
  Reachability(kernel::Solver& solver, const ValueGraph& graph, std::int64_t first)
      : Propagator(kernel::Priority::slow),
        loops_(make_loops(solver, graph.variables, first)),
        forward_(loops_.size()),
        backward_(loops_.size()),
        cost_(graph.edge_count) {
    for (std::uint32_t from = 0; from < loops_.size(); ++from) {
      solver.watch_domain(graph.variables[from], this);
      for (const ValueGraph::Edge& edge : graph.edges[from]) {
        const auto to = static_cast<std::uint32_t>(graph.values[edge.value] - first);
        forward_[from].push_back({to, edge.literal});
        backward_[to].push_back({from, edge.literal});
      }
    }
  }

  bool propagate(Store& store) override {
    return backoff_.run(store, cost_, [&] {
      // The root moves on each time, so that no one node's cuts fill the learned clauses.
      for (std::size_t tried = 0; tried < loops_.size(); ++tried) {
        root_ = (root_ + 1) % loops_.size();
        if (store.is_false(loops_[root_]))
          return exclude_unreached(store, forward_) && exclude_unreached(store, backward_);
      }
      return true;
    });
  }

 private:
  struct Arc {
    std::uint32_t node;
    Lit literal;
  };
  using Arcs = std::vector<std::vector<Arc>>;

  bool exclude_unreached(Store& store, const Arcs& arcs) {
    is_reached_.assign(loops_.size(), 0);
    is_reached_[root_] = 1;
    reached_.assign({root_});
    for (std::size_t next = 0; next < reached_.size() && reached_.size() < loops_.size(); ++next) {
      for (const Arc& arc : arcs[reached_[next]]) {
        if (is_reached_[arc.node] != 0 || store.is_false(arc.literal)) continue;
        is_reached_[arc.node] = 1;
        reached_.push_back(arc.node);
      }
    }
    std::optional<kernel::Reason> cut;
    for (std::uint32_t i = 0; i < loops_.size(); ++i) {
      if (is_reached_[i] != 0 || store.is_true(loops_[i])) continue;
      if (!cut) cut = blame_cut(store, arcs);
      if (!store.infer(loops_[i], *cut)) return false;
    }
    return true;
  }

  kernel::Reason blame_cut(Store& store, const Arcs& arcs) {
    reason_.assign({~loops_[root_]});
    for (const std::uint32_t from : reached_) {
      for (const Arc& arc : arcs[from]) {
        if (is_reached_[arc.node] == 0 && store.time_of(arc.literal) > 0) reason_.push_back(~arc.literal);
      }
    }
    return store.because(reason_);
  }

  std::vector<Lit> loops_;
  Arcs forward_, backward_;
  std::uint64_t cost_;
  std::uint32_t root_ = 0;
  std::vector<std::uint8_t> is_reached_;
  std::vector<std::uint32_t> reached_;
  kernel::Facts reason_;
  Backoff backoff_;
};

}  // namespace

void post_subcircuit(kernel::Solver& solver, Views next, std::int64_t first) {
  restrict_to_indices(solver, next, first, next.size());
  if (next.empty() || solver.infeasible()) return;
  const ValueGraph graph(solver, next);
  post_all_different(solver, next);
  if (solver.infeasible()) return;
  solver.outline().add(kernel::Outline::Circuit{{next.begin(), next.end()}, first});
  solver.add<Subtours>(next, first);
  solver.add<Reachability>(graph, first);
}

void post_circuit(kernel::Solver& solver, Views next, std::int64_t first) {
  post_subcircuit(solver, next, first);
  if (solver.infeasible()) return;
  for (const Lit loop : make_loops(solver, next, first)) solver.require(~loop);
}

}  // namespace subdef::discrete
