#include "planner.hpp"

#include <algorithm>

#include "deltablue.hpp"

namespace subdef::flow::detail {
namespace {

constexpr std::size_t kManyNewcomers = 8;

}  // namespace

void Planner::update(std::span<const Index> constraints, std::span<const Index> edits) {
  candidates_.clear();
  choices_.clear();
  disturbed_.clear();
  for (const Index v : edits) {
    earlier_stays_.push_back({graph_.variables[v].stay, v});
    graph_.variables[v].stay = --latest_edit_;
    if (graph_.variables[v].writer == kNone) disturbed_.push_back(v);
  }
  for (const Index c : constraints) {
    const ConstraintNode& node = graph_.constraints[c];
    if (node.state != State::enabled && node.chosen != kNone) choices_.push_back({c, kNone});
  }
  apply_choices();

  const std::size_t newcomers = constraints.size() + edits.size();
  candidates_.reserve(newcomers);
  consider_all(constraints, edits);
  settle(newcomers > kManyNewcomers);
}

void Planner::accept() {
  earlier_choices_.clear();
  earlier_stays_.clear();
}

void Planner::revert() {
  disturbed_.clear();
  for (; !earlier_stays_.empty(); earlier_stays_.pop_back()) {
    graph_.variables[earlier_stays_.back().index].stay = earlier_stays_.back().strength;
    disturbed_.push_back(earlier_stays_.back().index);
  }
  for (const Choice choice : earlier_choices_) {
    const auto variables = graph_.variables_of(choice.constraint);
    disturbed_.insert(disturbed_.end(), variables.begin(), variables.end());
  }
  undo_choices(0);
  refresh_walkabouts();
}

void Planner::list_new_outputs(std::vector<Index>& variables) {
  // A constraint may have changed its method and changed it back. Its first record tells.
  recorded_.resize(graph_.constraints.size());
  variables.reserve(variables.size() + earlier_choices_.size());
  for (const auto [c, first_method] : earlier_choices_) {
    if (recorded_[c]) continue;
    recorded_[c] = true;
    const Index method = graph_.constraints[c].chosen;
    if (method != kNone && method != first_method) variables.push_back(graph_.outputs(c, method).front());
  }
  for (const Choice choice : earlier_choices_) recorded_[choice.constraint] = false;
}

bool Planner::can_stay(Index variable) {
  VariableNode& node = graph_.variables[variable];
  if (node.writer == kNone) return true;
  if (node.walkabout < kStrongestStay) return false;
  const Strength stay = std::exchange(node.stay, kStrongestStay);
  const bool possible = quickplan_.extend({}, {&variable, 1}, kStrongestStay, choices_);
  node.stay = stay;
  return possible;
}

/// Whether it is left out, and the walkabout strengths do not justify that. Nothing justifies it for a required one.
bool Planner::is_promising(Candidate candidate) const {
  if (candidate.is_stay()) {
    const VariableNode& node = graph_.variables[candidate.index];
    return node.writer != kNone && node.walkabout > node.stay;
  }
  return graph_.is_unsatisfied(candidate.index) &&
         (candidate.strength == 0 || easiest_method(graph_, candidate.index).price > candidate.strength);
}

void Planner::consider(Candidate candidate) {
  if (!is_promising(candidate)) return;
  candidates_.push_back(candidate);
  std::push_heap(candidates_.begin(), candidates_.end(), std::greater());
}

void Planner::consider_all(std::span<const Index> constraints, std::span<const Index> stays) {
  for (const Index c : constraints) consider({graph_.constraints[c].strength, c});
  for (const Index v : stays) consider({graph_.variables[v].stay, v});
}

void Planner::settle(bool many_newcomers) {
  // One at a time, each of many newcomers may redirect the whole graph. Once that has cost as much as planning them
  // together would, plan them together.
  const std::uint64_t budget = effort_.visits + graph_.constraints.size();
  Candidate failed{kNoStrength, kNone};
  while (!candidates_.empty()) {
    if (many_newcomers && effort_.visits + 2 * candidates_.size() > budget) {
      many_newcomers = false;
      plan_all_candidates();
      continue;
    }
    std::pop_heap(candidates_.begin(), candidates_.end(), std::greater());
    const Candidate candidate = candidates_.back();
    candidates_.pop_back();
    if (candidate == failed || !is_promising(candidate)) continue;
    if (!try_deltablue(candidate) && !try_quickplan(candidate)) failed = candidate;
  }
}

bool Planner::try_deltablue(Candidate candidate) {
  choices_.clear();
  Index wanted = candidate.index;
  if (!candidate.is_stay()) {
    const Index method = easiest_method(graph_, candidate.index).method;
    if (method == kNone || graph_.method(candidate.index, method).outputs > 1) return false;
    choices_.push_back({candidate.index, method});
    wanted = graph_.outputs(candidate.index, method).front();
  }
  if (!reverse_path(graph_, wanted, choices_) || !apply_choices()) return false;
  ++effort_.path_reversals;
  return true;
}

bool Planner::try_quickplan(Candidate candidate) {
  const std::span<const Index> itself(&candidate.index, 1);
  return candidate.is_stay() ? run_quickplan({}, itself, candidate.strength)
                             : run_quickplan(itself, {}, candidate.strength);
}

void Planner::plan_all_candidates() {
  std::vector<Index> constraints;
  std::vector<Index> stays;
  for (const Candidate candidate : std::exchange(candidates_, {})) {
    (candidate.is_stay() ? stays : constraints).push_back(candidate.index);
  }
  run_quickplan(constraints, stays, 0);
  consider_all(constraints, stays);
}

bool Planner::run_quickplan(std::span<const Index> constraints, std::span<const Index> stays, Strength keep) {
  const bool planned = quickplan_.extend(constraints, stays, keep, choices_);
  ++effort_.eliminations;
  effort_.visits += quickplan_.region_size();
  if (!planned && keep == 0) quickplan_.report_conflict();
  return planned && apply_choices();
}

/// Returns false, with the plan as before, if the choices close a cycle.
bool Planner::apply_choices() {
  Strength strongest_lost = kNoStrength;
  for (const auto [c, method] : choices_) {
    for (const Index v : graph_.written_by(c)) disturbed_.push_back(v);
    if (method == kNone) {
      strongest_lost = std::min(strongest_lost, graph_.constraints[c].strength);
      continue;
    }
    for (const Index v : graph_.outputs(c, method)) {
      if (graph_.variables[v].writer != kNone) continue;  // then its writer gives it up, and lists it
      strongest_lost = std::min(strongest_lost, graph_.variables[v].stay);
      disturbed_.push_back(v);
    }
  }
  const std::size_t kept = earlier_choices_.size();
  for (const Choice choice : choices_) {
    earlier_choices_.push_back({choice.constraint, graph_.constraints[choice.constraint].chosen});
    graph_.choose(choice);
  }
  const bool acyclic = refresh_walkabouts();
  if (!acyclic) {
    undo_choices(kept);
  } else if (strongest_lost != kNoStrength) {
    reconsider_downstream(strongest_lost);
  }
  disturbed_.clear();
  return acyclic;
}

void Planner::undo_choices(std::size_t kept) {
  for (; earlier_choices_.size() > kept; earlier_choices_.pop_back()) graph_.choose(earlier_choices_.back());
}

bool Planner::refresh_walkabouts() {
  const bool acyclic = downstream_.sort(disturbed_);
  effort_.visits += downstream_.order().size();
  if (!acyclic) return false;
  for (const Index v : disturbed_) {
    if (VariableNode& node = graph_.variables[v]; node.writer == kNone) node.walkabout = node.stay;
  }
  for (const Index c : downstream_.order()) update_walkabouts(graph_, c);
  return true;
}

void Planner::reconsider_downstream(Strength strongest_lost) {
  if (candidates_.size() <= downstream_.order().size()) {
    std::erase_if(candidates_, [&](Candidate candidate) { return !is_promising(candidate); });
    std::make_heap(candidates_.begin(), candidates_.end(), std::greater());
  }
  const auto reconsider = [&](Index v) {
    if (graph_.variables[v].stay >= strongest_lost) consider({graph_.variables[v].stay, v});
    graph_.for_constraints_of(v, [&](Index c) {
      const Strength strength = graph_.constraints[c].strength;
      if (strength != 0 && strength >= strongest_lost) consider({strength, c});
    });
  };
  for (const Index v : disturbed_) {
    if (graph_.variables[v].writer == kNone) reconsider(v);
  }
  for (const Index c : downstream_.order()) {
    for (const Index v : graph_.written_by(c)) reconsider(v);
  }
}

}  // namespace subdef::flow::detail
