#include "lp/tree/node_search.hpp"

#include <utility>

#include "lp/tree/reduced_costs.hpp"

namespace subdef::lp {
namespace {

/// An added row goes once it has been slack in so many solves; in the tree, only with this share of all rows, since
/// removing rows costs a factorization.
constexpr int kOldestRowAtRoot = 2, kOldestRowInTree = 20;
constexpr int kOldestRowOfExtension = 4;  // it changes rows at most nodes anyway
constexpr double kShareOfOldRows = 0.1;
/// After this much work at the root, a first solution does not wait for the last round of cuts.
constexpr std::uint64_t kWorkOfLongRoot = 50'000'000;
/// Beyond this a whole number and its neighbour are hard to tell apart.
constexpr double kLargestSplit = 0x1p50;

}  // namespace

NodeSearch::NodeSearch(Workspace& workspace, Extension& extension)
    : w_(workspace),
      extension_(extension),
      cut_loop_(workspace),
      branching_(workspace),
      is_changed_(workspace.domains.columns()) {}

void NodeSearch::report_progress() const {
  w_.question.on_progress(w_.nodes, std::min(w_.incumbent.rounded(tree_bound()), w_.incumbent.cost));
}

bool NodeSearch::apply(Domains::Change change) {
  const std::size_t length = w_.domains.trail().size();
  if (!w_.domains.restrict(change)) {
    bound_ = kInfinity;
    return false;
  }
  if (w_.domains.trail().size() > length) changes.push_back(change);
  return true;
}

void NodeSearch::add_row(std::span<const Entry<double>> entries, double lower, double upper, Scope scope) {
  if (lower > upper) return raise_bound(kInfinity);
  if (depth_ == 0) scope = Scope::tree;
  const auto cut = std::make_shared<const Cut>(Cut{{entries.begin(), entries.end()}, upper});
  w_.lp.add_row({cut, lower, scope});
  needs_solve_ = true;
  if (scope == Scope::subtree) return;
  if (upper < kInfinity) cut_loop_.cuts.add(cut);
  if (lower == -kInfinity) return;
  Cut negated{cut->entries, -lower};
  for (Entry<double>& entry : negated.entries) entry.value = -entry.value;
  cut_loop_.cuts.add(std::make_shared<const Cut>(std::move(negated)));
}

/// Also says whether the point is still within the bounds.
void NodeSearch::propagate() {
  const std::vector<Domains::Change>& trail = w_.domains.trail();
  const std::size_t first = told_;
  // The extension could creep for ever.
  for (int turn = 0; bound_ < kInfinity; ++turn) {
    constexpr int kMostTurns = 20;
    if (!w_.propagate(node_start_)) return raise_bound(kInfinity);
    if (w_.question.is_linear || turn == kMostTurns || (told_ == trail.size() && changed_.empty())) break;
    for (; told_ < trail.size(); ++told_) {
      if (!std::exchange(is_changed_[trail[told_].column], true)) changed_.push_back(trail[told_].column);
    }
    for (const int column : changed_) is_changed_[column] = false;
    if (!extension_.propagate(*this, changed_)) raise_bound(kInfinity);
    changed_.clear();
    told_ = trail.size();
  }
  for (std::size_t next = first; next < trail.size() && !needs_solve_; ++next) {
    const int column = trail[next].column;
    const double tolerance =
        kIntegralWithin * (point_.empty() || w_.domains.is_integer[column] ? 1 : 1 + std::fabs(point_[column]));
    needs_solve_ = point_.empty() || point_[column] < w_.domains.lower[column] - tolerance ||
                   point_[column] > w_.domains.upper[column] + tolerance;
  }
  told_ = trail.size();
  if (depth_ == 0) w_.domains.keep(), told_ = 0;
}

void NodeSearch::take_point(Status status) {
  point_.clear();
  if (status != Status::optimal) return;
  objective = w_.lp.objective();
  point_.assign(w_.lp.point().begin(), w_.lp.point().begin() + w_.domains.columns());
}

/// The node looks closed, or its solve has failed. Tries harder and harder for a proof.
NodeSearch::Step NodeSearch::prove_closed(bool keeps_point) {
  if (w_.question.is_heuristic) return Outcome::closed;
  const Status status = w_.lp.solve_precisely();
  const double threshold = w_.incumbent.threshold(), proved = w_.lp.prove(threshold);
  raise_bound(proved);
  if (is_closed()) return Outcome::closed;
  if (!keeps_point) take_point(status);
  const bool is_empty = status == Status::infeasible;
  const bool looks_closed =
      is_empty || (status == Status::optimal && w_.lp.objective() >= threshold - 1e-11 * std::fabs(threshold));
  if (looks_closed && may_postpone_) {
    objective = is_empty ? kInfinity : w_.lp.objective();
    return Outcome::postponed;
  }
  const bool lacks_bound =
      proved == -kInfinity && (depth_ == 0 || status != Status::optimal) && status != Status::unbounded;
  if (w_.question.uses_fractions && (looks_closed || lacks_bound)) raise_bound(w_.lp.solve_in_fractions());
  return is_closed() ? Step(Outcome::closed) : std::nullopt;
}

void NodeSearch::use_reduced_costs() {
  const double proved = w_.prove(node_start_);
  raise_bound(proved);
  if (is_closed() || w_.lp.reduced_costs().empty()) return;
  if (depth_ == 0) {
    root_bound_ = proved;
    root_reduced_costs_ = w_.lp.reduced_costs();
    proof_lower_ = w_.domains.lower;
    proof_upper_ = w_.domains.upper;
  }
  implied_.clear();
  narrow_by_reduced_costs({proved, w_.lp.reduced_costs(), lower(), upper()}, ceiling(), w_.domains,
                          !w_.question.is_linear, implied_);
  for (const Domains::Change change : implied_) apply(change);
}

bool NodeSearch::narrow_root() {
  Domains& domains = w_.domains;
  implied_ = std::exchange(w_.conflicts.fixings, {});
  narrow_by_reduced_costs({root_bound_, root_reduced_costs_, proof_lower_, proof_upper_}, ceiling(), domains,
                          !w_.question.is_linear, implied_);
  // With no multipliers at all, the objective is a row like any other.
  const Program& program = w_.question.program;
  std::vector<interval::Interval> costs;
  const double least =
      safe_bound(program, {program.cost, domains.lower, domains.upper}, std::vector<double>(program.rows()), costs);
  narrow_by_reduced_costs({least, costs, domains.lower, domains.upper}, ceiling(), domains, true, implied_);
  const auto holds = [&](Domains::Change change) { return domains.restrict(change); };
  return std::all_of(implied_.begin(), implied_.end(), holds) && w_.clauses.propagate();
}

NodeSearch::Step NodeSearch::solve() {
  needs_solve_ = false;
  const double threshold = w_.incumbent.threshold();
  Status status = w_.lp.solve(threshold);
  if (status == Status::cut_off || status == Status::infeasible) {
    if (status == Status::cut_off) objective = w_.lp.objective();
    if (w_.question.is_heuristic) return Outcome::closed;
    raise_bound(w_.prove(node_start_));
    if (is_closed()) return Outcome::closed;
    if (status == Status::cut_off) status = w_.lp.solve(kInfinity);
  }
  take_point(status);
  if (status == Status::optimal) use_reduced_costs();
  if (is_closed()) return Outcome::closed;
  const bool is_first_bound =
      depth_ == 0 && bound_ == -kInfinity && w_.lp.precise_solves == 0 && !w_.question.is_heuristic;
  if (status == Status::optimal && objective < threshold && !is_first_bound) return std::nullopt;
  return prove_closed(false);
}

void NodeSearch::separate(int round) {
  if (depth_ == 0) report_progress();
  const std::vector<SharedCut> cuts = point_.empty() ? std::vector<SharedCut>() : cut_loop_.next_round();
  if (!cuts.empty() && depth_ == 0 && w_.incumbent.cost == kInfinity && w_.work() > kWorkOfLongRoot) run_heuristics();
  if (!point_.empty() && depth_ == 0) {
    needs_solve_ |= w_.lp.age_rows(cuts.empty() && w_.question.is_linear ? 0 : kOldestRowAtRoot, 0);
  } else if (!point_.empty() && round == 0) {
    needs_solve_ |= w_.lp.age_rows(w_.question.is_linear ? kOldestRowInTree : kOldestRowOfExtension, kShareOfOldRows);
  }
  for (const SharedCut& cut : cuts) {
    const Entry<double> first = cut->entries[0];
    if (cut->entries.size() > 1) {
      w_.lp.add_row({cut});
      needs_solve_ = true;
    } else {
      const double end = interval::div_up(cut->side, std::fabs(first.value));
      apply({first.index, first.value > 0 ? -kInfinity : -end, first.value > 0 ? end : kInfinity});
    }
  }
  if (!is_closed()) extension_.separate(*this, round);
}

void NodeSearch::run_heuristics() {
  if (starts_plunge_ && !point_.empty() && w_.question.uses_heuristics)
    heuristics_.run(w_, point_, [&](std::span<const double> found) { extension_.complete(*this, found); });
}

void NodeSearch::search() {
  const double cost = w_.incumbent.cost;
  run_heuristics();
  if (!is_closed()) extension_.search(*this);
  if (w_.incumbent.cost == cost || is_closed()) return;
  needs_solve_ = true;
  if (depth_ == 0 && !narrow_root()) raise_bound(kInfinity);
}

NodeSearch::Step NodeSearch::complete_integral() {
  const double cost = w_.incumbent.cost, proved = extension_.complete(*this, w_.rounded(point_));
  const auto is_fixed = [&](int column) { return w_.domains.is_fixed(column); };
  if (std::all_of(w_.integers.begin(), w_.integers.end(), is_fixed)) raise_bound(proved);
  if (w_.question.is_heuristic) return Outcome::closed;
  // The node of the best solution often decides the final bound, which is worth having to the last digits.
  const bool is_best =
      w_.incumbent.cost < cost && w_.question.is_linear && w_.incumbent.rounded(bound_) < w_.incumbent.cost;
  if (is_best || (!is_closed() && objective >= w_.incumbent.threshold() - 1e-6 * std::fabs(objective)))
    return prove_closed(true);
  return std::nullopt;
}

bool NodeSearch::is_splittable(const Branch& branch) const {
  const double least = w_.domains.lower[branch.column], most = w_.domains.upper[branch.column];
  if (!w_.domains.is_integer[branch.column]) return least < branch.point && branch.point < most;
  return least < most && std::fabs(std::clamp(branch.point, least, most)) < kLargestSplit;
}

/// Nothing asks for a branch, and yet the node is not closed.
std::optional<Branch> NodeSearch::any_split() const {
  std::optional<Branch> best;
  for (const int column : w_.integers) {
    const double least = w_.domains.lower[column], most = w_.domains.upper[column];
    const double middle = std::isfinite(most - least) ? least / 2 + most / 2 : 0;
    const Branch branch{column, std::clamp(point_.empty() ? middle : point_[column], least, most), 0, 0};
    if (is_splittable(branch) && (!best || distance_to_integer(branch.point) > distance_to_integer(best->point)))
      best = branch;
  }
  return best;
}

NodeSearch::Step NodeSearch::choose_branch() {
  const bool is_integral = candidates_.empty();
  if (depth_ == 0 && w_.question.is_linear && !is_integral && !std::exchange(has_judged_cuts_, true) &&
      cut_loop_.is_futile() && w_.lp.age_rows(-1, 0)) {
    needs_solve_ = true;
    return std::nullopt;
  }
  const auto is_unfit = [&](const Branch& branch) { return !is_splittable(branch); };
  std::erase_if(candidates_, is_unfit);
  const std::size_t fractional = candidates_.size();
  extension_.propose_branches(*this, is_integral, candidates_);
  candidates_.erase(
      std::remove_if(candidates_.begin() + static_cast<std::ptrdiff_t>(fractional), candidates_.end(), is_unfit),
      candidates_.end());
  if (is_closed()) return Outcome::closed;
  if (candidates_.empty()) {
    const std::optional<Branch> branch = any_split();
    if (!branch) return Outcome::closed;
    candidates_.push_back(*branch);
  }
  choice = branching_.choose(candidates_, fractional, objective, depth_ == 0);
  if (!choice.integral_point.empty()) extension_.complete(*this, choice.integral_point);
  if (choice.implied.empty()) return Outcome::split;
  closed_bound = std::min(closed_bound, choice.closed_bound);
  for (const Domains::Change change : choice.implied) apply(change);
  needs_solve_ = true;
  return std::nullopt;
}

NodeSearch::Outcome NodeSearch::visit(const Node& node, bool starts_plunge, bool may_postpone) {
  ++w_.nodes;
  depth_ = node.depth, bound_ = node.bound, objective = node.estimate;
  starts_plunge_ = starts_plunge, may_postpone_ = may_postpone && !node.is_postponed;
  node_start_ = told_ = w_.domains.trail().size();
  needs_solve_ = true;
  changes.clear();
  point_.clear();
  changed_.clear();
  for (int column = 0; column < w_.domains.columns() && depth_ == 0; ++column)
    changed_.push_back(column), is_changed_[column] = true;
  cut_loop_.begin_node(depth_, starts_plunge);
  const std::size_t length = told_;
  if (node.branch.column >= 0) apply(node.branch);
  if (depth_ == 0 && !narrow_root()) raise_bound(kInfinity);
  // An extension may use the rows, which must then be this node's.
  if (!is_closed() && !w_.propagate(node_start_)) raise_bound(kInfinity);
  if (node.start && !is_closed()) w_.lp.resume(*node.start);
  propagate();
  const std::size_t implied = w_.domains.trail().size() - length;
  Step step = is_closed() ? Step(Outcome::closed) : solve();
  if (node.branch.column >= 0) {
    w_.pseudocosts.record_outcome(node.branch.column, node.is_up, step.has_value(), implied);
    if (objective != node.estimate || !point_.empty())
      w_.pseudocosts.record_gain(node.branch.column, node.is_up, objective - node.parent_objective, node.distance);
  }
  // After each step the node is propagated, and starts over if that has made its point out of date.
  const auto is_current = [&] {
    if (!step) propagate();
    if (is_closed()) step = Outcome::closed;
    return !step && !needs_solve_;
  };
  bool has_searched = false;
  for (int round = 0; !step; step = step || !needs_solve_ ? step : solve()) {
    if (!is_current()) continue;
    separate(round++);
    if (!is_current()) continue;
    w_.find_fractional(point_.empty() ? lower() : point(), candidates_);  // nothing is fractional at the bounds
    const bool is_integral = candidates_.empty() && !point_.empty();
    if (!(is_integral && w_.question.is_linear) && !std::exchange(has_searched, true)) search();
    if (!is_current()) continue;
    if (is_integral) step = complete_integral();
    if (is_current()) step = choose_branch();
  }
  return *step;
}

void NodeSearch::add_statistics(model::Statistics& statistics) const {
  cut_loop_.cuts.add_statistics(statistics);
  heuristics_.add_statistics(statistics);
  statistics["nodes"] = static_cast<double>(w_.nodes);
  statistics["learned_clauses"] = static_cast<double>(w_.conflicts.learned);
  statistics["clause_deductions"] = static_cast<double>(w_.clauses.deductions);
  statistics["clause_work"] = static_cast<double>(w_.conflicts.work + w_.clauses.work);
  statistics["simplex_iterations"] = static_cast<double>(w_.lp.simplex.effort().iterations);
  statistics["factorizations"] = static_cast<double>(w_.lp.simplex.effort().factorizations);
  statistics["precise_solves"] = static_cast<double>(w_.lp.precise_solves);
  statistics["exact_solves"] = static_cast<double>(w_.lp.exact_solves);
  statistics["strong_branching_work"] = static_cast<double>(branching_.work);
  statistics["propagation_work"] = static_cast<double>(w_.domains.work);
  statistics["work"] = static_cast<double>(w_.work());
}

}  // namespace subdef::lp
