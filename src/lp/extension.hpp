// What a tree search (tree.hpp) asks about the constraints that its rows only relax, in the manner of the constraint
// handlers of Achterberg, "Constraint integer programming". Every call is made under upward rounding, and may throw
// model::Interrupted. Costs are those of the tree's program.
#pragma once

#include <span>

#include "lp/simplex.hpp"

namespace subdef::lp {

/// Where a row holds: for every solution, or for those within the present node's bounds.
enum class Scope { tree, subtree };

/// A way to split a node. A real's children are `<= point` and `>= point`, so the point lies strictly between its
/// bounds, which may be infinite. An integer's are `<= floor(point)` and `> floor(point)`.
struct Branch {
  int column;
  double point;
  /// How much each child changes, such as the violation that it mends. Pseudocosts are gains for each unit of this.
  double down = 1, up = 1;
};

/// The node in hand. Each span has an element for each column, and lasts until the next call that is not const.
class Subproblem {
 public:
  virtual std::span<const double> lower() const = 0;
  virtual std::span<const double> upper() const = 0;
  /// These hold in the whole tree, and only ever narrow.
  virtual std::span<const double> root_lower() const = 0;
  virtual std::span<const double> root_upper() const = 0;
  /// Narrows a column in this subtree; an integer's bounds are rounded. Returns false once no value is left.
  /// Solutions that cost more than `ceiling` may be lost.
  virtual bool restrict(int column, double lower, double upper) = 0;

  /// The relaxation's optimum. It is empty before the first solve, and where the program is unbounded or has failed.
  virtual std::span<const double> point() const = 0;
  /// With the node's rows and last basis. Its costs are perturbed.
  virtual const Simplex& simplex() const = 0;
  /// A proved lower bound on this sum over the node's rows and bounds, for costs up to `ceiling`: infinity if no such
  /// point exists, and -infinity if nothing was proved. Calls at one node start from each other's bases. `reached`
  /// gets the minimising point, or is cleared.
  virtual double minimise(std::span<const Entry<double>> sum, std::uint64_t most_iterations,
                          std::vector<double>& reached) = 0;

  /// Takes effect before the next solve. A row stays in the subtree's program until it has long been slack. One for the
  /// whole tree also waits in the cut pool, and comes back wherever it is violated. The entries are finite, nonzero and
  /// of different columns.
  virtual void add_row(std::span<const Entry<double>> entries, double lower, double upper, Scope scope) = 0;

  /// No solution in the node costs less.
  virtual double bound() const = 0;
  /// Takes a bound that the extension has proved by other means; infinity closes the node.
  virtual void raise_bound(double bound) = 0;
  /// The least of the bounds of all open nodes.
  virtual double tree_bound() const = 0;
  /// Only solutions that cost at most this are still looked for. It is infinity at first.
  virtual double ceiling() const = 0;
  /// A node whose bound reaches this is within the gap.
  virtual double cutoff() const = 0;
  /// Says that a solution is proved to cost at most `cost`. It may lie outside the node. The point only guides.
  virtual void report(double cost, std::span<const double> point) = 0;
  /// Empty before the first report.
  virtual std::span<const double> best_point() const = 0;

  /// The rise of the bound that the pseudocosts expect of one child.
  virtual double expected_gain(const Branch& branch, bool is_up) const = 0;
  /// 0 at the root.
  virtual int depth() const = 0;
  /// So far, with this one.
  virtual std::uint64_t nodes() const = 0;
  /// Of the whole search so far, in the units of Effort.
  virtual std::uint64_t work() const = 0;

 protected:
  ~Subproblem() = default;
};

/// At each node the tree propagates, solves and separates in rounds, and then calls `search`, `complete` if the point
/// is integral, and `propose_branches`. It starts over where a hook has added a row or moved a bound past the point.
class Extension {
 public:
  virtual ~Extension() = default;

  /// Narrows columns; returns false if the node has no solution. `changed` lists the columns that were narrowed since
  /// the last call on this path, other than by that call: at the root, all. It takes turns with the rows' propagation.
  virtual bool propagate(Subproblem&, std::span<const int> /*changed*/) { return true; }

  /// Adds rows or narrows columns. It is called after each solve, also one that gave no point, with the rounds
  /// counted from 0 at each node. The rounds end when no row is added and the point is within the bounds, so the
  /// extension decides when they stop paying.
  virtual void separate(Subproblem&, int /*round*/) {}

  /// For the extension's own heuristics; once at each node that stays open.
  virtual void search(Subproblem&) {}

  /// Tries to make a solution with the integers of this point, which are whole, and reports it. The point keeps the
  /// rows within tolerances; it is the node's, or comes from a heuristic. Returns a proved lower bound on the cost of
  /// all solutions with these integers, or -infinity.
  virtual double complete(Subproblem&, std::span<const double> point) = 0;

  /// Adds candidates. The pseudocosts choose among them and the fractional integers, so add none unless `is_integral`
  /// to put integers first. Without any candidate an integer that is not fixed is split; without that the node is left
  /// undecided, and its bound stays in the answer's. Without a point, `is_integral` is true.
  virtual void propose_branches(Subproblem&, bool /*is_integral*/, std::vector<Branch>&) {}
};

}  // namespace subdef::lp
