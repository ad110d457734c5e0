#include "lp/integer/neighbourhoods.hpp"

namespace subdef::lp {
namespace {

/// All searches together get this share of the other work, and less after failures. One takes at most so many nodes,
/// and this share of the work so far beyond a fixed allowance.
constexpr double kNeighbourhoodShare = 0.2, kFailurePenalty = 0.5, kShareOfOneSearch = 0.5, kSearchAllowance = 3e6;
constexpr std::uint64_t kNodesInNeighbourhood = 300;
/// A neighbourhood's own search may use neighbourhoods, but theirs may not.
constexpr int kMostNesting = 2;

/// A search over fewer integers than this is seldom worth its presolve.
constexpr double kFewestFreed = 20;

/// Keeps the best point by its estimate, without proof.
struct EstimatedSolutions final : Solutions {
  Fraction offer(const std::vector<Fraction>& values, const Fraction& estimate) override {
    if (estimate < cost) cost = estimate, best = values;
    return estimate;
  }
  std::optional<std::vector<Fraction>> best;
};

}  // namespace

std::optional<IntegerProgram> Neighbourhoods::neighbourhood(const IntegerProgram& problem, const Subproblem& node,
                                                            bool is_rins) {
  struct Range {
    double rank;
    int column;
    double lower, upper;
  };
  std::vector<Range> ranges;
  std::size_t agreed = 0;
  const std::vector<double> reduced_costs = node.simplex().reduced_costs();
  double usual = 1e-9;
  for (int column = 0; column < problem.program.columns(); ++column)
    usual += problem.is_integer[column] ? std::fabs(reduced_costs[column]) / problem.program.columns() : 0;
  for (int column = 0; column < problem.program.columns(); ++column) {
    const double least = node.root_lower()[column], most = node.root_upper()[column], value = node.point()[column];
    if (!problem.is_integer[column]) continue;
    const double whole = std::clamp(is_rins ? node.best_point()[column] : std::round(value), least, most);
    const double distance = least == most ? 0 : std::fabs(value - whole);
    agreed += distance < 1e-6;
    // Where more are freed than disagree, those go first that are cheap to move.
    const double price = (std::fabs(reduced_costs[column]) / usual + 1e-6) * (0.1 + random_.share());
    const double rank = least == most ? -2 : distance < 1e-6 ? (price < 1e9 ? -price / (1 + price) : -1) : distance;
    ranges.push_back({rank, column, whole, whole});
  }
  std::sort(ranges.begin(), ranges.end(),
            [](const Range& a, const Range& b) { return std::pair(a.rank, a.column) < std::pair(b.rank, b.column); });
  const auto settled = static_cast<double>(
      std::count_if(ranges.begin(), ranges.end(), [](const Range& range) { return range.rank == -2; }));
  const double open = static_cast<double>(ranges.size()) - settled;
  if (agreed == ranges.size() || static_cast<double>(agreed) - settled < 0.3 * open) return std::nullopt;
  // A share of one half means just the agreed ones.
  const double share = records_[is_rins].fixed_share, rest = static_cast<double>(ranges.size() - agreed);
  const double freed = std::min(std::max(rest, kFewestFreed) * (1 - share) / share, 0.7 * open);
  const std::size_t fixed = ranges.size() - static_cast<std::size_t>(freed);
  IntegerProgram near = problem;
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    auto [rank, column, lower, upper] = ranges[i];
    if (i >= fixed) {
      const double value = node.point()[column], margin = rank < 0 || is_rins ? kInfinity : 0;
      lower = std::max(std::floor(value) - margin, node.root_lower()[column]);
      upper = std::min(std::ceil(value) + margin, node.root_upper()[column]);
    }
    near.program.lower[column] = std::max(near.program.lower[column], Fraction::of_double(lower));
    near.program.upper[column] = std::min(near.program.upper[column], Fraction::of_double(upper));
  }
  return near;
}

void Neighbourhoods::search_once(const IntegerProgram& problem, const Subproblem& node, bool is_rins,
                                 const Fraction& cost, const Offer& offer) {
  Record& record = records_[is_rins];
  std::optional<IntegerProgram> near = neighbourhood(problem, node, is_rins);
  debt_ += 100.0 * problem.program.columns();
  if (!near) return;
  SearchSettings settings{settings_.stop, settings_.gap};
  settings.nesting = settings_.nesting + 1;
  settings.most_nodes = kNodesInNeighbourhood;
  settings.most_work =
      std::min(settings_.most_work / 2,
               static_cast<std::uint64_t>(kSearchAllowance +
                                          kShareOfOneSearch * static_cast<double>(earlier_work + node.work())));
  EstimatedSolutions found;
  found.cost = cost;
  const SearchResult result = search_integers(std::move(*near), found, settings);
  if (settings_.stop != nullptr && settings_.stop->requested()) throw model::Interrupted{};
  const double ceiling = node.ceiling();
  if (found.best) offer(*found.best, found.cost);
  const bool has_improved = node.ceiling() < ceiling;
  const double work = static_cast<double>(result.work) + 100.0 * static_cast<double>(problem.program.matrix.size());
  failures_ = has_improved ? 0 : failures_ + 1;
  debt_ += work * (has_improved ? 0.5 : 1 + kFailurePenalty * (failures_ - 1));
  record.work += work, record.solutions += has_improved, ++record.calls;
  if (!has_improved) {
    const double odds =
        record.fixed_share / (1 - record.fixed_share) * (result.end == SearchResult::End::open ? 1.3 : 0.7);
    record.fixed_share = std::clamp(odds / (1 + odds), 0.05, 0.8);
  }
}

void Neighbourhoods::search(const IntegerProgram& problem, const Subproblem& node, const Fraction& cost,
                            const Offer& offer) {
  if (settings_.nesting >= kMostNesting || node.point().empty()) return;
  const auto has_time = [&] { return debt_ <= kNeighbourhoodShare * static_cast<double>(earlier_work + node.work()); };
  if (!has_time()) return;
  const bool is_root = node.depth() == 0;
  const bool wants_rens = node.best_point().empty() || (is_root && records_[0].calls == 0) || random_.share() < 0.2;
  if (wants_rens) search_once(problem, node, false, cost, offer);
  if (!node.best_point().empty() && has_time() && (is_root || !wants_rens) && node.bound() < node.cutoff())
    search_once(problem, node, true, cost, offer);
}

void Neighbourhoods::add_statistics(model::Statistics& statistics) const {
  for (const bool is_rins : {false, true}) {
    if (records_[is_rins].calls == 0) continue;
    const std::string name = is_rins ? "rins" : "rens";
    statistics[name + "_calls"] += records_[is_rins].calls;
    statistics[name + "_solutions"] += records_[is_rins].solutions;
    statistics[name + "_work"] += records_[is_rins].work;
  }
}

}  // namespace subdef::lp
