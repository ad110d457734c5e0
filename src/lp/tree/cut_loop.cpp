#include "lp/tree/cut_loop.hpp"

namespace subdef::lp {
namespace {

// At the root, a round is idle if it adds less than this share to what all rounds have gained.
constexpr double kLeastRoundGain = 0.005;
// The rounds end after so many idle ones in a row, or so many in all; far fewer where nothing is to be proved.
constexpr int kMostIdleRounds = 3, kMostRootRounds = 100, kMostHeuristicRounds = 5;
/// Cuts may have so many times the entries of the question's rows, and a few thousand more.
constexpr double kMostCutEntries = 3;
/// Separation in the tree gets this share of all work.
constexpr double kTreeCutShare = 0.05;
/// It gets less while a round closes less than twice this share of its node's gap on average, and next to nothing below
/// it.
constexpr double kGoodTreeGain = 0.05;
/// The root's cuts are dropped if they have closed less than this share of its gap.
constexpr double kLeastRootGain = 0.02;

}  // namespace

CutLoop::CutLoop(Workspace& workspace)
    : cuts(workspace.question.program, workspace.question.is_integer, workspace.question.stop), w_(workspace) {}

void CutLoop::begin_node(int depth, bool starts_plunge) {
  if (is_measuring_) record_tree_round(kInfinity);  // the last node was closed by its cuts
  depth_ = depth;
  starts_plunge_ = starts_plunge;
  rounds_ = idle_rounds_ = 0;
  is_over_ = false;
}

std::optional<CutEffort> CutLoop::effort_at_root() {
  const double objective = w_.lp.objective();
  w_.find_fractional(w_.lp.point(), fractional_);
  if (rounds_ == 0) first_objective_ = objective, last_fractional_ = fractional_.size();
  const bool has_gained = objective - last_objective_ >
                          kLeastRoundGain * (objective - first_objective_) + 1e-8 * std::fabs(objective) + 1e-9;
  idle_rounds_ = rounds_ == 0 || has_gained || 10 * fractional_.size() < 9 * last_fractional_ ? 0 : idle_rounds_ + 1;
  last_objective_ = objective;
  last_fractional_ = std::min(last_fractional_, fractional_.size());
  const auto entries = static_cast<double>(w_.question.program.matrix.size());
  if (idle_rounds_ >= kMostIdleRounds ||
      rounds_ >= (w_.question.is_heuristic ? kMostHeuristicRounds : kMostRootRounds) ||
      static_cast<double>(w_.lp.simplex.program().matrix.size()) > (1 + kMostCutEntries) * entries + 5000)
    return std::nullopt;
  return w_.question.uses_cuts ? CutEffort::full : CutEffort::pool;
}

std::optional<CutEffort> CutLoop::effort_in_tree() {
  // An extension's rows are in the pool too, and may be needed anywhere.
  if (!w_.question.is_linear && !starts_plunge_) return rounds_ == 0 ? std::optional(CutEffort::pool) : std::nullopt;
  if (rounds_ > 0 || !starts_plunge_) return std::nullopt;
  const double share = kTreeCutShare * std::clamp(tree_gain_ / kGoodTreeGain - 1, 0.005, 1.0);
  const bool has_time = static_cast<double>(tree_work_) < share * static_cast<double>(w_.work());
  if (has_time && w_.question.uses_cuts && !w_.question.is_heuristic) return CutEffort::quick;
  return w_.question.is_linear ? std::nullopt : std::optional(CutEffort::pool);
}

void CutLoop::record_tree_round(double objective) {
  constexpr double kMemory = 0.9;
  const double threshold = w_.incumbent.threshold();
  const double gap = threshold < kInfinity ? threshold - last_objective_ : std::fabs(last_objective_);
  tree_gain_ =
      kMemory * tree_gain_ + (1 - kMemory) * (gap > 0 ? std::clamp((objective - last_objective_) / gap, 0.0, 1.0) : 0);
  is_measuring_ = false;
}

bool CutLoop::is_futile() const {
  const double gain = w_.lp.objective() - first_objective_, gap = w_.incumbent.threshold() - first_objective_;
  return gain <= (gap < kInfinity ? kLeastRootGain * gap : 1e-7 * (1 + std::fabs(first_objective_)));
}

std::vector<SharedCut> CutLoop::next_round() {
  if (is_measuring_) record_tree_round(w_.lp.objective());
  const std::optional<CutEffort> effort = is_over_ ? std::nullopt : depth_ == 0 ? effort_at_root() : effort_in_tree();
  is_over_ = !effort;
  if (is_over_) return {};
  ++rounds_;
  const std::uint64_t before = cuts.work();
  std::vector<SharedCut> found =
      cuts.separate(w_.lp.simplex, w_.domains.root_lower, w_.domains.root_upper, *effort, w_.lp.global_rows());
  w_.other_work += cuts.work() - before;
  if (depth_ > 0 && *effort != CutEffort::pool) {
    tree_work_ += cuts.work() - before;
    last_objective_ = w_.lp.objective();
    found.empty() ? record_tree_round(last_objective_) : void(is_measuring_ = true);
  }
  // A row that is there already can look violated within the tolerance.
  const std::vector<AddedRow>& rows = w_.lp.added_rows();
  std::erase_if(found, [&](const SharedCut& cut) {
    return std::any_of(rows.begin(), rows.end(), [&](const AddedRow& row) { return row.cut == cut; });
  });
  if (found.empty() && w_.question.is_linear) is_over_ = true;
  return found;
}

}  // namespace subdef::lp
