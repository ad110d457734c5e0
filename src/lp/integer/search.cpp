#include "lp/integer/search.hpp"

#include <deque>

#include "lp/exact/solve.hpp"
#include "lp/integer/neighbourhoods.hpp"
#include "lp/presolve.hpp"
#include "lp/tree.hpp"

namespace subdef::lp {
namespace {

/// Each restart gives a smaller program, and repeats the work at the root.
constexpr int kMostRestarts = 6;

void narrow_exactly(ExactProgram& program, int column, double lower, double upper) {
  program.lower[column] = std::max(program.lower[column], Fraction::of_double(lower));
  program.upper[column] = std::min(program.upper[column], Fraction::of_double(upper));
}

/// Connects a tree to the exact program that it relaxes.
class LinearExtension final : public Extension {
 public:
  LinearExtension(const IntegerProgram& problem, const Relaxation& relaxation, Solutions& solutions,
                  const SearchSettings& settings, Neighbourhoods& neighbourhoods)
      : problem_(problem),
        relaxation_(relaxation),
        solutions_(solutions),
        settings_(settings),
        neighbourhoods_(neighbourhoods) {}

  Fraction to_exact(double cost) const {
    return (Fraction::of_double(cost) + relaxation_.cost_offset) / relaxation_.cost_factor + problem_.offset;
  }
  Range to_tree(const Fraction& cost) const {
    return ((cost - problem_.offset) * relaxation_.cost_factor - relaxation_.cost_offset).enclosure();
  }

  TreeQuestion question() const {
    TreeQuestion made{relaxation_.program, problem_.is_integer, settings_.stop};
    made.gap = [this](double cost) {
      // An exact cost lies within its last place.
      const double gap = settings_.gap(to_exact(cost).to_double()) * relaxation_.cost_factor.to_double();
      return std::max(gap, relaxation_.has_whole_objective ? 0 : 0x1p-50 * std::fabs(cost));
    };
    made.has_whole_objective = relaxation_.has_whole_objective;
    made.known_cost = to_tree(solutions_.cost).upper;
    made.is_linear = true;
    made.is_heuristic = settings_.nesting > 0;
    return made;
  }

  double complete(Subproblem& node, std::span<const double> point) override {
    std::vector<Fraction> values(point.size());
    double cost = 0;
    for (std::size_t column = 0; column < point.size(); ++column) {
      if (problem_.is_integer[column]) values[column] = Fraction::of_double(point[column]);
      cost += relaxation_.program.cost[column] * point[column];
    }
    if (!std::isfinite(cost)) return -kInfinity;
    return offer(node, values, to_exact(relaxation_.has_whole_objective ? std::round(cost) : cost));
  }

  void separate(Subproblem& node, int round) override {
    if (round > 0 || node.depth() > 0 || !node.point().empty() || node.bound() > -kInfinity) return;
    is_unbounded = true;
    throw model::Interrupted{};
  }

  void search(Subproblem& node) override {
    neighbourhoods_.search(
        problem_, node, solutions_.cost,
        [&](const std::vector<Fraction>& values, const Fraction& estimate) { offer(node, values, estimate); });
  }

  /// The point is integral but has not closed its node, so doubles hide something. The exact program shows what.
  void propose_branches(Subproblem& node, bool is_integral, std::vector<Branch>& branches) override {
    if (!is_integral || settings_.nesting > 0) return;
    ExactProgram program = problem_.program;
    for (int column = 0; column < program.columns(); ++column) {
      if (problem_.is_integer[column]) narrow_exactly(program, column, node.lower()[column], node.upper()[column]);
    }
    const ExactAnswer answer = presolve_and_solve(program, settings_.stop);
    if (answer.status == Status::stopped) throw model::Interrupted{};
    if (answer.status == Status::infeasible) node.raise_bound(kInfinity);
    if (answer.status != Status::optimal) return;
    const Ball cost = cost_of(program, answer.values);
    node.raise_bound(to_tree(cost.centre - cost.radius + problem_.offset).lower);
    std::vector<Fraction> values(program.columns());
    for (int column = 0; column < program.columns(); ++column) {
      if (!problem_.is_integer[column]) continue;
      values[column] = answer.values[column].centre.floor();
      if (values[column] != answer.values[column].centre)
        branches.push_back({column, values[column].to_double() + 0.5, 0, 0});
    }
    if (branches.empty()) offer(node, values, cost.centre + problem_.offset);
  }

  std::vector<double> best_point;
  bool is_unbounded = false;

 private:
  double offer(Subproblem& node, const std::vector<Fraction>& values, const Fraction& estimate) {
    const Fraction before = solutions_.cost, bound = solutions_.offer(values, estimate);
    if (solutions_.cost < before) {
      best_point.clear();
      for (const Fraction& value : values) best_point.push_back(value.to_double());
      node.report(to_tree(solutions_.cost).upper, best_point);
    }
    return to_tree(bound).lower;
  }

  const IntegerProgram& problem_;
  const Relaxation& relaxation_;
  Solutions& solutions_;
  const SearchSettings& settings_;
  Neighbourhoods& neighbourhoods_;
};

class IntegerSearch {
 public:
  IntegerSearch(IntegerProgram problem, Solutions& solutions, const SearchSettings& settings)
      : problem_(std::move(problem)), solutions_(&solutions), settings_(settings), neighbourhoods_(settings) {}

  SearchResult run() {
    try {
      for (int restarts = 0; presolve() && search(restarts < (settings_.nesting == 0 ? kMostRestarts : 1)); ++restarts)
        ++result_.statistics["restarts"];
    } catch (const model::Interrupted&) {
      result_.end = SearchResult::End::interrupted;
    }
    result_.work += neighbourhoods_.work();
    neighbourhoods_.add_statistics(result_.statistics);
    return std::move(result_);
  }

 private:
  bool presolve() {
    std::optional<Reformulation> made =
        presolve_integer(problem_, settings_.nesting == 0, settings_.stop, result_.statistics);
    if (!made) {
      result_.end = SearchResult::End::complete;
      result_.bound = Fraction::infinity();
      return false;
    }
    result_.work += made->work;
    problem_ = std::move(made->problem);
    std::vector<double> kept;
    for (std::size_t i = 0; i < made->way_back.columns.size() && !best_point_.empty(); ++i)
      kept.push_back(best_point_[made->way_back.columns[i]]);
    best_point_ = std::move(kept);
    solutions_ = &ways_back_.emplace_back(std::move(made->way_back), *solutions_);
    return true;
  }

  /// Returns whether to restart.
  bool search(bool may_restart) {
    if (problem_.program.columns() == 0) {
      result_.bound = solutions_->offer({}, problem_.offset);
      if (result_.bound > -Fraction::infinity()) result_.end = SearchResult::End::complete;
      return false;
    }
    const std::optional<Relaxation> relaxation = relax(problem_.program, problem_.is_integer);
    if (!relaxation) {
      result_.end = SearchResult::End::unfit;
      return false;
    }
    LinearExtension extension(problem_, *relaxation, *solutions_, settings_, neighbourhoods_);
    TreeQuestion question = extension.question();
    const auto earlier_nodes = static_cast<std::uint64_t>(result_.statistics["nodes"]);
    question.on_progress = [&](std::uint64_t nodes, double bound) {
      settings_.on_progress(earlier_nodes + nodes, std::max(result_.bound, extension.to_exact(bound)));
    };
    question.known_point = extension.best_point = best_point_;
    question.may_restart = may_restart;
    question.most_nodes = settings_.most_nodes;
    question.most_work = settings_.most_work - std::min(settings_.most_work, result_.work);
    neighbourhoods_.earlier_work = result_.work;
    const TreeAnswer answer = search_tree(question, extension);
    result_.work += answer.work;
    add_statistics(result_.statistics, answer.statistics);
    result_.bound = std::max(result_.bound, extension.to_exact(answer.bound));
    if (answer.is_interrupted) result_.end = SearchResult::End::interrupted;
    if (answer.is_complete) result_.end = SearchResult::End::complete;
    if (extension.is_unbounded) result_.end = SearchResult::End::unbounded_relaxation;
    if (answer.is_complete || answer.lower.empty()) return false;
    best_point_ = std::move(extension.best_point);
    take_root_bounds(answer);
    return true;
  }

  void take_root_bounds(const TreeAnswer& answer) {
    ExactProgram& program = problem_.program;
    for (int column = 0; column < program.columns(); ++column) {
      if (problem_.is_integer[column] || answer.lower[column] == answer.upper[column])
        narrow_exactly(program, column, answer.lower[column], answer.upper[column]);
    }
  }

  IntegerProgram problem_;
  Solutions* solutions_;
  const SearchSettings& settings_;
  Neighbourhoods neighbourhoods_;
  std::deque<SolutionsBack> ways_back_;
  std::vector<double> best_point_;
  SearchResult result_;
};

}  // namespace

SearchResult search_integers(IntegerProgram problem, Solutions& solutions, const SearchSettings& settings) {
  return IntegerSearch(std::move(problem), solutions, settings).run();
}

}  // namespace subdef::lp
