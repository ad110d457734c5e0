#include "nonlinear/search/handler.hpp"

#include <utility>

#include "interval/functions.hpp"
#include "nonlinear/relaxation/first_rows.hpp"
#include "nonlinear/search/branching.hpp"

namespace subdef::nonlinear {
namespace {

/// The search gives up at so many nodes that cannot be split, or that have no bound. It seldom ends after that.
constexpr std::uint64_t kMostUndecidedNodes = 200, kMostUnboundedNodes = 2000;
/// Local solves from the points of nonconvex nodes get this share of the tree's work, and a fixed start. The other
/// heuristics get a share that falls with each fruitless slice, and wait until they have earned a part of the first
/// one. More finds solutions sooner, and slows their proof.
constexpr double kDescentShare = 0.3, kFreeDescentWork = 3e5;
constexpr double kHeuristicShare = 0.3, kHeuristicDecay = 0.5, kFirstSliceDelay = 0.3;
/// One call revises each term about so many times at most.
constexpr std::size_t kMostRevisions = 4;

bool is_boolean_column(const Formulation& formulation, int column) {
  return formulation.is_integer[column] && formulation.box[column].width() <= 1;
}

bool has_open_integers(const Formulation& formulation) {
  for (int column = 0; column < formulation.variables; ++column) {
    if (formulation.is_integer[column] && !formulation.box[column].is_point()) return true;
  }
  return false;
}

std::uint64_t hash_of_integers(const Formulation& formulation, std::span<const double> point) {
  std::uint64_t hash = 0;
  for (int column = 0; column < formulation.variables; ++column) {
    if (!formulation.is_integer[column]) continue;
    hash = (hash ^ hash >> 29 ^ std::hash<double>()(std::round(point[column]))) * 0x9e3779b97f4a7c15U + 1;
  }
  return hash;
}

}  // namespace

bool is_convex(const Formulation& formulation) {
  return std::ranges::all_of(formulation.terms, [&](const Term& term) {
    if (term.is_product() && (is_boolean_column(formulation, term.x) || is_boolean_column(formulation, term.y)))
      return true;
    return !term.needs_splitting(ranges_of(term, formulation.box));
  });
}

Handler::Handler(const Formulation& formulation, CostScale scale, Indicators indicators, Incumbent& incumbent,
                 bool restarts)
    : formulation_(formulation),
      scale_(scale),
      indicators_(std::move(indicators)),
      rlt_(formulation),
      groups_(SmoothGroup::find_all(formulation)),
      incumbent_(incumbent),
      view_(formulation),
      strong_branching_(formulation),
      restarts_(restarts),
      is_convex_(is_convex(formulation)),
      has_integers_(has_open_integers(formulation)),
      terms_of_(formulation.columns()),
      is_queued_(formulation.terms.size()),
      reported_(incumbent.objective()),
      primal_work_before_(incumbent.work()),
      heuristic_credit_(-kFirstSliceDelay * static_cast<double>(incumbent.slice())) {
  for (int index = 0; index < static_cast<int>(formulation.terms.size()); ++index) {
    const Term& term = formulation.terms[index];
    for (const int column : {term.w, term.x}) terms_of_[column].push_back(index);
    if (term.y != term.x) terms_of_[term.y].push_back(index);
  }
}

bool Handler::propagate(lp::Subproblem& node, std::span<const int> changed) {
  const auto wake = [&](int column) {
    for (const int index : terms_of_[column]) {
      if (!std::exchange(is_queued_[index], true)) queue_.push_back(index);
    }
  };
  const auto range_of = [&](int column) { return Interval(node.lower()[column], node.upper()[column]); };
  const auto narrow = [&](int column, Interval range) {
    const Interval before = range_of(column);
    if (range.contains(before)) return true;
    if (formulation_.is_integer[column] ? integers_in(range).contains(before) || range.mig() > 1e15
                                        : !is_notably_narrower(range, before))
      return true;
    wake(column);
    return node.restrict(column, range.lower() > -1e15 ? range.lower() : -kInfinity,
                         range.upper() < 1e15 ? range.upper() : kInfinity);
  };
  for (const int column : changed) wake(column);
  bool is_feasible = true;
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    if (is_feasible && next < kMostRevisions * formulation_.terms.size()) {
      const Term& term = formulation_.terms[queue_[next]];
      Ranges ranges{range_of(term.w), range_of(term.x), range_of(term.y)};
      is_feasible =
          term.narrow(ranges) && narrow(term.w, ranges.w) && narrow(term.x, ranges.x) && narrow(term.y, ranges.y);
    }
    is_queued_[queue_[next]] = false;
  }
  queue_.clear();
  return is_feasible;
}

void Handler::end(Ending ending) {
  ending_ = ending;
  throw model::Interrupted{};
}

std::vector<double> Handler::best_point() const {
  std::vector<double> point;
  if (!incumbent_.exists()) return point;
  for (const Interval value : extend(formulation_, Box(incumbent_.point().begin(), incumbent_.point().end())))
    point.push_back(numeric::anchor(value));
  return point;
}

void Handler::report(lp::Subproblem& node) {
  if (incumbent_.objective() == reported_) return;
  reported_ = incumbent_.objective();
  failed_searches_ = 0;
  if (restarts_) end(Ending::restart);
  node.report(scale_.cost_below(incumbent_.cutoff()), best_point());
}

bool Handler::may_search(const lp::Subproblem& node, double share) const {
  const double allowed = share * static_cast<double>(node.work()) + kFreeDescentWork;
  return static_cast<double>(incumbent_.work() - primal_work_before_) < allowed;
}

void Handler::descend(lp::Subproblem& node, std::span<const double> start) {
  ++failed_searches_;
  const nlp::LocalResult result = incumbent_.descend(start, Incumbent::Integers::rounded, true);
  report(node);
  if (result.is_feasible() && (failed_searches_ == 0 || is_convex_)) add_tangents_at(node, result.point);
}

void Handler::add_tangents_at(lp::Subproblem& node, const nlp::Point& point) {
  std::vector<Inequality> tangents;
  add_tangents(formulation_, view_.root, extend(formulation_, Box(point.begin(), point.end())), tangents);
  for (const Inequality& tangent : tangents) node.add_row(tangent.entries, tangent.side, kInfinity, lp::Scope::tree);
}

void Handler::search(lp::Subproblem& node) {
  const double share =
      kHeuristicShare / (incumbent_.exists() ? 1 + kHeuristicDecay * static_cast<double>(fruitless_slices_) : 1);
  heuristic_credit_ += share * static_cast<double>(node.work() - std::exchange(work_at_last_search_, node.work()));
  if (heuristic_credit_ < 0 || (is_convex_ && !has_integers_ && incumbent_.exists())) return;
  const std::vector<double> point(node.point().begin(), node.point().end());
  const std::uint64_t before = incumbent_.work();
  const bool has_improved = incumbent_.explore(point, view_.root, has_integers_);
  fruitless_slices_ = has_improved ? 0 : fruitless_slices_ + 1;
  heuristic_credit_ -= static_cast<double>(incumbent_.work() - before) * (has_improved ? 0.3 : 1);
  primal_work_before_ += incumbent_.work() - before;
  report(node);
  if (has_improved) add_tangents_at(node, incumbent_.point());
}

double Handler::complete(lp::Subproblem& node, std::span<const double> given) {
  const std::vector<double> point(given.begin(), given.end());
  double worst = 0;
  for (const Term& term : formulation_.terms) {
    for (const Side side : kSides) {
      if (!term.is_needed(side)) continue;
      const double amount =
          violation(term, side, ranges_of(term, view_.root), {point[term.w], point[term.x], point[term.y]});
      worst = std::max(worst, amount / (1 + std::fabs(point[term.w])));
    }
  }
  const bool is_new = !tried_.contains(hash_of_integers(formulation_, point));
  // A proof that has failed for these integers mostly fails again, and slowly.
  if (worst < 1e-7 && (is_new || may_search(node, kDescentShare)) && incumbent_.offer(point)) {
    report(node);
    if (worst < 1e-10) return -kInfinity;
  }
  const double share = !incumbent_.exists() ? 1 : kDescentShare / (1 + 0.1 * static_cast<double>(failed_searches_));
  if ((is_new && (is_convex_ || worst < 1e-5)) || (!is_convex_ && may_search(node, is_new ? 2 * share : share))) {
    tried_.insert(hash_of_integers(formulation_, point));
    descend(node, point);
  }
  return -kInfinity;
}

void Handler::propose_branches(lp::Subproblem& node, bool is_integral, std::vector<lp::Branch>& branches) {
  if (!is_integral) return;
  view_.load(node);
  if (node.bound() == -kInfinity && ++unbounded_nodes_ > kMostUnboundedNodes) end(Ending::gave_up);
  const bool is_all_convex = !view_.point.empty() && std::ranges::all_of(view_.violations, &Violation::is_convex);
  bool has_open = is_all_convex && propose_integer(formulation_, view_, branches);
  if (!has_open) propose_splits(formulation_, view_, node, branches);
  if (!has_open) strong_branching_.choose(view_, node, branches);
  splits_ += !has_open && !branches.empty();
  if (branches.empty() && !is_all_convex && !view_.point.empty())
    has_open = propose_integer(formulation_, view_, branches);
  if (branches.empty() && !has_open && ++undecided_ > kMostUndecidedNodes) end(Ending::gave_up);
}

void Handler::add_statistics(model::Statistics& statistics) const {
  statistics["estimators"] += static_cast<double>(estimators_);
  statistics["rlt_cuts"] += static_cast<double>(rlt_cuts_);
  statistics["perspective_cuts"] += static_cast<double>(perspective_cuts_);
  statistics["hessian_cuts"] += static_cast<double>(hessian_cuts_);
  statistics["spatial_branches"] += static_cast<double>(splits_);
  statistics["tightening_work"] += static_cast<double>(tightening_work_);
}

}  // namespace subdef::nonlinear
