#include "relaxation/cuts/route_loads.hpp"

#include <algorithm>
#include <map>

#include "kernel/wide.hpp"

namespace subdef::relaxation {
namespace {

using namespace kernel;

/// Keeps the sums of demands far from overflow.
constexpr std::int64_t kLargestLoad = std::int64_t{1} << 40;
constexpr std::int64_t kUnknownGrowth = -kLargestLoad;

/// An array of variables, by node.
struct Quantity {
  struct Use {
    std::vector<const Outline::Function*> choices;  ///< of the quantity at the node's successor
    std::vector<std::size_t> linears{};             ///< that mention one of their results
  };
  std::vector<std::optional<View>> at;
  std::vector<Use> uses;
  std::vector<std::vector<std::int64_t>> growth;  ///< by arc; kMaxInt where there is no arc
};

class LoadFinder {
 public:
  LoadFinder(Solver& solver, const Outline::Circuit& circuit)
      : solver_(solver), outline_(solver.outline()), circuit_(circuit), count_(circuit.next.size()) {}

  std::vector<RouteLoad> find() {
    find_quantities();
    find_linears();
    for (std::size_t from = 0; from < count_ && !quantities_.empty(); ++from) {
      for (std::size_t to = 0; to < count_; ++to) {
        if (from != to && !try_arc(from, to)) return {};
      }
    }
    std::vector<RouteLoad> loads;
    for (const Quantity& quantity : quantities_) {
      for (const bool on_leaving : {false, true}) {
        RouteLoad load = load_of(quantity, on_leaving);
        if (std::any_of(load.nodes.begin(), load.nodes.end(), [](auto node) { return node.demand > 0; }))
          loads.push_back(std::move(load));
      }
    }
    return loads;
  }

 private:
  Lit arc(std::size_t from, std::size_t to) const {
    return solver_.equality(circuit_.next[from], circuit_.first + static_cast<std::int64_t>(to));
  }

  void find_quantities() {
    std::map<Lit, std::pair<std::size_t, std::size_t>> arcs;
    for (std::size_t from = 0; from < count_; ++from) {
      for (std::size_t to = 0; to < count_; ++to) {
        if (!solver_.is_fixed(arc(from, to))) arcs[arc(from, to)] = {from, to};
      }
    }
    for (const Outline::Function& function : outline_.functions) {
      std::vector<std::optional<View>> at(count_);
      std::size_t node = count_;
      bool varies = false;
      for (std::size_t i = 0; i < function.picks.size(); ++i) {
        const auto found = arcs.find(function.picks[i]);
        if (found == arcs.end() || (node < count_ && found->second.first != node)) continue;
        node = found->second.first;
        at[found->second.second] = function.arguments[i];
        varies = varies || !solver_.is_fixed(function.arguments[i]);
      }
      if (varies) add_use(at, node, function);
    }
    std::erase_if(quantities_, [&](const Quantity& quantity) {
      const auto is_used = [](const Quantity::Use& use) { return !use.choices.empty(); };
      return std::count_if(quantity.uses.begin(), quantity.uses.end(), is_used) < 3;
    });
    for (Quantity& quantity : quantities_) quantity.growth.assign(count_, std::vector(count_, kMaxInt));
  }

  /// Joins the quantity that has the same variables at the same nodes, as far as both tell.
  void add_use(const std::vector<std::optional<View>>& at, std::size_t node, const Outline::Function& choice) {
    // Each more costs a look at every arc.
    constexpr std::size_t kMostQuantities = 8;
    const auto matches = [&](const Quantity& quantity) {
      bool shares = false;
      for (std::size_t i = 0; i < count_; ++i) {
        if (!at[i] || !quantity.at[i]) continue;
        if (*at[i] != *quantity.at[i]) return false;
        shares = shares || !solver_.is_fixed(*at[i]);
      }
      return shares;
    };
    auto found = std::find_if(quantities_.begin(), quantities_.end(), matches);
    if (found == quantities_.end()) {
      if (quantities_.size() == kMostQuantities) return;
      found = quantities_.insert(found, {at, std::vector<Quantity::Use>(count_), {}});
    }
    for (std::size_t i = 0; i < count_; ++i) {
      if (at[i]) found->at[i] = at[i];
    }
    found->uses[node].choices.push_back(&choice);
  }

  void find_linears() {
    std::multimap<std::uint32_t, Quantity::Use*> users;
    for (Quantity& quantity : quantities_) {
      for (Quantity::Use& use : quantity.uses) {
        for (const Outline::Function* choice : use.choices) users.emplace(choice->result.variable(), &use);
      }
    }
    for (std::size_t index = 0; index < outline_.linears.size() && !users.empty(); ++index) {
      for (const Term term : outline_.integers_of(index)) {
        for (auto [each, end] = users.equal_range(term.view.variable()); each != end; ++each)
          each->second->linears.push_back(index);
      }
    }
  }

  /// False if the solver has no solution left, or was stopped.
  bool try_arc(std::size_t from, std::size_t to) {
    const Lit taken = arc(from, to);
    if (solver_.is_false(taken)) return true;
    solver_.decide(taken);
    const bool is_possible = solver_.propagate();
    for (Quantity& quantity : quantities_) {
      if (is_possible) quantity.growth[from][to] = growth_along(quantity, from, to);
    }
    solver_.backtrack(0);
    if (!is_possible) solver_.require(~taken);
    return solver_.propagate() && !solver_.interrupted();
  }

  /// The arc is taken.
  std::int64_t growth_along(const Quantity& quantity, std::size_t from, std::size_t to) const {
    if (!quantity.at[from] || !quantity.at[to]) return kUnknownGrowth;
    const View before = *quantity.at[from], after = *quantity.at[to];
    Wide best = Wide{solver_.lower(after)} - solver_.upper(before);
    for (const Outline::Function* choice : quantity.uses[from].choices) {
      if (!picks(*choice, arc(from, to), after)) continue;
      for (const std::size_t linear : quantity.uses[from].linears)
        best = std::max(best, gap(linear, before, choice->result));
    }
    return static_cast<std::int64_t>(std::clamp<Wide>(best, kUnknownGrowth, kLargestLoad));
  }

  static bool picks(const Outline::Function& function, Lit pick, View item) {
    const auto found = std::find(function.picks.begin(), function.picks.end(), pick);
    return found != function.picks.end() && function.arguments[found - function.picks.begin()] == item;
  }

  /// The least `after - before` that a linear constraint gives, with its other terms at their present bounds.
  Wide gap(std::size_t index, View before, View after) const {
    const Outline::Linear& linear = outline_.linears[index];
    if (!solver_.is_true(linear.condition) || magnitude(linear.constant) > kLargestLoad) return kUnknownGrowth;
    Wide rest = linear.constant;
    int found = 0;
    for (const auto& [coefficient, x] : outline_.integers_of(index)) {
      if (coefficient == 1 && (x.side == before.side || x.side == (-after).side)) {
        rest += x.offset + (x.side == before.side ? -before.offset : after.offset);
        found |= x.side == before.side ? 1 : 2;
      } else if (coefficient > kLargestLoad || magnitude(solver_.lower(x)) > kLargestLoad) {
        return kUnknownGrowth;
      } else {
        rest += Wide{coefficient} * solver_.lower(x);
      }
    }
    for (const auto& [coefficient, literal] : outline_.booleans_of(index))
      rest += solver_.is_true(literal) ? coefficient : 0;
    return found == 3 ? rest : kUnknownGrowth;
  }

  /// A node's demand is the least growth on its arcs from the other such nodes, or on those to them.
  RouteLoad load_of(const Quantity& quantity, bool on_leaving) const {
    const auto is_stop = [&](std::size_t i) {
      const std::optional<View> x = quantity.at[i];
      return x && !solver_.is_fixed(*x) && solver_.lower(*x) > -kLargestLoad && solver_.upper(*x) < kLargestLoad;
    };
    RouteLoad load{std::vector<RouteLoad::Node>(count_)};
    for (std::size_t i = 0; i < count_; ++i) {
      if (!is_stop(i)) continue;
      std::int64_t demand = kMaxInt;
      for (std::size_t other = 0; other < count_; ++other) {
        if (is_stop(other))
          demand = std::min(demand, on_leaving ? quantity.growth[i][other] : quantity.growth[other][i]);
      }
      if (demand < 0 || demand == kMaxInt) continue;
      load.nodes[i] = {demand, solver_.lower(*quantity.at[i]) - (on_leaving ? 0 : demand),
                       solver_.upper(*quantity.at[i]) + (on_leaving ? demand : 0)};
    }
    return load;
  }

  Solver& solver_;
  const Outline& outline_;
  const Outline::Circuit& circuit_;
  std::size_t count_;
  std::vector<Quantity> quantities_;
};

}  // namespace

std::vector<RouteLoad> find_route_loads(Solver& solver, const Outline::Circuit& circuit) {
  return LoadFinder(solver, circuit).find();
}

}  // namespace subdef::relaxation
