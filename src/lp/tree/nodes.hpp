// The nodes of a tree. A node is a list of changes to the root's bounds, so it can be searched anywhere; the rest of it
// only saves time.
#pragma once

#include "lp/tree/clauses.hpp"
#include "lp/tree/node_lp.hpp"

namespace subdef::lp {

/// The changes at one node, other than those that the rows imply.
struct Path {
  Path(std::shared_ptr<const Path> above, std::vector<Domains::Change> made)
      : parent(std::move(above)), changes(std::move(made)), length(parent ? parent->length + 1 : 1) {}
  /// Without recursion.
  ~Path() {
    while (parent.use_count() == 1) parent = std::shared_ptr<const Path>(std::move(parent->parent));
  }

  mutable std::shared_ptr<const Path> parent;
  std::vector<Domains::Change> changes;
  std::size_t length;
};

struct Node {
  double bound = -kInfinity;     ///< proved
  double estimate = -kInfinity;  ///< of its relaxation's optimum
  std::shared_ptr<const Path> path = {};
  Domains::Change branch = {-1, 0, 0};  ///< follows the path, unless the column is -1
  std::shared_ptr<const WarmStart> start = {};
  int depth = 0;
  bool is_up = false;
  /// It looked closed but that was not proved. It waits, since a better solution may close it cheaply.
  bool is_postponed = false;
  double distance = 0, parent_objective = 0;  ///< for the pseudocosts
};

/// Moves the domains from node to node, through their last common ancestor.
class PathWalker {
 public:
  PathWalker(Domains& domains, Clauses& clauses) : domains_(domains), clauses_(clauses) {}

  /// Returns false if no value is left.
  bool enter(const std::shared_ptr<const Path>& path);
  /// Says that the domains now are those at the end of this path, which adds one node to the last.
  void extend(std::shared_ptr<const Path> path) { steps_.emplace_back(std::move(path), domains_.trail().size()); }
  void leave() { enter(nullptr); }

 private:
  Domains& domains_;
  Clauses& clauses_;
  std::vector<std::pair<std::shared_ptr<const Path>, std::size_t>> steps_;  ///< with the trail's length after each
};

/// A plunge takes the newest node while its estimate is good enough, and otherwise the best one starts the next.
class OpenNodes {
 public:
  bool empty() const { return plunge_.empty() && heap_.empty(); }
  std::size_t size() const { return plunge_.size() + heap_.size(); }
  bool is_plunging() const { return !plunge_.empty(); }

  void push(Node node) { plunge_.push_back(std::move(node)); }
  /// It is not part of the plunge.
  void put_off(Node node);
  /// Puts off the newest nodes for as long as their estimates are above the limit.
  void end_plunge_above(double limit);
  void end_plunge();
  Node pop();

  /// Of those that were put off; infinity if there are none.
  double best_estimate() const { return heap_.empty() ? kInfinity : heap_.front().estimate; }
  /// Looks at every node.
  double least_bound() const;

 private:
  std::vector<Node> plunge_, heap_;
};

}  // namespace subdef::lp
