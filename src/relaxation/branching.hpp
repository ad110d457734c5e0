// Decisions from the linear program's point. A fractional column is chosen by its pseudocosts, the average rise of the
// bound for each unit that earlier branchings moved it (Achterberg, Koch and Martin, "Branching rules revisited").
// Before there is a solution, the column nearest to its next whole number is rounded up instead, which is fractional
// diving. A point that is whole throughout is followed column by column.
#pragma once

#include <array>
#include <functional>

#include "relaxation/program.hpp"

namespace subdef::relaxation {

class Branching {
 public:
  /// Whether a fact holds in the best solution, if the search is to stay near that.
  using Guide = std::function<std::optional<bool>(kernel::Fact)>;

  explicit Branching(const Program& program) : program_(program), pseudocosts_(program.columns().size()) {}

  /// Nothing if all the discrete columns are fixed, or one is not at its value.
  std::optional<kernel::Fact> next(kernel::Solver& solver, bool dives, const Guide& guide);
  /// Whether the last decision was a step toward a whole point, and nothing has happened since but its propagation.
  bool is_following(const kernel::Solver& solver) const;
  /// The next such step. Nothing if there is none, or the point has been ruled out.
  std::optional<kernel::Fact> follow(const kernel::Solver& solver);

  /// Takes the bound after each solve, which counts for the last decision if that came just before.
  void note_bound(const kernel::Solver& solver, double bound);

 private:
  struct Average {
    void add(double value) { mean += (value - mean) / std::min(++count, 64.0); }
    double mean = 0, count = 0;
  };
  struct Decision {
    int column = -1;  ///< if it was fractional
    bool is_up = false, is_step = false;
    double distance = 0, bound = 0;
    std::uint64_t number = 0, conflicts = 0;
    std::uint32_t level = 0;
  };

  bool is_just_after_decision(const kernel::Solver& solver) const;
  void note_decision(const kernel::Solver& solver, Decision decision);
  double rise(int column, bool is_up) const;

  const Program& program_;
  std::vector<std::array<Average, 2>> pseudocosts_;
  std::array<Average, 2> overall_;
  Decision last_;
  double bound_ = 0;
  std::size_t followed_ = 0;  ///< the columns before this are at their values
};

}  // namespace subdef::relaxation
