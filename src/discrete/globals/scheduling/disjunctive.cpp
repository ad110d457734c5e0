// disjunctive, the unary resource. Up to a limit, each pair of tasks gets a precedence literal, on which search and
// learning do far better than on start times. More tasks get time-tabling with capacity one. Edge finding strengthens
// both.
#include "discrete/globals/scheduling/tasks.hpp"

namespace subdef::discrete {
namespace {

using kernel::Lit;
using kernel::View;

/// Precedence literals learn better than a time-table, but their number is quadratic: 7,140 at this limit.
constexpr std::size_t kMaxTasksInPairs = 120;

void post_pair(kernel::Solver& solver, Arithmetic& arithmetic, const Task& a, const Task& b, bool strict) {
  const auto surely_before = [&](const Task& x, const Task& y) {
    return solver.upper(x.start) + solver.upper(x.duration) <= solver.lower(y.start);
  };
  if (surely_before(a, b) || surely_before(b, a)) return;
  const bool a_lasts = solver.lower(a.duration) > 0, b_lasts = solver.lower(b.duration) > 0;
  if (strict ? a_lasts || b_lasts : a_lasts && b_lasts) {
    const Lit a_first = solver.add_boolean();
    post_ends_by(solver, arithmetic, a.start, a.duration, b.start, a_first);
    post_ends_by(solver, arithmetic, b.start, b.duration, a.start, ~a_first);
    return;
  }
  std::vector<Lit> ways{reify_ends_by(solver, arithmetic, a.start, a.duration, b.start),
                        reify_ends_by(solver, arithmetic, b.start, b.duration, a.start)};
  if (!strict)
    ways.insert(ways.end(), {solver.literal(at_most(a.duration, 0)), solver.literal(at_most(b.duration, 0))});
  solver.add_clause(ways);
}

}  // namespace

void post_ends_by(kernel::Solver& solver, Arithmetic& arithmetic, View start, View size, View next, Lit condition) {
  if (solver.is_fixed(size)) return arithmetic.post_precedence(start, solver.lower(size), next, condition);
  arithmetic.post_at_most_zero({{{1, start}, {1, size}, {-1, next}}, {}, 0}, condition);
}

Lit reify_ends_by(kernel::Solver& solver, Arithmetic& arithmetic, View start, View size, View next) {
  if (solver.upper(start) + solver.upper(size) <= solver.lower(next)) return kernel::kTrue;
  if (solver.lower(start) + solver.lower(size) > solver.upper(next)) return kernel::kFalse;
  const Lit holds = solver.add_boolean();
  post_ends_by(solver, arithmetic, start, size, next, holds);
  arithmetic.post_at_most_zero({{{-1, start}, {-1, size}, {1, next}}, {}, 1}, ~holds);
  return holds;
}

void post_disjunctive(kernel::Solver& solver, Arithmetic& arithmetic, Views starts, Views durations, bool strict) {
  for (const View duration : durations) solver.require(at_least(duration, 0));
  if (solver.infeasible()) return;
  const View one = solver.constant(1);
  std::vector<Task> tasks;
  for (std::size_t i = 0; i < starts.size(); ++i) {
    if (strict || solver.upper(durations[i]) > 0) tasks.push_back({starts[i], durations[i], one});
  }
  solver.outline().add(
      {{starts.begin(), starts.end()}, {durations.begin(), durations.end()}, std::vector(starts.size(), one), one});
  // The rows of precedence literals would be many, and weak until those are fixed.
  const kernel::Outline::Recording spelled_out(solver.outline(), false);
  const bool in_pairs = tasks.size() <= kMaxTasksInPairs;
  if (!in_pairs) post_time_table(solver, tasks, one);
  // A time-table does not see a task of no duration.
  const auto needs_pairs = [&](const Task& task) { return in_pairs || (strict && solver.lower(task.duration) == 0); };
  const auto rest = std::stable_partition(tasks.begin(), tasks.end(), needs_pairs);
  for (auto a = tasks.begin(); a != rest; ++a) {
    for (auto b = a + 1; b != tasks.end(); ++b) post_pair(solver, arithmetic, *a, *b, strict);
  }
  post_edge_finding(solver, tasks);
}

}  // namespace subdef::discrete
