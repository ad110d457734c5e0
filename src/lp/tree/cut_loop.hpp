#pragma once

#include "lp/tree/workspace.hpp"

namespace subdef::lp {

/// Decides when to separate, and for how many rounds.
class CutLoop {
 public:
  explicit CutLoop(Workspace& workspace);

  /// A node that `starts_plunge` gets more effort.
  void begin_node(int depth, bool starts_plunge);
  /// After a solve that gave a point. Returns the cuts to add; none once the node's rounds are over.
  std::vector<SharedCut> next_round();

  /// At the root: whether the cuts have gained too little to be worth their time in every node.
  bool is_futile() const;

  Cuts cuts;

 private:
  std::optional<CutEffort> effort_at_root();
  std::optional<CutEffort> effort_in_tree();

  void record_tree_round(double objective);

  Workspace& w_;
  double tree_gain_ = 0.1;  ///< a moving average
  bool is_measuring_ = false;
  int depth_ = 0, rounds_ = 0, idle_rounds_ = 0;
  bool starts_plunge_ = false, is_over_ = false;
  double first_objective_ = 0, last_objective_ = 0;
  std::size_t last_fractional_ = 0;
  std::uint64_t tree_work_ = 0;
  std::vector<Branch> fractional_;
};

}  // namespace subdef::lp
