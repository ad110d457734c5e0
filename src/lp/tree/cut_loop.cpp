#include "lp/tree/cut_loop.hpp"

namespace subdef::lp {
namespace {

// At the root, a round is idle if it adds less than this share to what all rounds have gained.
constexpr double kLeastRoundGain = 0.005;
constexpr double kMostIdleRounds = 3;
constexpr double kMostRootRounds = 100;
constexpr double kMostHeuristicRounds = 5;
/// Cuts may have so many times the entries of the question's rows, and a few thousand more.
constexpr double kMostCutEntries = 3;
/// Separation in the tree gets this share of all work.
constexpr double kTreeCutShare = 0.05;
constexpr double kTreeEffort = 1;

}  // namespace

CutLoop::CutLoop(Workspace& workspace)
    : cuts(workspace.question.program, workspace.question.is_integer, workspace.question.stop), w_(workspace) {}

void CutLoop::begin_node(int depth, bool starts_plunge) {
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
  const bool has_time = static_cast<double>(tree_work_) < kTreeCutShare * static_cast<double>(w_.work());
  if (has_time && w_.question.uses_cuts && !w_.question.is_heuristic) return static_cast<CutEffort>(kTreeEffort);
  return w_.question.is_linear ? std::nullopt : std::optional(CutEffort::pool);
}

std::vector<SharedCut> CutLoop::next_round() {
  const std::optional<CutEffort> effort = is_over_ ? std::nullopt : depth_ == 0 ? effort_at_root() : effort_in_tree();
  is_over_ = !effort;
  if (is_over_) return {};
  ++rounds_;
  const std::uint64_t before = cuts.work();
  std::vector<SharedCut> found =
      cuts.separate(w_.lp.simplex, w_.domains.root_lower, w_.domains.root_upper, *effort, w_.lp.global_rows());
  w_.other_work += cuts.work() - before;
  if (depth_ > 0) tree_work_ += cuts.work() - before;
  // A row that is there already can look violated within the tolerance.
  const std::vector<AddedRow>& rows = w_.lp.added_rows();
  std::erase_if(found, [&](const SharedCut& cut) {
    return std::any_of(rows.begin(), rows.end(), [&](const AddedRow& row) { return row.cut == cut; });
  });
  return found;
}

}  // namespace subdef::lp
