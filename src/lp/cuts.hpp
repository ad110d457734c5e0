// Cutting planes for a program with integers, with a pool. Every cut is computed in directed rounding or in integers,
// so it holds exactly for all points that keep the rows, the given bounds and integrality.
#pragma once

#include <memory>

#include "lp/simplex.hpp"

namespace subdef::lp {

/// The entries add up to at most `side`.
struct Cut {
  std::vector<Entry<double>> entries;
  double side = 0;
};

using SharedCut = std::shared_ptr<const Cut>;

/// How hard a round looks.
enum class CutEffort {
  pool,   ///< only among the cuts that were found before
  quick,  ///< for a node
  full,   ///< for the root
};

class Cuts {
 public:
  /// Takes rows and bounds that hold for every solution, and a flag for each column. Any rounding mode will do.
  Cuts(const Program& program, std::vector<char> is_integer, const model::Stop* stop);
  ~Cuts();

  /// Cuts that the simplex method's point violates, the best first and no two nearly parallel. Its program starts with
  /// the constructor's columns and rows. Its first `valid_rows` rows must hold for every solution that is still
  /// looked for; the others are not used. So must `lower` and `upper`, which replace its bounds on the columns.
  /// A cut stays in the pool for a while, and is given again if a later point violates it.
  std::vector<SharedCut> separate(Simplex& simplex, std::span<const double> lower, std::span<const double> upper,
                                  CutEffort effort, int valid_rows = std::numeric_limits<int>::max());

  /// Puts a cut from elsewhere into the pool.
  void add(SharedCut cut);
  /// Says that a 0-1 column at this value keeps another column within these bounds.
  void add_implication(int binary, bool value, int column, double lower, double upper);

  /// So far, in the units of Effort.
  std::uint64_t work() const;
  /// Adds, for each separator, its work and the cuts that were chosen of it.
  void add_statistics(model::Statistics& statistics) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace subdef::lp
