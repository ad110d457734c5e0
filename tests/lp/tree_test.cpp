#include "lp/tree.hpp"

#include <utility>

#include "interval/interval.hpp"
#include "support/random_programs.hpp"

namespace subdef::lp {
namespace {

constexpr int kSquared = 4, kWidest = 8;

/// Column `kSquared + i` is the square of column `i`, which is wanted large. Only secants bound it, for each node's
/// box.
class Squares final : public Extension {
 public:
  explicit Squares(const Program& program) : program_(program) {}

  bool propagate(Subproblem& node, std::span<const int> changed) override {
    return std::all_of(changed.begin(), changed.end(), [&](int x) {
      return x >= kSquared || node.restrict(kSquared + x, 0, interval::mul_up(node.upper()[x], node.upper()[x]));
    });
  }

  void separate(Subproblem& node, int round) override {
    std::vector<double> reached;
    for (int x = 0; x < kSquared && round == 0; ++x) {
      const std::vector<Entry<double>> negated{{x, -1}};
      if (node.depth() % 3 == 0 && !node.restrict(x, 0, -node.minimise(negated, 100, reached))) return;
      // With the box widened to sixteenths the secant is exact.
      const double lower = std::floor(16 * node.lower()[x]) / 16, upper = std::ceil(16 * node.upper()[x]) / 16;
      if (upper > 0)
        node.add_row(std::vector<Entry<double>>{{kSquared + x, 1}, {x, -lower - upper}}, -kInfinity, -lower * upper,
                     Scope::subtree);
    }
  }

  double complete(Subproblem& node, std::span<const double> point) override {
    double cost = 0, weight = 0;
    for (const auto& [x, entry] : program_.matrix[0]) {
      cost += program_.cost[x] * point[x] + program_.cost[kSquared + x] * point[x] * point[x];
      weight += entry * point[x];
    }
    if (weight <= program_.upper.back() + 1e-9) node.report(cost, point);
    return -kInfinity;
  }

  void propose_branches(Subproblem& node, bool, std::vector<Branch>& branches) override {
    for (int x = 0; x < kSquared; ++x) {
      const double violation = node.point()[kSquared + x] - node.point()[x] * node.point()[x];
      if (violation > 1e-3) branches.push_back({x, (node.lower()[x] + node.upper()[x]) / 2, violation, violation});
    }
  }

 private:
  const Program& program_;
};

/// Column 0 is an integer. A concave function's least value is at a vertex, where at most one real is off its bounds.
double least_at_vertices(const Program& program) {
  double least = kInfinity;
  for (int code = 0; code < (kWidest + 1) * 8 * kSquared; ++code) {
    const int first = code / 8 / kSquared;
    std::vector<double> point{1.0 * first, 1.0 * kWidest * (code & 1), kWidest * (code & 2) / 2.0,
                              kWidest * (code & 4) / 4.0};
    double room = program.upper.back(), cost = 0;
    for (const auto& [x, entry] : program.matrix[0]) room -= entry * point[x];
    if (const int free = code / 8 % kSquared; free > 0)
      point[free] += std::exchange(room, 0) / program.matrix[0][free].value;
    for (int x = 0; x < kSquared; ++x)
      cost += point[x] < 0 || point[x] > kWidest ? kInfinity
                                                 : (program.cost[x] + program.cost[kSquared + x] * point[x]) * point[x];
    if (room >= 0) least = std::min(least, cost);
  }
  return least;
}

TEST(Tree, MinimisesAConcaveFunctionWithAnExtension) {
  double nodes = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    RandomPrograms random(seed);
    TreeQuestion question;
    std::vector<Entry<double>> weights;
    for (int x = 0; x < kSquared; ++x)
      weights.push_back({question.program.add_column(0, kWidest, random.between(-9, 9)), 1.0 * random.between(1, 9)});
    for (int x = 0; x < kSquared; ++x) question.program.add_column(0, kInfinity, -random.between(1, 3));
    question.program.add_row(weights, -kInfinity, random.between(10, 90));
    question.is_integer.resize(2 * kSquared);
    question.is_integer[0] = true;
    question.gap = [](double) { return 0.02; };
    Squares squares(question.program);
    TreeAnswer answer = search_tree(question, squares);
    const double least = least_at_vertices(question.program);
    EXPECT_TRUE(answer.is_complete) << seed;
    EXPECT_LE(answer.bound, least + 1e-9) << seed;
    EXPECT_GE(answer.bound, least - 0.021) << seed;
    nodes += answer.statistics["nodes"];
  }
  EXPECT_GT(nodes, 200);
}

}  // namespace
}  // namespace subdef::lp
