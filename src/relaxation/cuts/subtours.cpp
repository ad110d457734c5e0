#include "relaxation/cuts/subtours.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "kernel/wide.hpp"

namespace subdef::relaxation {
namespace {

/// A cut must be violated by this much flow. Less gives more rounds, each of which gains less.
constexpr double kLeastMissingFlow = 0.02;
/// Sets are grown from so many nodes in a round, the next ones each time.
constexpr std::size_t kMostSeeds = 40;

class SubtourSeparator final : public Separator {
 public:
  SubtourSeparator(Formulation& formulation, const kernel::Outline::Circuit& circuit, std::vector<RouteLoad> loads)
      : count_(circuit.next.size()), loads_(std::move(loads)), arcs_(count_) {
    for (std::size_t from = 0; from < count_; ++from) {
      const auto literal = [&](std::size_t to) {
        return formulation.solver().equality(circuit.next[from], circuit.first + static_cast<std::int64_t>(to));
      };
      visits_.push_back(formulation.of(~literal(from)));
      for (std::size_t to = 0; to < count_; ++to) {
        if (to != from && !formulation.solver().is_false(literal(to)))
          arcs_[from].push_back({to, formulation.of(literal(to))});
      }
    }
  }

  std::uint64_t separate(std::span<const double> point, std::span<const Interval> /*ranges*/,
                         std::vector<Form>& cuts) override {
    work_ = 0;
    found_.clear();
    read(point);
    for (std::size_t turn = 0; turn < std::min(count_, kMostSeeds); ++turn) {
      seed_ = (seed_ + 1) % count_;
      if (visited_[seed_] < kLeastMissingFlow) continue;
      grow(nullptr, cuts);
      for (const RouteLoad& load : loads_) {
        if (load.nodes[seed_].demand > 0) grow(&load, cuts);
      }
    }
    return work_;
  }

 private:
  struct Arc {
    std::size_t to;
    Form taken;
  };
  /// The first nodes of an order must be left so often, less `visits_` for each of the two witnesses that is missing.
  struct Demand {
    std::size_t size = 0;
    double exits = 1, missing = kLeastMissingFlow;
    std::optional<std::pair<std::size_t, std::size_t>> witnesses;
  };

  void read(std::span<const double> point) {
    ties_.assign(count_, {});
    visited_.clear();
    for (std::size_t from = 0; from < count_; ++from) {
      visited_.push_back(visits_[from].value_at(point));
      work_ += 3 * arcs_[from].size();
      for (const Arc& arc : arcs_[from]) {
        const double flow = arc.taken.value_at(point);
        if (flow < 1e-6) continue;
        ties_[from].emplace_back(arc.to, flow);
        ties_[arc.to].emplace_back(from, flow);
      }
    }
  }

  /// The least number of paths that can hold these nodes' demands.
  struct Vehicles {
    void add(RouteLoad::Node node) {
      total += node.demand;
      lowest = std::min(lowest, node.lowest);
      highest = std::max(highest, node.highest);
    }
    double count() const {
      return highest > lowest ? static_cast<double>(kernel::ceil_div(total, highest - lowest)) : 0;
    }
    std::int64_t total = 0, lowest = kernel::kMaxInt, highest = kernel::kMinInt;
  };

  bool is_required(std::size_t node) const { return visits_[node].terms.empty() && visited_[node] > 0.5; }

  /// Adds the most violated cut among the sets on the way.
  void grow(const RouteLoad* load, std::vector<Form>& cuts) {
    constexpr double kInside = -lp::kInfinity;
    std::vector<double> tie(count_);
    std::vector<std::size_t> order;
    Vehicles vehicles;
    Demand best;
    double exits = 0;
    for (std::size_t node = seed_, inner = seed_; node < count_ && order.size() + 1 < count_;) {
      order.push_back(node);
      exits += visited_[node] - std::exchange(tie[node], kInside);
      for (const auto& [other, flow] : ties_[node]) tie[other] += flow;
      if (visited_[node] > visited_[inner]) inner = node;
      if (load != nullptr && is_required(node)) vehicles.add(load->nodes[node]);
      if (load != nullptr && !is_required(node)) vehicles.add({0, load->nodes[node].lowest, load->nodes[node].highest});
      std::size_t outer = count_;
      node = count_;
      for (std::size_t other = 0; other < count_; ++other) {
        if (tie[other] == kInside) continue;
        if (outer == count_ || visited_[other] > visited_[outer]) outer = other;
        if (load != nullptr && load->nodes[other].demand <= 0) continue;
        if (tie[other] > (node < count_ ? tie[node] : 0)) node = other;
      }
      work_ += count_;
      const double needed = load != nullptr ? vehicles.count() : visited_[inner] + visited_[outer] - 1;
      if (needed - exits <= best.missing || (load != nullptr && needed < 2)) continue;
      best = {order.size(), load != nullptr ? needed : 1, needed - exits, std::nullopt};
      if (load == nullptr) best.witnesses = {inner, outer};
    }
    order.resize(best.size);
    std::sort(order.begin(), order.end());
    if (best.size > 0 && found_.insert(order).second) cuts.push_back(cut(order, best));
  }

  /// The flow out of a set is its visits less the flow within it, and equals that out of the other nodes. The smaller
  /// side gives the shorter row.
  Form cut(const std::vector<std::size_t>& set, const Demand& demand) {
    const bool is_small = 2 * set.size() <= count_;
    std::vector<bool> is_inside(count_, !is_small);
    for (const std::size_t node : set) is_inside[node] = is_small;
    Form missing = Form::of_constant(Interval(demand.exits));
    if (demand.witnesses)
      missing.add(visits_[demand.witnesses->first]).add(visits_[demand.witnesses->second]).add(Interval(-2.0));
    for (std::size_t from = 0; from < count_; ++from) {
      if (!is_inside[from]) continue;
      missing.add(visits_[from], -1);
      work_ += 4 * arcs_[from].size();
      for (const Arc& arc : arcs_[from]) {
        if (is_inside[arc.to]) missing.add(arc.taken);
      }
    }
    return missing;
  }

  std::size_t count_;
  std::vector<RouteLoad> loads_;
  std::vector<std::vector<Arc>> arcs_;
  std::vector<Form> visits_;
  std::vector<double> visited_;
  std::vector<std::vector<std::pair<std::size_t, double>>> ties_;  ///< the flows of a node's arcs, both in and out
  std::set<std::vector<std::size_t>> found_;
  std::size_t seed_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace

std::unique_ptr<Separator> make_subtour_separator(Formulation& formulation, const kernel::Outline::Circuit& circuit,
                                                  std::vector<RouteLoad> loads) {
  return std::make_unique<SubtourSeparator>(formulation, circuit, std::move(loads));
}

}  // namespace subdef::relaxation
