// Searches a smaller program, with its own presolve and tree, in which many integers are fixed: those that are whole at
// a node's optimum (Berthold, "RENS: the optimal rounding"), or those on which it agrees with the best solution (RINS,
// of Danna, Rothberg and Le Pape, "Exploring relaxation induced neighborhoods to improve MIP solutions").
#pragma once

#include "lp/extension.hpp"
#include "lp/integer/random.hpp"
#include "lp/integer/search.hpp"

namespace subdef::lp {

class Neighbourhoods {
 public:
  using Offer = std::function<void(const std::vector<Fraction>& values, const Fraction& estimate)>;

  explicit Neighbourhoods(const SearchSettings& settings) : settings_(settings) {}

  /// Does nothing unless it is within its share of the work. Offers the best point that seems to beat `cost`.
  void search(const IntegerProgram& problem, const Subproblem& node, const Fraction& cost, const Offer& offer);

  std::uint64_t work() const { return static_cast<std::uint64_t>(records_[0].work + records_[1].work); }
  void add_statistics(model::Statistics& statistics) const;

  std::uint64_t earlier_work = 0;  ///< of the trees before the present one

 private:
  struct Record {
    double work = 0, calls = 0, solutions = 0;
    double fixed_share;  ///< it rises when a search runs out of nodes, and falls when one ends early for nothing
  };

  std::optional<IntegerProgram> neighbourhood(const IntegerProgram& problem, const Subproblem& node, bool is_rins);
  void search_once(const IntegerProgram& problem, const Subproblem& node, bool is_rins, const Fraction& cost,
                   const Offer& offer);

  const SearchSettings& settings_;
  Record records_[2] = {{.fixed_share = 0.5}, {.fixed_share = 0.5}};  ///< of RENS and of RINS
  double failures_ = 0, debt_ = 0;
  Random random_;
};

}  // namespace subdef::lp
