#include "search/discrete/lns.hpp"

#include <algorithm>
#include <numeric>

#include "kernel/wide.hpp"
#include "search/discrete/restarts.hpp"

namespace subdef::search {

using namespace kernel;

namespace {

/// More allow larger neighbourhoods, and fewer of them.
constexpr std::uint64_t kConflictsPerNeighbourhood = 50;

}  // namespace

Lns::Lns(Search& search, View objective, std::uint64_t seed)
    : search_(search), solver_(search.solver()), random_(seed) {
  for (const Phase& phase : search.plan().phases)
    unknowns_.insert(unknowns_.end(), phase.unknowns.begin(), phase.unknowns.end());
  if (unknowns_.size() < kFewestUnknowns) unknowns_ = search.plan().primary;
  std::erase_if(unknowns_,
                [&](Unknown each) { return !each.is_boolean() && each.view.variable() == objective.variable(); });
  solver_.backtrack(0);
  for (const Outline::Circuit& circuit : solver_.outline().circuits) routes_.emplace_back(solver_, circuit);
}

Answer Lns::explore() {
  solver_.backtrack(0);
  if (!solver_.propagate() || solver_.interrupted()) return search_.solve();
  const bool has_shapes = search_.is_free() && unknowns_.size() >= kFewestUnknowns;
  const bool is_asked = !search_.plan().neighbourhoods.empty() && (!has_shapes || explored_ % 2 == 0);
  const bool is_route = !is_asked && !routes_.empty() && static_cast<int>(random_.below(100)) < route_percent_;
  const Answer answer = is_asked ? explore_asked() : is_route ? explore_route() : explore_shape();
  if (answer == Answer::found) route_percent_ = std::clamp(route_percent_ + (is_route ? 2 : -5), 20, 90);
  ++explored_;
  return answer;
}

Answer Lns::explore_asked() {
  const std::vector<lowering::Neighbourhood>& asked = search_.plan().neighbourhoods;
  const auto& [unknowns, percent_kept] = asked[random_.below(asked.size())];
  solver_.charge(4 * unknowns.size());
  std::vector<Unknown> kept;
  for (const Unknown unknown : unknowns) {
    if (static_cast<int>(random_.below(100)) < percent_kept) kept.push_back(unknown);
  }
  const std::optional<model::Restarts>& restarts = search_.asked_restarts();
  const bool has_cutoff = restarts && restarts->sequence != model::Restarts::Sequence::none;
  return search_keeping(std::move(kept),
                        has_cutoff ? conflicts_until_restart(*restarts, explored_) : kConflictsPerNeighbourhood);
}

Answer Lns::explore_shape() {
  const auto shape = static_cast<Shape>(random_.below(kShapes));
  double& share = free_share_[shape];
  const std::vector<bool> is_free = choose_free(shape, std::max<std::size_t>(2, share * unknowns_.size()));

  std::vector<Unknown> kept;
  for (std::size_t i = 0; i < unknowns_.size(); ++i) {
    if (!is_free[i]) kept.push_back(unknowns_[i]);
  }
  return search_adapting(std::move(kept), share);
}

Answer Lns::explore_route() {
  const RouteNeighbourhood& route = routes_[random_.below(routes_.size())];
  return search_adapting(route.choose(search_.brancher(), route_share_, random_), route_share_);
}

Answer Lns::search_adapting(std::vector<Unknown> kept, double& share) {
  // A greater factor finds the right size sooner, and then swings more widely around it.
  constexpr double kGrowth = 1.1;
  const Answer answer = search_keeping(std::move(kept), kConflictsPerNeighbourhood);
  if (answer == Answer::refuted) share = std::min(share * kGrowth, 0.95);
  if (answer == Answer::undecided) share = std::max(share / kGrowth, 0.001);
  return answer;
}

Answer Lns::search_keeping(std::vector<Unknown> kept, std::uint64_t max_conflicts) {
  random_.shuffle(kept);
  assumptions_.clear();
  for (const Unknown unknown : kept) {
    if (!assume(unknown)) break;
  }
  return search_.resume(assumptions_, max_conflicts);
}

/// Fixes an unknown at its best value, unless that is already ruled out. False if no more should be fixed.
bool Lns::assume(Unknown unknown) {
  const std::optional<std::int64_t> value = search_.brancher().best(unknown);
  while (value && !unknown.is_fixed(solver_) && (unknown.is_boolean() || solver_.contains(unknown.view, *value))) {
    assumptions_.push_back(unknown.toward(solver_, *value));
    solver_.decide(assumptions_.back());
    if (!solver_.propagate()) {
      solver_.learn();
      return false;
    }
    if (solver_.interrupted()) return false;
  }
  return true;
}

std::vector<bool> Lns::choose_free(Shape shape, std::size_t count) {
  const std::size_t size = unknowns_.size();
  solver_.charge(4 * size);
  std::vector<bool> is_free(size);
  if (shape == connected) {
    free_connected(is_free, count);
    return is_free;
  }
  std::vector<std::size_t> order(size);
  std::iota(order.begin(), order.end(), 0);
  if (shape != consecutive) random_.shuffle(order);
  if (shape == similar_values) {
    const auto value = [this](std::size_t i) { return search_.brancher().best(unknowns_[i]).value_or(0); };
    std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return value(a) < value(b); });
  }
  for (std::size_t stretches = 1 + random_.below(2), left = stretches; left > 0; --left) {
    const std::size_t start = random_.below(size);
    for (std::size_t i = 0; i * stretches < count; ++i) is_free[order[(start + i) % size]] = true;
  }
  return is_free;
}

/// Frees unknowns that stand in each other's way: it gives one another value, and sees whose best values that costs.
void Lns::free_connected(std::vector<bool>& is_free, std::size_t count) {
  std::vector<std::size_t> order(unknowns_.size());
  std::iota(order.begin(), order.end(), 0);
  random_.shuffle(order);
  std::vector<std::size_t> frontier;
  std::size_t freed = 0, next_seed = 0;
  const auto release = [&](std::size_t i) {
    is_free[i] = true;
    frontier.push_back(i);
    ++freed;
  };
  const auto keeps_best = [this](Unknown unknown) {
    const std::int64_t value = search_.brancher().best(unknown).value_or(0);
    return unknown.is_boolean() ? value >= unknown.lower(solver_) && value <= unknown.upper(solver_)
                                : solver_.contains(unknown.view, value);
  };
  // Each probe costs a propagation; after so many, the rest of the neighbourhood is random.
  constexpr int kMaxProbes = 20;
  int probes = 0;
  while (freed < count) {
    if (frontier.empty() || probes == kMaxProbes) {
      while (is_free[order[next_seed]]) ++next_seed;
      release(order[next_seed]);
      if (probes == kMaxProbes) continue;
    }
    std::swap(frontier[random_.below(frontier.size())], frontier.back());
    const Unknown unknown = unknowns_[frontier.back()];
    frontier.pop_back();
    if (unknown.is_fixed(solver_) || solver_.interrupted()) continue;
    ++probes;
    const std::int64_t lower = unknown.lower(solver_), upper = unknown.upper(solver_);
    std::int64_t other = saturate(lower + Wide{random_.below(saturate(Wide{upper} - lower))});
    if (other >= search_.brancher().best(unknown)) ++other;
    if (!unknown.is_boolean() && (!solver_.contains(unknown.view, other) || lower == kMinInt || upper == kMaxInt))
      continue;
    bool consistent = true;
    while (consistent && !unknown.is_fixed(solver_) &&
           (unknown.is_boolean() || solver_.contains(unknown.view, other))) {
      solver_.decide(unknown.toward(solver_, other));
      consistent = solver_.propagate() && !solver_.interrupted();
    }
    solver_.charge(order.size());
    for (const std::size_t i : order) {
      if (freed < count && !is_free[i] && !keeps_best(unknowns_[i])) release(i);
    }
    solver_.backtrack(0);
  }
}

}  // namespace subdef::search
