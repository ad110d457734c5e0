#include "explain/conflict.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "explain/growth.hpp"
#include "explain/incremental_solver.hpp"
#include "linear/solve.hpp"
#include "narrowing/propagation.hpp"
#include "presolve/components.hpp"
#include "presolve/normal_form.hpp"

namespace subdef::explain {
namespace {

using model::ExprId;
using Members = std::vector<std::size_t>;

// A trial may take ten times the nodes of the first refutation, and at least these. More proves more sets
// minimal, and takes longer where a trial is hard.
constexpr std::uint64_t kDiscreteBudget = 200'000;
constexpr std::uint64_t kRealBudget = 10'000;
/// Turns a budget of nodes into one of conflicts.
constexpr std::uint64_t kNodesPerConflict = 20;
/// For a trial that the relaxation guides. Each is dear, and a solution that does not come soon seldom comes at all.
constexpr std::uint64_t kConflictsWithRelaxation = 200;
/// Trying to do without each of so few is cheaper than building a solver for a core.
constexpr std::size_t kFewSuspects = 16;
/// From here on, growing a small refuted part is likely to be quicker than searching the whole.
constexpr std::size_t kManySuspects = 200;

/// Some of the suspects that make propagation fail, given that all of them together do.
Members quickxplain(narrowing::Propagation& propagation, std::span<const std::size_t> suspects) {
  if (!propagation.propagate()) return {};
  if (suspects.size() <= 1) return {suspects.begin(), suspects.end()};
  const auto assuming = [&](std::span<const std::size_t> assumed, std::span<const std::size_t> others) {
    propagation.save();
    for (const std::size_t constraint : assumed) propagation.enable(constraint);
    Members needed = quickxplain(propagation, others);
    propagation.restore();
    return needed;
  };
  const auto front = suspects.first(suspects.size() / 2);
  const Members from_back = assuming(front, suspects.subspan(front.size()));
  Members needed = assuming(from_back, front);
  needed.insert(needed.end(), from_back.begin(), from_back.end());
  return needed;
}

class ConflictFinder {
 public:
  ConflictFinder(const model::Model& model, std::span<const ExprId> given, std::span<const ExprId> suspects,
                 const model::Run& run)
      : model_(model), given_(given), suspects_(suspects), run_(run) {
    conflict_.members.resize(suspects.size());
    std::iota(conflict_.members.begin(), conflict_.members.end(), 0);
  }

  Conflict find(std::uint64_t first_budget) {
    model::Model whole = with_constraints(model_, conditions(conflict_.members));
    budget_ = presolve::is_discrete(whole) ? kDiscreteBudget : kRealBudget;
    if (refute_by_propagation(whole)) {
      conflict_.status = Status::unsatisfiable;
      drop_chunks(1);
    } else if (refute_by_farkas_ray(whole)) {
      conflict_.status = Status::unsatisfiable;
      drop_chunks(1);
    } else if (refute_a_small_part(whole)) {
      conflict_.status = Status::unsatisfiable;
      drop_chunks((conflict_.members.size() + 1) / 2);
    } else if (refute_by_search(whole, first_budget)) {
      if (presolve::is_discrete(whole) && has_ray_ && minimise_by_rays(whole)) return conflict_;
      if (presolve::is_discrete(whole) && !has_ray_ && suspects_.size() > kFewSuspects) keep_core(whole);
      keep_one_component();
      drop_chunks((conflict_.members.size() + 1) / 2);
    } else {
      conflict_.members.clear();
    }
    return conflict_;
  }

 private:
  /// The members come first.
  std::vector<ExprId> conditions(const Members& members) const {
    std::vector<ExprId> all;
    for (const std::size_t member : members) all.push_back(suspects_[member]);
    all.insert(all.end(), given_.begin(), given_.end());
    return all;
  }

  bool refute_by_propagation(const model::Model& whole) try {
    narrowing::Propagation propagation(whole, run_.stop,
                                       {.honour_kinds = false,
                                        .constraints_enabled = false,
                                        .eq_tolerance = run_.options.eq_tolerance,
                                        .interruptible = true});
    for (std::size_t i = suspects_.size(); i < whole.constraints.size(); ++i) propagation.enable(i);
    const auto refutes = [&](const Members& members) {
      propagation.save();
      for (const std::size_t member : members) propagation.enable(member);
      const bool failed = !propagation.propagate();
      propagation.restore();
      return failed;
    };
    if (!refutes(conflict_.members)) return false;
    // Propagation that is cut short is not monotone, which QuickXplain assumes.
    if (Members few = quickxplain(propagation, conflict_.members); refutes(few)) conflict_.members = std::move(few);
    return true;
  } catch (const model::Interrupted&) {
    return false;
  }

  bool refute_by_farkas_ray(const model::Model& whole) try {
    std::optional<Members> rows = linear::refuting_constraints(whole, run_);
    if (!rows) return false;
    std::erase_if(*rows, [&](std::size_t place) { return place >= suspects_.size(); });
    conflict_.members = std::move(*rows);
    return true;
  } catch (const model::Interrupted&) {
    return false;
  }

  bool refute_a_small_part(const model::Model& whole) {
    if (suspects_.size() < kManySuspects || presolve::is_discrete(whole)) return false;
    std::optional<Members> part = grow_conflict(whole, run_, budget_);
    if (!part) return false;
    std::erase_if(*part, [&](std::size_t place) { return place >= suspects_.size(); });
    conflict_.members = std::move(*part);
    return true;
  }

  bool refute_by_search(const model::Model& whole, std::uint64_t budget) {
    const Trial trial = try_to_solve(whole, run_, budget);
    ++conflict_.trials;
    conflict_.status = trial.status;
    conflict_.solution = trial.solution;
    has_ray_ = trial.has_ray;
    budget_ = std::max(budget_, 10 * trial.nodes);
    return trial.status == Status::unsatisfiable;
  }

  /// Keeps just these members if they are refuted.
  Status try_with(Members members) {
    ++conflict_.trials;
    const Status status = try_to_solve(excerpt(model_, conditions(members)), run_, budget_).status;
    if (status == Status::unsatisfiable) conflict_.members = std::move(members);
    return status;
  }

  /// A global constraint propagates badly as an assumption, so it is posted as it is and stays a member. The others
  /// come second.
  std::pair<Members, Members> split_off_globals(const model::Model& whole) const {
    std::vector<bool> has_global(whole.dag.size());
    for (ExprId id = 0; id < whole.dag.size(); ++id) {
      const auto arguments = whole.dag.arguments(id);
      has_global[id] = is_global(whole.dag[id].op) ||
                       (whole.dag[id].op == model::Op::all &&
                        std::any_of(arguments.begin(), arguments.end(), [&](ExprId part) { return has_global[part]; }));
    }
    Members kept, assumed;
    for (const std::size_t member : conflict_.members)
      (has_global[suspects_[member]] ? kept : assumed).push_back(member);
    return {kept, assumed};
  }

  std::vector<ExprId> suspects_at(const Members& members) const {
    std::vector<ExprId> own = conditions(members);
    own.resize(members.size());
    return own;
  }

  void keep_core(model::Model& whole) {
    auto [kept, assumed] = split_off_globals(whole);
    const Conflict core =
        IncrementalSolver(whole, conditions(kept), run_).solve(suspects_at(assumed), run_, budget_ / kNodesPerConflict);
    if (core.status != Status::unsatisfiable) return;
    for (const std::size_t place : core.members) kept.push_back(assumed[place]);
    std::sort(kept.begin(), kept.end());
    conflict_.members = std::move(kept);
  }

  /// One relaxation serves every trial, each from the last one's basis. A refutation keeps only the members whose rows
  /// its Farkas ray combines. Returns whether no other method need follow.
  bool minimise_by_rays(model::Model& whole) {
    auto [kept, open] = split_off_globals(whole);
    IncrementalSolver solver(whole, conditions(kept), run_);
    solver.rely_on_relaxation();
    const auto keep_core_of = [&](const Members& assumed) {
      ++conflict_.trials;
      const Conflict core = solver.solve(suspects_at(assumed), run_, kConflictsWithRelaxation);
      if (core.status == Status::unsatisfiable) {
        conflict_.members.clear();
        for (const std::size_t place : core.members) conflict_.members.push_back(assumed[place]);
      }
      return core.status;
    };
    if (keep_core_of(open) != Status::unsatisfiable) return false;
    bool is_minimal = true;
    for (open = conflict_.members; !open.empty() && !run_.stop.requested(); open.pop_back()) {
      Members others = conflict_.members;
      if (std::erase(others, open.back()) > 0 && keep_core_of(others) == Status::unknown) is_minimal = false;
    }
    conflict_.members.insert(conflict_.members.end(), kept.begin(), kept.end());
    std::sort(conflict_.members.begin(), conflict_.members.end());
    conflict_.minimal = is_minimal && kept.empty() && !run_.stop.requested();
    return kept.empty();
  }

  /// A minimal conflict is connected.
  void keep_one_component() {
    presolve::Components graph(model_, conditions(conflict_.members));
    std::map<model::VarId, Members> by_component;
    for (const std::size_t member : conflict_.members) by_component[graph.of_root(suspects_[member])].push_back(member);
    std::vector<Members> components;
    for (auto& entry : by_component) components.push_back(std::move(entry.second));

    // Halve the list of components, so that many small ones take few trials.
    for (std::span<const Members> left = components; left.size() > 1 && !run_.stop.requested();) {
      const auto refuted = [&](std::span<const Members> half) {
        Members members;
        for (const Members& component : half) members.insert(members.end(), component.begin(), component.end());
        std::sort(members.begin(), members.end());
        if (try_with(std::move(members)) != Status::unsatisfiable) return false;
        left = half;
        return true;
      };
      if (!refuted(left.first(left.size() / 2)) && !refuted(left.subspan(left.size() / 2))) return;
    }
  }

  /// Tries to do without runs of members of ever smaller length. The last are tried first, so the first are preferred.
  void drop_chunks(std::size_t length) {
    for (length = std::max<std::size_t>(length, 1);; length = (length + 1) / 2) {
      conflict_.minimal = length == 1;
      for (std::size_t end = conflict_.members.size(); end > 0; end -= std::min(end, length)) {
        if (run_.stop.requested()) {
          conflict_.minimal = false;
          return;
        }
        Members others = conflict_.members;
        others.erase(others.begin() + (end - std::min(end, length)), others.begin() + end);
        if (try_with(std::move(others)) == Status::unknown) conflict_.minimal = false;
      }
      if (length == 1) return;
    }
  }

  const model::Model& model_;
  std::span<const ExprId> given_;
  std::span<const ExprId> suspects_;
  const model::Run& run_;
  std::uint64_t budget_ = 0;
  bool has_ray_ = false;
  Conflict conflict_;
};

}  // namespace

Conflict find_conflict(const model::Model& model, std::span<const ExprId> given, std::span<const ExprId> suspects,
                       const model::Run& run, std::uint64_t budget) {
  return ConflictFinder(model, given, suspects, run).find(budget);
}

}  // namespace subdef::explain
