// Cuts wait here until a point violates them. Those that it violates most are chosen, unless they are nearly parallel
// to a better one (Wesselmann and Suhl, "Implementing cutting plane management and selection techniques").
#pragma once

#include <unordered_set>

#include "lp/cuts.hpp"

namespace subdef::lp {

class CutPool {
 public:
  struct Member {
    SharedCut cut;
    int source;  ///< the caller's mark
    double norm;
    std::uint64_t hash;
    int age = 0;  ///< the selections since it was last tight or violated
  };

  explicit CutPool(int columns) : chosen_by_column_(columns) {}

  /// Ignores a cut that it has.
  void add(SharedCut cut, int source);
  /// Also forgets the cuts that have long been slack.
  std::vector<Member> select(std::span<const double> point, std::size_t most);

  std::uint64_t work = 0;

 private:
  void forget_old();
  bool is_new_direction(const Member& member);

  std::vector<Member> members_;
  std::unordered_set<std::uint64_t> hashes_;
  std::vector<std::vector<Entry<double>>> chosen_by_column_;  ///< during a selection, each scaled to length 1
  SparseVector products_;
  std::size_t entries_ = 0;
};

}  // namespace subdef::lp
