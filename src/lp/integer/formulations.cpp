#include "lp/integer/formulations.hpp"

#include "lp/lattice.hpp"

namespace subdef::lp {
namespace {

/// A turn starts afresh. Faster growth wastes less on that, and more on the worse formulation.
constexpr std::uint64_t kWorkOfFirstTurn = 10'000'000, kTurnGrowth = 4;
/// Presolve may show a program of up to so many variables to suit a lattice.
constexpr int kMostVariablesForLattice = 1000;

class Turns {
 public:
  explicit Turns(const SearchSettings& settings) : settings_(settings) {}

  SearchResult run(const IntegerProgram& problem, Solutions& solutions) {
    try {
      alternate(problem, solutions);
    } catch (const model::Interrupted&) {
      sum_.end = SearchResult::End::interrupted;
    }
    return std::move(sum_);
  }

 private:
  void alternate(const IntegerProgram& problem, Solutions& solutions) {
    std::optional<Reformulation> plain = presolve_integer(problem, true, settings_.stop, sum_.statistics);
    if (!plain) return refute();
    SolutionsBack plain_solutions(std::move(plain->way_back), solutions);
    if (!suits_lattice(plain->problem.program, plain->problem.is_integer))
      return void(take_turn(plain->problem, plain_solutions, UINT64_MAX));
    take_turn(plain->problem, plain_solutions, kWorkOfFirstTurn);
    if (is_over()) return;
    const std::optional<Reformulation> lattice = reformulate_over_lattice(plain->problem, settings_.stop);
    ++sum_.statistics["lattice_reformulations"];
    if (!lattice) return refute();
    sum_.work += lattice->work;
    for (std::uint64_t work = 2 * kWorkOfFirstTurn;; work = std::min(work, UINT64_MAX / kTurnGrowth) * kTurnGrowth) {
      SolutionsBack lattice_solutions(lattice->way_back, plain_solutions);
      const bool lattice_goes_on = take_turn(lattice->problem, lattice_solutions, work);
      if (is_over() || (!take_turn(plain->problem, plain_solutions, work) && !lattice_goes_on) || is_over()) return;
    }
  }

  void refute() { sum_.end = SearchResult::End::complete, sum_.bound = Fraction::infinity(); }
  bool is_over() const {
    return sum_.end == SearchResult::End::complete || sum_.end == SearchResult::End::unbounded_relaxation ||
           sum_.end == SearchResult::End::interrupted || sum_.work >= settings_.most_work;
  }

  /// Returns whether more work might help.
  bool take_turn(const IntegerProgram& problem, Solutions& solutions, std::uint64_t work) {
    SearchSettings settings = settings_;
    settings.most_work = std::min(work, settings_.most_work - std::min(sum_.work, settings_.most_work));
    const auto nodes = static_cast<std::uint64_t>(sum_.statistics["nodes"]);
    settings.on_progress = [&](std::uint64_t more, const Fraction& bound) {
      settings_.on_progress(nodes + more, std::max(bound, sum_.bound));
    };
    const SearchResult result = search_integers(problem, solutions, settings);
    sum_.end = result.end;
    sum_.bound = std::max(sum_.bound, result.bound);
    sum_.work += result.work;
    add_statistics(sum_.statistics, result.statistics);
    return result.work >= settings.most_work;
  }

  const SearchSettings& settings_;
  SearchResult sum_;
};

}  // namespace

SearchResult search_formulations(IntegerProgram problem, Solutions& solutions, const SearchSettings& settings) {
  const ExactProgram& program = problem.program;
  bool has_lattice_rows = false;
  for (int row = 0; row < program.rows() && program.variables() <= kMostVariablesForLattice; ++row) {
    const auto is_whole = [&](const Entry<Fraction>& entry) { return problem.is_integer[entry.index]; };
    has_lattice_rows =
        has_lattice_rows || std::all_of(program.matrix[row].begin(), program.matrix[row].end(), is_whole);
  }
  return has_lattice_rows ? Turns(settings).run(problem, solutions)
                          : search_integers(std::move(problem), solutions, settings);
}

}  // namespace subdef::lp
