// The kernel's side of the checking build (see model/planted.hpp).
//
// Only the model's own variables have planted values. What the helper variables must then be is found by the solver's
// own inferences: one whose reasons are all known to hold in the planted solution is known to hold there too. The first
// that contradicts what is known is at fault.
#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "kernel/propagator.hpp"

namespace subdef::kernel {

class Solver;

class PlantedCheck {
 public:
  explicit PlantedCheck(Solver& solver) : solver_(solver) {}

  /// States a fact of the planted solution, at the root.
  void plant(Fact fact);
  /// Decides every planted fact once and goes back, so that each helper variable that they fix becomes known.
  void dive();
  /// Announces that the search will rule out these facts for a reason of its own, such as a solution that it has
  /// reported. Unless one of them is known to be false in the planted solution, that ends the checking.
  void excuse(std::span<const Fact> facts);

  /// What is known of the planted solution, for checking the rows of a relaxation. Nothing once the checking has ended.
  bool knows(Fact fact) const { return is_active() && is_known(fact); }
  std::int64_t known_lower(View x) const;

  // The solver calls these.

  /// Checks the entries that are new on the trail. `propagator` made them, unless it is null.
  void check_trail(const Propagator* propagator);
  /// Checks that these facts, which the solver holds to be impossible together, are not all known.
  void check_nogood(std::span<const Fact> facts, const char* kind, const Propagator* propagator = nullptr);
  void check_learned(std::span<const Lit> clause);
  void rewind(Time time) { checked_ = std::min(checked_, time); }

 private:
  bool is_active() const;
  bool is_known(Fact fact) const;
  bool is_known_false(Fact fact) const;
  bool is_known_bound(std::uint32_t side, std::int64_t value) const;
  void know(Fact fact);
  std::string describe(Fact fact) const;

  Solver& solver_;
  Facts planted_;
  std::vector<std::int64_t> lowers_;  ///< by side
  std::vector<bool> literals_;        ///< by code
  Time checked_ = 1;
  bool excused_ = false;
};

}  // namespace subdef::kernel
