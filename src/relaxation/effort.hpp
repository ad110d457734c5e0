// How much work the relaxation may do. It earns credit as a share of the other work, and that share follows what it
// achieves, so a model that it does not help gives it about one part in fifty. Work is counted, so one seed gives one
// run.
#pragma once

#include <algorithm>
#include <cstdint>

namespace subdef::relaxation {

class Effort {
 public:
  /// `allowance` is the credit at the start.
  Effort(double allowance, double greatest_share) : greatest_share_(greatest_share), credit_(allowance) {}

  /// Takes all work so far, the relaxation's included.
  void catch_up(std::uint64_t work) {
    const double others = static_cast<double>(work) - spent_;
    credit_ += share() * (others - others_);
    others_ = others;
  }
  void spend(std::uint64_t work) {
    credit_ -= static_cast<double>(work);
    spent_ += static_cast<double>(work);
  }

  void grant(double work) { credit_ += work; }

  double credit() const { return credit_; }
  double spent() const { return spent_; }
  /// A round that has begun may run into debt, since a search that loses its guide halfway gains little from it.
  bool is_overdrawn() const { return credit_ < -std::min(share(), 1.0) * (others_ + spent_) / 2; }

  /// Of each conflict in a round with the relaxation: whether the relaxation found it.
  void note_conflict(bool is_own) { own_conflicts_ += ((is_own ? 1 : 0) - own_conflicts_) / kConflictsRemembered; }

  /// Takes the part of the gap that a solution closed, which the relaxation had guided the search to.
  void note_solution(double part) { by_solutions_ = part > kUsefulGain ? kShareAfterSolution : by_solutions_; }
  void note_round() { by_solutions_ *= kSolutionsFading; }

  /// Whether it is the relaxation that prunes the search.
  bool prunes() const { return own_conflicts_ > kUsefulRate; }

  double share() const {
    const double by_gap = greatest_share_ * closed_gap * closed_gap, ramp = std::min(others_ / kRampUpWork, 1.0);
    if (!is_root_solved) return std::max(first_share * (1 + kFirstShareGrowth * ramp), by_gap / 2);
    return std::max({closed_gap > 0 ? kLeastShare + ramp * kShareOfAnyGain : kLeastShare, by_solutions_,
                     by_gap * std::min(1.0, own_conflicts_ / kUsefulRate),
                     kShareByConflicts * own_conflicts_ * own_conflicts_});
  }

  bool is_root_solved = false;
  double first_share = 0.1;  ///< until then. More finds out sooner whether it helps, and costs more where it does not
  double closed_gap = 0;     ///< the part of the gap between propagation's bound and the best solution that it closes

 private:
  static constexpr double kLeastShare = 0.02;
  /// A run that has done this much work, about half a second's, can afford more of what may not pay.
  static constexpr double kRampUpWork = 5e7, kFirstShareGrowth = 4;
  /// A poor solution hides how much of the true gap the bound closes, so any gain keeps this share.
  static constexpr double kShareOfAnyGain = 0.1;
  /// A relaxation with a weak bound mostly finds conflicts just before propagation would, so they count for little.
  static constexpr double kShareByConflicts = 0.3;
  /// If it finds fewer of the conflicts than this, the difficulty lies in what it does not see.
  static constexpr double kUsefulRate = 0.2, kConflictsRemembered = 128;
  /// A good solution raises the share for a few rounds.
  static constexpr double kUsefulGain = 0.2, kShareAfterSolution = 1, kSolutionsFading = 0.8;

  double greatest_share_;
  double credit_;
  double spent_ = 0, others_ = 0;
  double own_conflicts_ = 0.25, by_solutions_ = 0;
};

}  // namespace subdef::relaxation
