// Sets of values of 0-1 columns that no better solution has all at once. They propagate by two watched literals, as in
// Moskewicz, Madigan, Zhao, Zhang and Malik, "Chaff: engineering an efficient SAT solver".
#pragma once

#include "lp/integer/domains.hpp"

namespace subdef::lp {

/// A member of a clause is twice a column, plus 1 if it says that the column is 0. So it also names the bound that
/// moves.
class Clauses {
 public:
  explicit Clauses(Domains& domains) : domains_(domains), watchers_(2 * static_cast<std::size_t>(domains.columns())) {}

  /// There are at least two members, and the first two are the last that came to hold.
  void add(std::vector<int> members);
  /// With the rows. Returns false once no value is left, and the domains then know the reason.
  bool propagate();
  /// Of a reason that is not a row's.
  const std::vector<int>& members(int reason) const { return clauses_[kFirstClause - reason].members; }

  std::uint64_t deductions = 0, work = 0;

 private:
  static constexpr int kFirstClause = Domains::kNoReason - 1;  ///< clauses count downward from this reason

  struct Clause {
    std::vector<int> members;
    std::uint64_t last_use;
  };

  bool holds(int member) const {
    return member % 2 == 0 ? domains_.lower[member / 2] > 0 : domains_.upper[member / 2] < 1;
  }
  bool wake(int member);
  void forget_half();

  Domains& domains_;
  std::vector<Clause> clauses_;
  std::vector<std::vector<int>> watchers_;
  std::uint64_t clock_ = 0;
};

}  // namespace subdef::lp
