#include "lp/integer_presolve.hpp"

#include "interval/rounding.hpp"
#include "lp/integer_presolve/reduction.hpp"

namespace subdef::lp {
namespace {

/// Presolve ends after this many steps for each entry and line, and a fixed allowance.
constexpr std::uint64_t kIntegerStepsForEachEntry = 200, kIntegerStepAllowance = 200'000;
/// The rules that look at everything are repeated while a round makes a change for at least one line in so many.
constexpr int kLinesForEachReduction = 50, kMostPresolveRounds = 5;
/// A step in fractions is worth about so many units of Effort.
constexpr std::uint64_t kWorkOfStep = 16;

constexpr Presolver kPresolvers[] = {{reduce_parallel, false},
                                     {reduce_dominated_columns, true},
                                     {reduce_by_probing, true},
                                     {reduce_dominated_rows, true}};

constexpr const char* kReductionNames[] = {"redundant_sides",     "rounded_sides",       "bounds",
                                           "coefficients",        "fixed_columns",       "dual_fixings",
                                           "singletons",          "aggregations",        "implied_integers",
                                           "parallel_rows",       "parallel_columns",    "dominated_rows",
                                           "dominated_columns",   "contained_equations", "probed_bounds",
                                           "probed_equivalences", "probed_coefficients", "clique_extensions"};
static_assert(std::size(kReductionNames) == static_cast<std::size_t>(Reduced::count));

void settle_lines(IntegerReduction& p, std::uint64_t most_steps) {
  Reduction& r = p.r;
  for (std::vector<int> lines; r.meter().steps() < most_steps && !(lines = r.take_touched()).empty();) {
    // Rows and short columns first: their reductions add no entries.
    const auto rank = [&](int line) { return r.is_row(line) ? 0 : r.cells(line).size(); };
    std::stable_sort(lines.begin(), lines.end(), [&](int a, int b) { return rank(a) < rank(b); });
    for (const int line : lines) {
      r.meter().count();
      if (r.is_removed(line) || r.meter().steps() >= most_steps) continue;
      r.is_row(line) ? reduce_integer_row(p, line) : reduce_integer_column(p, line);
    }
  }
}

void apply_presolvers(IntegerReduction& p, bool is_thorough, std::uint64_t most_steps) {
  settle_lines(p, most_steps);
  p.tightens_reals = true;
  for (int column = 0; column < p.r.columns(); ++column) {
    if (!p.is_integer[column] && !p.r.is_removed(column)) p.r.set_bounds(column, p.r.lower[column], p.r.upper[column]);
  }
  settle_lines(p, most_steps);
  for (int round = 0; round < kMostPresolveRounds && p.r.meter().steps() < most_steps; ++round) {
    const int before = p.changes;
    for (const Presolver& presolver : kPresolvers) {
      if (presolver.is_slow && !is_thorough) continue;
      presolver.reduce(p);
      settle_lines(p, most_steps);
    }
    if (kLinesForEachReduction * (p.changes - before) <= p.r.lines() - p.r.changes) break;
  }
}

}  // namespace

std::optional<Reformulation> presolve_integer(const IntegerProgram& problem, bool is_thorough, const model::Stop* stop,
                                              model::Statistics& statistics) try {
  const interval::RoundNearest rounding;
  IntegerReduction p(problem, stop);
  const std::uint64_t size = problem.program.matrix.size() + problem.program.variables();
  apply_presolvers(p, is_thorough, kIntegerStepAllowance + kIntegerStepsForEachEntry * size);
  for (std::size_t kind = 0; kind < p.counts.size(); ++kind) {
    if (p.counts[kind] > 0) statistics[std::string("presolve_") + kReductionNames[kind]] += p.counts[kind];
  }
  Reformulation made{p.program(false), std::move(p.way_back), kWorkOfStep * (p.r.meter().steps() + 4 * size)};
  statistics["presolve_work"] += static_cast<double>(made.work);
  made.way_back.original_columns = p.r.columns();
  for (int column = 0; column < p.r.columns(); ++column) {
    if (!p.r.is_removed(column)) made.way_back.columns.push_back(column);
  }
  return made;
} catch (const Contradiction&) {
  return std::nullopt;
}

}  // namespace subdef::lp
