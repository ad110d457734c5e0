#include "search/discrete/route_neighbourhood.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace subdef::search {
namespace {

/// Longer strings move more of a route at once, and leave fewer gaps to move them to.
constexpr std::uint64_t kLongestString = 10;

}  // namespace

RouteNeighbourhood::RouteNeighbourhood(const kernel::Solver& solver, const kernel::Outline::Circuit& circuit)
    : solver_(solver), circuit_(circuit), distances_(circuit.next.size()) {
  std::map<std::uint32_t, std::size_t> nodes;
  for (std::size_t node = 0; node < circuit.next.size(); ++node) nodes[circuit.next[node].variable()] = node;
  std::vector<std::uint64_t> most_values(circuit.next.size());
  const auto is_constant = [](kernel::View item) { return item.variable() == 0; };
  const auto is_open = [&](kernel::Lit pick) { return !solver.is_fixed(pick); };
  for (std::size_t index = 0; index < solver.outline().functions.size(); ++index) {
    const kernel::Outline::Function& function = solver.outline().functions[index];
    const auto pick = std::ranges::find_if(function.picks, is_open);
    if (pick == function.picks.end() || !std::ranges::all_of(function.arguments, is_constant)) continue;
    const auto found = nodes.find(solver.meaning(pick->variable()).side / 2);
    if (found == nodes.end() || solver.size(function.result) <= most_values[found->second]) continue;
    most_values[found->second] = solver.size(function.result);
    distances_[found->second] = index;
  }
}

std::vector<std::size_t> RouteNeighbourhood::nodes_around(std::size_t centre, Random& random) const {
  std::vector<std::size_t> order(circuit_.next.size());
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  if (!distances_[centre]) return order;
  const kernel::Outline::Function& table = solver_.outline().functions[*distances_[centre]];
  std::map<kernel::Lit, std::int64_t> by_pick;
  for (std::size_t i = 0; i < table.picks.size(); ++i) by_pick[table.picks[i]] = table.arguments[i].offset;
  // Noise of up to a factor of two lets further nodes in now and then.
  std::vector<double> distance(order.size(), 1e300);
  for (std::size_t node = 0; node < order.size(); ++node) {
    const kernel::Lit arc = solver_.equality(circuit_.next[centre], circuit_.first + static_cast<std::int64_t>(node));
    if (const auto found = by_pick.find(arc); found != by_pick.end() && !solver_.is_false(arc))
      distance[node] = static_cast<double>(found->second) * static_cast<double>(100 + random.below(100));
  }
  distance[centre] = -1e300;
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return distance[a] < distance[b]; });
  return order;
}

std::vector<Unknown> RouteNeighbourhood::choose(const Brancher& brancher, double free_share, Random& random) const {
  const std::size_t size = circuit_.next.size();
  std::vector<std::size_t> before(size), after(size), open;
  for (std::size_t node = 0; node < size; ++node) {
    after[node] =
        static_cast<std::size_t>(brancher.best(circuit_.next[node]).value_or(circuit_.first) - circuit_.first);
    before[after[node]] = node;
    if (!solver_.is_fixed(circuit_.next[node])) open.push_back(node);
  }
  if (open.empty()) return {};
  std::vector<bool> is_free(size);
  const std::uint64_t longest = 1 + random.below(kLongestString);
  double left = std::max(3.0, free_share * static_cast<double>(open.size()));
  for (std::size_t node : nodes_around(open[random.below(open.size())], random)) {
    if (left <= 0) break;
    if (is_free[node]) continue;
    // The node before a string must be free to skip it.
    const std::uint64_t length = 1 + random.below(longest);
    for (std::uint64_t steps = 1 + random.below(length); steps > 0; --steps) node = before[node];
    for (std::uint64_t taken = 0; taken <= length && left > 0; ++taken, node = after[node]) {
      if (!is_free[node] && !solver_.is_fixed(circuit_.next[node])) --left;
      is_free[node] = true;
    }
  }
  std::vector<Unknown> kept;
  for (const std::size_t node : open) {
    if (!is_free[node]) kept.emplace_back(circuit_.next[node]);
  }
  return kept;
}

}  // namespace subdef::search
