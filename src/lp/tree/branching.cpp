#include "lp/tree/branching.hpp"

namespace subdef::lp {
namespace {

// More of each gives smaller trees and slower nodes.
constexpr double kReliableSamples = 2;
constexpr std::size_t kProbesWithoutGain = 6;
constexpr std::uint64_t kIterationsInProbe = 30;
/// Beyond this share of all work, one sample is enough.
constexpr double kProbingShare = 0.4;

}  // namespace

double Branching::reliable_samples() const {
  // On a degenerate program most probes gain nothing and so tell nothing; their work then counts for more.
  const double worth = std::clamp(2 * (gainful_probes_ + 5) / (probes_ + 10), 0.15, 1.0);
  const double share = static_cast<double>(work) / worth / static_cast<double>(w_.work() + 1);
  if (w_.question.is_heuristic) return share < kProbingShare ? 1 : 0;
  return share < kProbingShare ? kReliableSamples : share < 2 * kProbingShare ? 1 : 0;
}

double Branching::probe(const Branch& branch, bool is_up, double objective, BranchChoice& choice) {
  const std::size_t length = w_.domains.trail().size();
  const double threshold = w_.incumbent.threshold();
  double bound = kInfinity, gain = kInfinity;
  if (w_.domains.restrict(change_of(w_, branch, is_up)) && w_.propagate(length)) {
    const Status status = w_.lp.solve(threshold, kIterationsInProbe);
    const bool looks_closed = status == Status::infeasible || status == Status::cut_off;
    bound = looks_closed ? w_.prove(length) : -kInfinity;
    gain = status == Status::failed ? 0 : w_.lp.objective() - objective;
    if (status != Status::infeasible)
      w_.pseudocosts.record_gain(branch.column, is_up, gain, is_up ? branch.up : branch.down);
    if (status == Status::optimal && w_.lp.objective() < threshold) {
      w_.find_fractional(w_.lp.point(), fractional_);
      if (fractional_.empty()) choice.integral_point = w_.rounded(w_.lp.point());
    }
  }
  // What the root gives up outlives the tree in a restart, and so must hold no better solution at all.
  const bool is_closed = is_root_ ? w_.incumbent.rounded(bound) >= w_.incumbent.cost : w_.incumbent.is_hopeless(bound);
  w_.pseudocosts.record_outcome(branch.column, is_up, is_closed, w_.domains.trail().size() - length);
  w_.domains.undo(length);
  ++probes_, gainful_probes_ += gain > 1e-6 * (1 + std::fabs(objective));
  if (!is_closed) return std::max(gain, 0.0);
  choice.implied.push_back(change_of(w_, branch, !is_up));
  choice.closed_bound = std::min(choice.closed_bound, bound);
  return kInfinity;
}

BranchChoice Branching::choose(const std::vector<Branch>& candidates, std::size_t probed, double objective,
                               bool is_root) {
  is_root_ = is_root;
  const double reliable = candidates.size() > 1 ? reliable_samples() : 0;
  const auto is_unknown = [&](std::size_t i) {
    return i < probed && w_.pseudocosts.samples(candidates[i].column) < reliable;
  };
  const auto expected = [&](const Branch& branch) {
    return std::array{w_.pseudocosts.gain(branch, false), w_.pseudocosts.gain(branch, true)};
  };
  ranked_.clear();
  bool has_unknown = false;
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    ranked_.emplace_back(-w_.pseudocosts.score(candidates[i]), i);
    has_unknown = has_unknown || is_unknown(i);
  }
  w_.other_work += 30 * candidates.size();
  const Branch& first = candidates[std::min_element(ranked_.begin(), ranked_.end())->second];
  BranchChoice choice{first, expected(first)};
  if (!has_unknown) return choice;

  std::sort(ranked_.begin(), ranked_.end());
  const std::uint64_t before = w_.work();
  std::optional<WarmStart> start;
  double most = -1;
  for (std::size_t next = 0, idle = 0; next < ranked_.size() && idle++ < kProbesWithoutGain; ++next) {
    const Branch& branch = candidates[ranked_[next].second];
    std::array<double, 2> gains = expected(branch);
    if (is_unknown(ranked_[next].second)) {
      if (!start) start = w_.lp.save(0, false);
      for (const bool is_up : {true, false}) {
        gains[is_up] = probe(branch, is_up, objective, choice);
        w_.lp.resume(*start);
      }
    }
    if (!choice.implied.empty()) break;
    // The scores' scale moves with each sample, so the best one is worked out again.
    if (most >= 0) most = w_.pseudocosts.score(choice.branch.column, choice.gains[0], choice.gains[1]);
    if (const double score = w_.pseudocosts.score(branch.column, gains[0], gains[1]); score > most)
      most = score, choice.branch = branch, choice.gains = gains, idle = 0;
  }
  work += w_.work() - before;
  return choice;
}

}  // namespace subdef::lp
