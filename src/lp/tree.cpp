#include "lp/tree.hpp"

#include <utility>

#include "lp/tree/node_search.hpp"

namespace subdef::lp {
namespace {

/// An integer without bounds could make a path endless, so it ends this far below two levels for each column.
constexpr int kDeepestBeyondColumns = 5000;
/// Beyond the first of these sizes, waiting nodes keep no bases. Beyond the second, the search is depth first.
constexpr std::size_t kMostBasisBytes = std::size_t{200} << 20, kMostOpenNodes = 1'000'000;
/// Beyond its first dive a plunge takes this share of the nodes so far, and at most so many. Its nodes are cheap, since
/// they resume from saved factors, but a better solution might have spared them.
constexpr double kPlungeNodes = 0.1;
constexpr double kPlungeMost = 300;
/// Where rows change from node to node, no factors are saved, so a plunge also stays in this lower share of the gap.
constexpr double kPlungeShare = 0.5;
constexpr std::uint64_t kNodesBetweenReports = 256;
/// A restart needs this share of the integers fixed at the root, or the second share once the tree has begun.
constexpr double kFixedToRestart = 0.3;
constexpr double kFixedToRestartLater = 0.5;

class Tree {
 public:
  Tree(const TreeQuestion& question, Extension& extension, Domains root)
      : question_(question), w_(question, std::move(root)), search_(w_, extension) {}

  TreeAnswer run() {
    TreeAnswer answer;
    try {
      for (open_.put_off({});
           !open_.empty() && search_.nodes() < question_.most_nodes && w_.work() < question_.most_work;) {
        if (!narrow_root()) {
          open_ = {};
        } else if (wants_restart()) {
          answer.lower = w_.domains.root_lower, answer.upper = w_.domains.root_upper;
          break;
        } else {
          take_node();
        }
      }
      answer.bound = bound();
    } catch (const model::Interrupted&) {
      answer.is_interrupted = true;
      answer.bound = std::min(bound(), w_.incumbent.rounded(search_.bound()));
    }
    answer.is_complete = w_.incumbent.is_hopeless(answer.bound);
    answer.work = w_.work();
    search_.add_statistics(answer.statistics);
    return answer;
  }

 private:
  /// What was lost to the ceiling costs no less than the best solution.
  double bound() const {
    return std::min(w_.incumbent.rounded(std::min(search_.closed_bound, open_.least_bound())), w_.incumbent.cost);
  }

  bool narrow_root() {
    if (search_.nodes() == 0 || (w_.incumbent.ceiling == root_ceiling_ && w_.conflicts.fixings.empty())) return true;
    root_ceiling_ = w_.incumbent.ceiling;
    walker_.leave();
    if (!search_.narrow_root()) return false;
    w_.domains.keep();
    has_new_root_ = true;
    return true;
  }

  bool wants_restart() {
    if (!question_.may_restart || search_.nodes() == 0 || !std::exchange(has_new_root_, false)) return false;
    const auto is_fixed = [&](int column) { return w_.domains.root_lower[column] == w_.domains.root_upper[column]; };
    const auto fixed = static_cast<double>(std::count_if(w_.integers.begin(), w_.integers.end(), is_fixed));
    if (search_.nodes() == 1) root_work_ = w_.work();
    // A large tree is worth more than a smaller program.
    const double share = search_.nodes() == 1         ? kFixedToRestart
                         : w_.work() < 5 * root_work_ ? kFixedToRestartLater
                                                      : 0.8;
    return fixed > share * static_cast<double>(w_.integers.size());
  }

  double plunge_limit() const {
    if (open_.size() > kMostOpenNodes) return kInfinity;
    const auto allowed = std::min(kPlungeMost, kPlungeNodes * static_cast<double>(search_.nodes()));
    const auto taken = static_cast<double>(search_.nodes() - plunge_start_);
    if (has_met_leaf_ ? taken > allowed : taken > 100 + 2.0 * w_.domains.columns()) return -kInfinity;
    const double least = std::min(open_.best_estimate(), plunge_estimate_), threshold = w_.incumbent.threshold();
    return !question_.is_linear && std::isfinite(threshold - least) ? least + kPlungeShare * (threshold - least)
                                                                    : kInfinity;
  }

  void take_node() {
    const double limit = plunge_limit();
    if (limit == -kInfinity)
      open_.end_plunge();
    else
      open_.end_plunge_above(limit);
    const bool starts_plunge = !open_.is_plunging();
    const Node node = open_.pop();
    if (w_.incumbent.is_hopeless(node.bound)) return close(node.bound);
    if (!walker_.enter(node.path)) return;
    if (starts_plunge) plunge_start_ = search_.nodes(), plunge_estimate_ = node.estimate, has_met_leaf_ = false;
    const NodeSearch::Outcome outcome = search_.visit(node, starts_plunge, !open_.empty());
    if (starts_plunge) plunge_estimate_ = search_.objective;
    if (outcome == NodeSearch::Outcome::closed || node.depth >= kDeepestBeyondColumns + 2 * w_.domains.columns()) {
      close(search_.bound());
    } else if (outcome == NodeSearch::Outcome::postponed) {
      open_.put_off(
          {search_.bound(), search_.objective, path_after(node), {-1, 0, 0}, node.start, node.depth, false, true});
    } else {
      split(node);
    }
    if (search_.nodes() >= next_report_) report();
  }

  void close(double bound) {
    search_.closed_bound = std::min(search_.closed_bound, bound);
    has_met_leaf_ = true;
  }

  void report() {
    next_report_ =
        search_.nodes() + std::max<std::uint64_t>(std::min(search_.nodes(), kNodesBetweenReports), open_.size() / 8);
    search_.open_bound = bound();
    question_.on_progress(search_.nodes(), search_.open_bound);
  }

  std::shared_ptr<const Path> path_after(const Node& node) const {
    return node.depth == 0 ? nullptr : std::make_shared<const Path>(node.path, search_.changes);
  }

  bool goes_up_first(const BranchChoice& choice) const {
    const Branch& branch = choice.branch;
    const std::vector<double>& best = w_.incumbent.point;
    if (!w_.domains.is_integer[branch.column])
      return best.empty() ? choice.gains[1] < choice.gains[0] : best[branch.column] > branch.point;
    return true;  // which tends to settle more
  }

  void split(const Node& node) {
    const BranchChoice& choice = search_.choice;
    const bool keeps_basis = open_.size() * w_.lp.simplex.basis().size() < kMostBasisBytes;
    Node child{search_.bound(), 0, path_after(node)};
    child.start = std::make_shared<const WarmStart>(w_.lp.save(2 + static_cast<std::size_t>(node.depth), keeps_basis));
    child.depth = node.depth + 1;
    child.parent_objective = search_.objective;
    if (child.path) walker_.extend(child.path);
    const bool up_first = goes_up_first(choice);
    for (const bool is_up : {!up_first, up_first}) {
      child.is_up = is_up;
      child.branch = change_of(w_, choice.branch, is_up);
      child.distance = is_up ? choice.branch.up : choice.branch.down;
      const double gain = w_.question.is_linear ? choice.gains[is_up] : 0;
      child.estimate = std::max(child.bound, std::min(search_.objective + gain, w_.incumbent.threshold()));
      open_.push(child);
    }
  }

  const TreeQuestion& question_;
  Workspace w_;
  NodeSearch search_;
  PathWalker walker_{w_.domains, w_.clauses};
  OpenNodes open_;
  double root_ceiling_ = kInfinity, plunge_estimate_ = -kInfinity;
  std::uint64_t plunge_start_ = 0, next_report_ = 1, root_work_ = 0;
  bool has_met_leaf_ = false, has_new_root_ = true;
};

}  // namespace

TreeAnswer search_tree(const TreeQuestion& question, Extension& extension) {
  const interval::RoundUp rounding;
  Domains root(question.program, question.is_integer);
  if (!root.propagate()) return {true, question.known_cost};
  root.keep();
  return Tree(question, extension, std::move(root)).run();
}

}  // namespace subdef::lp
