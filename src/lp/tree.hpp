// Branch and cut over a program in doubles. Floating point chooses, and every cut and bound is safe. The tree proves no
// solution itself: its extension does. It removes and renumbers no column, and makes no reduction that needs to know
// all constraints, so any relaxation will do.
#pragma once

#include <functional>

#include "lp/extension.hpp"

namespace subdef::lp {

struct TreeQuestion {
  /// Every solution keeps these rows and bounds exactly, and costs at least what these costs say. Rows have no costs.
  Program program;
  std::vector<char> is_integer;  ///< for each column
  const model::Stop* stop = nullptr;
  /// How far below a solution's cost the bound may stay.
  std::function<double(double cost)> gap = [](double) { return 0.0; };
  /// Called now and then with a bound below which no solution costs.
  std::function<void(std::uint64_t nodes, double bound)> on_progress = [](std::uint64_t, double) {};
  bool has_whole_objective = false;  ///< every solution's cost is a whole number
  /// The search ends, incomplete, at either.
  std::uint64_t most_nodes = UINT64_MAX, most_work = UINT64_MAX;
  /// The cost of a solution that is known already, and its point if there is one.
  double known_cost = kInfinity;
  std::vector<double> known_point = {};
  /// Where directed rounding cannot close a node that looks closed, for lack of a bound or by a hair, its program is
  /// solved in fractions. That is slow; without it the node is split.
  bool uses_fractions = true;
  bool uses_heuristics = true;  ///< rounding, diving and feasibility jump, whose points go to `complete`
  bool uses_cuts = true;        ///< those of cuts.hpp
  /// The rows and integrality are all the constraints, so reals are never split, nor narrowed by reduced costs.
  bool is_linear = false;
  /// It only looks for solutions, so it drops nodes without proof and its bound means nothing.
  bool is_heuristic = false;
  /// It ends early once so many integers are fixed for good that another presolve would pay.
  bool may_restart = false;
};

struct TreeAnswer {
  bool is_complete = false;   ///< the best solution is within the gap, or there is none
  double bound = -kInfinity;  ///< no solution costs less
  model::Statistics statistics = {};
  std::uint64_t work = 0;
  bool is_interrupted = false;
  /// For a restart: bounds on the columns that keep every solution better than the best. Otherwise empty.
  std::vector<double> lower = {}, upper = {};
};

/// Any rounding mode will do. model::Interrupted, from the stop or the extension, ends it with an answer.
TreeAnswer search_tree(const TreeQuestion& question, Extension& extension);

}  // namespace subdef::lp
