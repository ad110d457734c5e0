#include "relaxation/cuts/energy.hpp"

#include <algorithm>
#include <cmath>

namespace subdef::relaxation {
namespace {

class EnergySeparator final : public Separator {
 public:
  /// With its least duration and demand, which leave any schedule feasible.
  struct Task {
    Form start;
    Interval half_duration, energy;
    double release = 0, midpoint = 0;
  };

  EnergySeparator(std::vector<Task> tasks, Interval capacity) : tasks_(std::move(tasks)), capacity_(capacity) {}

  std::uint64_t separate(std::span<const double> point, std::span<const Interval> ranges,
                         std::vector<Form>& cuts) override {
    // Each release time that is tried costs a pass, and may give a dense row.
    constexpr std::size_t kMostReleases = 8;
    std::vector<double> releases;
    for (Task& task : tasks_) {
      task.release = task.start.range(ranges).lower();
      task.midpoint = task.start.value_at(point) + task.half_duration.upper();
      releases.push_back(task.release);
    }
    std::stable_sort(tasks_.begin(), tasks_.end(),
                     [](const Task& a, const Task& b) { return a.midpoint < b.midpoint; });
    std::sort(releases.begin(), releases.end());
    releases.erase(std::unique(releases.begin(), releases.end()), releases.end());
    for (std::size_t i = 0; i < releases.size(); i += 1 + releases.size() / kMostReleases) {
      if (const std::size_t count = best_prefix(releases[i])) cuts.push_back(cut(releases[i], count));
    }
    return 10 * kMostReleases * tasks_.size();
  }

 private:
  /// How many of the first tasks give the most violated cut; 0 if none is.
  std::size_t best_prefix(double release) const {
    std::size_t best = 0;
    double energy = 0, moment = 0, norm = 0, most = 1e-3;
    for (std::size_t i = 0; i < tasks_.size(); ++i) {
      if (tasks_[i].release < release) continue;
      const double own = tasks_[i].energy.upper();
      energy += own;
      moment += own * (tasks_[i].midpoint - release);
      norm += own * own;
      const double violation = (energy * energy / (2 * capacity_.upper()) - moment) / std::sqrt(norm);
      if (violation > most) most = violation, best = i + 1;
    }
    return best;
  }

  Form cut(double release, std::size_t count) const {
    Form shortfall;
    Interval energy;
    for (const Task& task : std::span(tasks_).first(count)) {
      if (task.release < release) continue;
      energy += task.energy;
      shortfall.add(task.start, -task.energy).add(-task.energy * task.half_duration);
    }
    return shortfall.add(energy * (release + energy / (2 * capacity_)));
  }

  std::vector<Task> tasks_;
  Interval capacity_;
};

}  // namespace

std::unique_ptr<Separator> make_energy_separator(Formulation& formulation, const kernel::Outline::Resource& resource) {
  const kernel::Solver& solver = formulation.solver();
  std::vector<EnergySeparator::Task> tasks;
  for (std::size_t i = 0; i < resource.starts.size(); ++i) {
    const std::int64_t duration = solver.lower(resource.durations[i]), demand = solver.lower(resource.demands[i]);
    if (duration <= 0 || demand <= 0 || !formulation.has_column(resource.starts[i])) continue;
    const Interval length = Interval::of_integer(duration);
    tasks.push_back({formulation.of(resource.starts[i]), 0.5 * length, length * Interval::of_integer(demand)});
  }
  if (tasks.size() < 2 || solver.upper(resource.capacity) <= 0) return nullptr;
  return std::make_unique<EnergySeparator>(std::move(tasks), Interval::of_integer(solver.upper(resource.capacity)));
}

}  // namespace subdef::relaxation
