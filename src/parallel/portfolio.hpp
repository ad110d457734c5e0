#pragma once
// A portfolio with clause sharing: differently tuned searches of one problem help each other with solutions, bounds and
// short learned clauses. Hamadi, Jabbour and Sais, "ManySAT: a parallel SAT solver".
//
// A clause may rest on the demand to beat a solution. That solution was reported first, so the leader has it by the
// time that anyone can conclude from the clause.

#include "parallel/fact_codec.hpp"
#include "parallel/worker_threads.hpp"
#include "search/discrete/problem.hpp"

namespace subdef::parallel {

/// Whether this worker takes cubes, which are branches, in place of racing. A small team gains more from variety than
/// from division, so one in two does from four workers on, and seven in eight beyond the first sixteen.
bool conquers(unsigned worker, unsigned workers);

/// The plan of the portfolio worker with this number. Number 0 keeps the model's own.
lowering::Plan vary(lowering::Plan plan, unsigned number, std::uint64_t seed);

/// A portfolio worker's finding ends with a value of the objective and one of these. A solution starts with its
/// description.
enum RaceFinding : std::int64_t { kBoundProved, kSolutionFound, kRefuted };

/// One search's part in a race. The leader announces the best value and a lower bound.
class PortfolioWorker : public search::ClauseSharing {
 public:
  /// Without an objective, the view is the constant 0.
  PortfolioWorker(search::Search& search, const FactCodec& codec, kernel::View objective, Channel& channel);

  void learned() override;
  void at_root() override;

  /// The solver is at a solution. Returns its value.
  std::int64_t report_solution(const search::DiscreteProblem& problem);
  /// The solver is at its root.
  void demand_better_than(std::int64_t value);
  /// An empty report with the effort since the last one.
  Report start_report();

 private:
  void export_clauses();
  void import_clauses(const Words& shared);
  void import_solution(const Words& shared, std::size_t place);

  search::Search& search_;
  kernel::Solver& solver_;
  const FactCodec& codec_;
  const kernel::View objective_;
  Channel& channel_;
  Words clauses_;  ///< not yet told; each as facts that cannot all hold
  kernel::Facts facts_;
  std::int64_t bound_ = kernel::kMinInt, guide_value_ = kernel::kMaxInt;
  std::uint64_t reported_work_ = 0, reported_nodes_ = 0, imported_at_ = 0;
};

}  // namespace subdef::parallel
