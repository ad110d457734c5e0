// cumulative: time-tabling enforces it, and time-table edge finding (TTEF) strengthens it. Tasks of which no two fit
// side by side also form a disjunctive constraint.
#include "discrete/globals/scheduling/tasks.hpp"

namespace subdef::discrete {
namespace {

/// The tasks of which no two fit side by side.
std::vector<Task> exclusive_tasks(const kernel::Solver& solver, std::vector<Task> tasks, std::int64_t capacity) {
  std::stable_sort(tasks.begin(), tasks.end(),
                   [&](const Task& a, const Task& b) { return solver.lower(a.demand) > solver.lower(b.demand); });
  std::size_t count = 1;
  while (count < tasks.size() && solver.lower(tasks[count - 1].demand) + solver.lower(tasks[count].demand) > capacity)
    ++count;
  tasks.resize(count);
  return tasks;
}

}  // namespace

void post_cumulative(kernel::Solver& solver, Arithmetic& arithmetic, Views starts, Views durations, Views demands,
                     kernel::View capacity) {
  if (starts.empty()) return;
  solver.require(at_least(capacity, 0));
  std::vector<Task> tasks;
  for (std::size_t i = 0; i < starts.size(); ++i) {
    solver.require(at_least(durations[i], 0));
    solver.require(at_least(demands[i], 0));
    if (solver.upper(durations[i]) > 0 && solver.upper(demands[i]) > 0)
      tasks.push_back({starts[i], durations[i], demands[i]});
  }
  if (tasks.empty() || solver.infeasible()) return;

  const std::vector<Task> exclusive = exclusive_tasks(solver, tasks, solver.upper(capacity));
  std::vector<kernel::View> exclusive_starts, exclusive_durations;
  bool each_fits = true;
  for (const Task& task : exclusive) {
    exclusive_starts.push_back(task.start);
    exclusive_durations.push_back(task.duration);
    each_fits &= solver.upper(task.demand) <= solver.lower(capacity);
  }
  post_disjunctive(solver, arithmetic, exclusive_starts, exclusive_durations, false);
  if (exclusive.size() == tasks.size() && each_fits) return;
  solver.outline().add({{starts.begin(), starts.end()},
                        {durations.begin(), durations.end()},
                        {demands.begin(), demands.end()},
                        capacity});
  post_time_table(solver, tasks, capacity);
  post_energy(solver, tasks, capacity);
}

}  // namespace subdef::discrete
