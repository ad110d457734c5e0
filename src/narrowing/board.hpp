#pragma once

#include <functional>
#include <vector>

#include "interval/interval.hpp"
#include "narrowing/propagation.hpp"

namespace subdef::narrowing {

/// Where methods meet. Propagation holds the values; the others borrow their hulls and give back what they cut.
/// Needs a RoundUp guard.
class Board {
 public:
  using Box = std::vector<interval::Interval>;

  /// Sweeps after which propagation drops small gains: before it hands over to another method, and inside a trial.
  static constexpr std::uint32_t kPatienceAtFirst = 200, kPatienceInTrials = 4;

  /// Propagates.
  Board(const model::Model& model, const model::Run& run, std::uint32_t patience);

  Propagation& propagation() { return propagation_; }
  /// Neither refuted nor stopped.
  bool is_open() const { return consistent_ && !run_.stop.requested(); }
  void record(bool consistent) { consistent_ = consistent_ && consistent; }

  Box hulls() const;
  /// Lets `contract` narrow the hulls or refute them, and gives what it left before propagation went on from there.
  Box lend(const std::function<bool(Box&)>& contract);
  /// Whether some variable wider than the precision has lost more than this share of its range in `before`.
  bool gained_on(const Box& before, double share) const;

  model::Narrowing result() const;

 private:
  const model::Model& model_;
  const model::Run& run_;
  Propagation propagation_;
  bool consistent_;
};

}  // namespace subdef::narrowing
