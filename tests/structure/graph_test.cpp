#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <set>

#include "structure/allen.hpp"
#include "structure/analysis.hpp"

namespace subdef::structure {
namespace {

constexpr Vertex kSize = 8;
const model::Stop kNoStop;

std::vector<Vertices> random_scopes(int seed) {
  std::mt19937 random(seed);
  std::vector<Vertices> scopes(2 + seed % 12);
  for (Vertices& scope : scopes) {
    std::set<Vertex> members;
    for (unsigned i = 2 + random() % 5 / 3; i > 0; --i) members.insert(random() % kSize);
    scope.assign(members.begin(), members.end());
  }
  return scopes;
}

bool has(const Vertices& vertices, Vertex v) { return std::binary_search(vertices.begin(), vertices.end(), v); }

Graph without(Graph graph, const Vertices& gone) {
  for (Vertex v = 0; v < kSize; ++v)
    std::erase_if(graph[v], [&](Vertex other) { return has(gone, v) || has(gone, other); });
  return graph;
}

bool together(const std::vector<Vertices>& parts, Vertex a, Vertex b) {
  return std::any_of(parts.begin(), parts.end(), [&](const Vertices& part) { return has(part, a) && has(part, b); });
}

bool is_forest(const Graph& graph) { return count_edges(graph) + connected_components(graph).size() == kSize; }

int fill(const Graph& graph, Vertex v) {
  int missing = 0;
  for (const Vertex a : graph[v]) {
    for (const Vertex b : graph[v]) missing += a < b && !has(graph[a], b);
  }
  return missing;
}

Graph eliminate(const Graph& graph, Vertex v) {
  std::vector<Vertices> scopes{graph[v]};
  for (Vertex a = 0; a < kSize; ++a) {
    for (const Vertex b : graph[a]) scopes.push_back({a, b});
  }
  return without(*primal_graph(kSize, scopes, 100), {v});
}

/// Graham's reduction: drop vertices in one scope only, and scopes inside another.
bool reduces_to_nothing(std::vector<Vertices> scopes) {
  for (int round = 0; round < 30; ++round) {
    for (Vertex v = 0; v < kSize; ++v) {
      if (std::count_if(scopes.begin(), scopes.end(), [&](const Vertices& scope) { return has(scope, v); }) > 1)
        continue;
      for (Vertices& scope : scopes) std::erase(scope, v);
    }
    for (Vertices& a : scopes) {
      for (const Vertices& b : scopes) {
        if (&a != &b && std::includes(b.begin(), b.end(), a.begin(), a.end())) a.clear();
      }
    }
  }
  return std::all_of(scopes.begin(), scopes.end(), [](const Vertices& scope) { return scope.empty(); });
}

TEST(Graphs, TwoVerticesShareABlockExactlyWhenNoThirdSeparatesThem) {
  for (int seed = 0; seed < 150; ++seed) {
    const Graph graph = *primal_graph(kSize, random_scopes(seed), 100);
    const std::vector<Vertices> blocks = biconnected_components(graph);
    std::vector<std::vector<Vertices>> pieces;
    for (Vertex cut = 0; cut < kSize; ++cut) pieces.push_back(connected_components(without(graph, {cut})));
    for (Vertex a = 0; a < kSize; ++a) {
      for (Vertex b = 0; b < a; ++b) {
        bool inseparable = true;
        for (Vertex cut = 0; cut < kSize; ++cut)
          inseparable = inseparable && (cut == a || cut == b || together(pieces[cut], a, b));
        ASSERT_EQ(together(blocks, a, b), inseparable) << "seed " << seed;
      }
    }
  }
}

TEST(Graphs, ACycleCutsetLeavesAForestAndHasNothingSpare) {
  for (int seed = 0; seed < 300; ++seed) {
    const Graph graph = *primal_graph(kSize, random_scopes(seed), 100);
    const Vertices cutset = cycle_cutset(graph);
    ASSERT_TRUE(is_forest(without(graph, cutset)));
    for (const Vertex kept : cutset) {
      Vertices fewer = cutset;
      std::erase(fewer, kept);
      ASSERT_FALSE(is_forest(without(graph, fewer)));
    }
  }
}

TEST(Graphs, OrdersSeparatorsChordalityAndAcyclicityFollowTheirDefinitions) {
  std::set<std::pair<bool, bool>> kinds_met;
  for (int seed = 0; seed < 300; ++seed) {
    const std::vector<Vertices> scopes = random_scopes(seed);
    const Graph graph = *primal_graph(kSize, scopes, 100);
    const TreeDecomposition tree = *decompose_along(graph, *min_fill_order(graph, kNoStop), kNoStop);
    Graph left = graph;
    bool chordal = true;
    for (auto v = tree.order.begin(); v != tree.order.end(); ++v) {
      for (auto later = v; later != tree.order.end(); ++later) ASSERT_LE(fill(left, *v), fill(left, *later));
      ASSERT_EQ(tree.separators[*v], left[*v]);
      chordal = chordal && fill(left, *v) == 0;
      left = eliminate(left, *v);
    }
    const TreeDecomposition by_cardinality = *decompose_along(graph, max_cardinality_order(graph, kNoStop), kNoStop);
    ASSERT_EQ(is_chordal(graph, by_cardinality), chordal);
    ASSERT_EQ(is_acyclic(scopes, graph, by_cardinality), reduces_to_nothing(scopes));
    kinds_met.emplace(chordal, reduces_to_nothing(scopes));
  }
  EXPECT_EQ(kinds_met.size(), 3U);
}

TEST(Allen, PathConsistencyKeepsExactlyWhatThreeEventsCanDo) {
  std::vector<std::pair<int, int>> stretches;
  for (int end = 1; end < 6; ++end) {
    for (int start = 0; start < end; ++start) stretches.emplace_back(start, end);
  }
  const auto relation = [](auto a, auto b) { return relation_between(a.first, a.second, b.first, b.second); };
  std::mt19937 random(1);
  for (int round = 0; round < 60; ++round) {
    const auto some = [&] {
      const auto bits = random();
      return static_cast<AllenSet>(bits & bits >> kAllenRelations & kAnyRelation);
    };
    const AllenSet ab = some(), bc = some(), ac = some(), same = relation_between(0, 1, 0, 1);
    AllenNetwork network{{same, ab, ac}, {converse(ab), same, bc}, {converse(ac), converse(bc), same}};
    AllenSet realised = 0;
    for (const auto& a : stretches) {
      for (const auto& b : stretches) {
        for (const auto& c : stretches) {
          if ((relation(a, b) & ab) != 0 && (relation(b, c) & bc) != 0) realised |= relation(c, a) & converse(ac);
        }
      }
    }
    ASSERT_EQ(make_path_consistent(network, kNoStop) ? network[2][0] : 0, realised);
  }
}

TEST(Allen, PathConsistencyKeepsAPlantedSchedule) {
  std::mt19937 random(2);
  constexpr int kEvents = 30;
  std::vector<int> starts, ends;
  for (int i = 0; i < kEvents; ++i)
    ends.push_back(starts.emplace_back(random() % 12) + 1 + static_cast<int>(random() % 6));
  const auto truth = [&](int a, int b) { return relation_between(starts[a], ends[a], starts[b], ends[b]); };
  AllenNetwork network(kEvents, std::vector<AllenSet>(kEvents));
  for (int a = 0; a < kEvents; ++a) {
    for (int b = 0; b <= a; ++b)
      network[b][a] = converse(network[a][b] = truth(a, b) | (a == b ? 0 : random() & kAnyRelation));
  }
  const AllenNetwork before = network;
  ASSERT_TRUE(make_path_consistent(network, kNoStop));
  EXPECT_NE(network, before);
  for (int a = 0; a < kEvents; ++a) {
    for (int b = 0; b < kEvents; ++b) ASSERT_NE(network[a][b] & truth(a, b), 0);
  }
}

}  // namespace
}  // namespace subdef::structure
