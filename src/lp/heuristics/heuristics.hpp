// Whatever looks for integral points in a tree and proves nothing. Each is named in Berthold, "Primal heuristics for
// mixed integer programs", unless its file says otherwise.
#pragma once

#include "lp/tree/workspace.hpp"

namespace subdef::lp {

/// A heuristic starts from a node's optimum, and may change the domains and solve: its caller puts both back. It
/// returns a point with whole integers that keeps the rows within tolerances, or an empty one.
struct Heuristic {
  const char* name;
  std::vector<double> (*search)(Workspace&, const std::vector<double>& point, std::uint64_t most_work);
  double share;  ///< of all work, as long as it succeeds now and then
  bool is_for_first_solution = false;
};

std::vector<double> round_and_propagate(Workspace& workspace, const std::vector<double>& point,
                                        std::uint64_t most_work);
std::vector<double> dive(Workspace& workspace, const std::vector<double>& point, std::uint64_t most_work);
std::vector<double> jump_to_feasibility(Workspace& workspace, const std::vector<double>& point,
                                        std::uint64_t most_work);

/// The best point with the integers that the domains have fixed; empty if it is no improvement.
std::vector<double> solve_for_reals(Workspace& workspace);

/// Runs each heuristic while it is within its share of the work. The share shrinks with each failure.
class Heuristics {
 public:
  Heuristics();

  /// `complete` takes each point that is found, with the node's domains in place again.
  void run(Workspace& workspace, const std::vector<double>& point,
           const std::function<void(std::span<const double>)>& complete);
  void add_statistics(model::Statistics& statistics) const;

 private:
  struct Record {
    Heuristic heuristic;
    double work = 0, failures = 0, solutions = 0;
  };
  std::vector<Record> records_;
};

}  // namespace subdef::lp
