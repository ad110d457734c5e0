#include "helpers.hpp"

namespace subdef::flow {
namespace {

std::vector<Variable<int>> add_chain(Declarations& model, int links) {
  std::vector<Variable<int>> chain;
  for (int i = 0; i <= links; ++i) chain.push_back(model.data("", 0));
  // From the far end, each new link redirects all that came before.
  for (int i = links; i > 0; --i) equal(model, "", chain[i - 1], chain[i]);
  return chain;
}

// Khoroshilov's first counterexample: the original algorithm lets these two displace each other for ever.
TEST(Planner, TwoRequiredWritersOfOneVariableConflict) {
  Model model;
  const auto v = model.data("v", 0), a = model.data("a", 1), b = model.data("b", 2);
  model.constraint("c1", kRequired, copy(v, a));
  EXPECT_EQ(refusal(Error::Kind::conflict, [&] { model.constraint("c2", kRequired, copy(v, b)); }),
            (Names{"c1", "c2"}));
  EXPECT_EQ(model.get(v), 1);
  EXPECT_TRUE(model.unsatisfied().empty());
}

// The second: the newcomer takes v3 and reads v1, so c1 could write v1 only by closing a cycle. The published
// pseudocode drops c1 in silence, even if it is required.
TEST(Planner, DisplacedConstraintThatWouldCloseACycle) {
  for (const int priority : {kRequired, 1}) {
    Model model;
    const auto v1 = model.data("v1", 1), v2 = model.data("v2", 2), v3 = model.data("v3", 0), v4 = model.data("v4", 4);
    const auto c1 = model.constraint("c1", priority, compute(v3).from(v1, v2).with(std::plus<int>()),
                                     compute(v1).from(v3, v2).with(std::minus<int>()));
    const auto add_newcomer = [&] {
      model.constraint("c", kRequired, compute(v3).from(v1, v4).with(std::plus<int>()));
    };
    if (priority == kRequired) {
      EXPECT_EQ(refusal(Error::Kind::cycle, add_newcomer), (Names{"c1", "c"}));
      EXPECT_EQ(model.get(v3), 3);
    } else {
      add_newcomer();
      EXPECT_EQ(model.unsatisfied(), std::vector{c1});
      EXPECT_EQ(model.get(v3), 5);
    }
  }
}

TEST(Planner, CyclicGraphWithAnAcyclicPlan) {
  Model model;
  const auto a = model.data("a", 1), b = model.data("b", 2), c = model.data("c", 0), d = model.data("d", 0);
  sum(model, "first", a, b, c);
  sum(model, "second", a, c, d);
  model.set(b, 10);
  model.set(d, 100);  // keeping both b and d would take simultaneous equations
  EXPECT_EQ(model.get(a), 1);
  EXPECT_EQ(model.get(c), 99);
  EXPECT_EQ(model.get(b), 98);
}

TEST(Planner, SeveralOutputs) {
  Model model;
  const auto left = model.data("left", 2), right = model.data("right", 8);
  const auto centre = model.data("centre", 0), radius = model.data("radius", 0);
  model.constraint(
      "span", kRequired,
      compute(centre, radius).from(left, right).with([](int l, int r) { return std::pair((l + r) / 2, (r - l) / 2); }),
      compute(left, right).from(centre, radius).with([](int c, int r) { return std::tuple(c - r, c + r); }));
  EXPECT_EQ(model.get(radius), 3);
  model.set(centre, 20);
  EXPECT_EQ(model.get(left), 17);
  EXPECT_EQ(model.get(right), 23);
}

TEST(Planner, RemovalTakesOneReversal) {
  Model model;
  const auto chain = add_chain(model, 20);
  const auto pin = model.constraint("pin", kRequired, constant(chain[3], 7));
  for (int i = 5; i < 15; ++i) model.constraint("", 30 - i, constant(chain[i], i));
  const Effort before = model.effort();
  model.remove(pin);
  EXPECT_EQ(model.get(chain[0]), 14);
  EXPECT_EQ(model.effort().path_reversals, before.path_reversals + 1);
  EXPECT_EQ(model.effort().eliminations, 0U);
}

TEST(Planner, LadderOfDiamondsTakesLinearWork) {
  Model model;
  const auto top = model.data("", 0);
  auto join = top;
  int calls = 0;
  for (int rung = 0; rung < 200; ++rung) {
    const auto left = model.value<int>(""), right = model.value<int>(""), next = model.value<int>("");
    model.constraint("", kRequired, copy(left, join));
    model.constraint("", kRequired, copy(right, join));
    model.constraint("", kRequired, compute(next).from(left, right).with([&calls](int l, int r) {
      ++calls;
      return (l + r) / 2;
    }));
    join = next;
  }
  calls = 0;
  const auto before = model.effort().visits;
  model.set(top, 9);
  EXPECT_EQ(model.get(join), 9);
  EXPECT_EQ(calls, 200);
  EXPECT_LE(model.effort().visits - before, 600U);
}

TEST(Planner, LongChainIsBuiltAndReversedInLinearWork) {
  constexpr int kLinks = 30'000;
  Builder builder;
  const auto built = add_chain(builder, kLinks);
  Model model = builder.build();
  std::vector<Variable<int>> batched;
  model.batch([&] { batched = add_chain(model, kLinks); });
  for (const auto& chain : {built, batched}) {
    model.set(chain.back(), 5);
    EXPECT_EQ(model.get(chain.front()), 5);
  }
  EXPECT_LE(model.effort().visits, 10U * kLinks);
}

TEST(Planner, LocalEditIgnoresTheRestOfTheGraph) {
  std::vector<std::uint64_t> visits;
  for (const int size : {10, 3000}) {
    Builder builder;
    const auto offset = builder.data("offset", 100);
    std::vector<std::pair<Variable<int>, Variable<int>>> points;
    for (int i = 0; i < size; ++i) {
      points.push_back({builder.data("", i), builder.data("", 0)});
      sum(builder, "", offset, points.back().first, points.back().second);
    }
    Model model = builder.build();
    const auto before = model.effort().visits;
    model.set(points[4].second, 150);
    EXPECT_EQ(model.get(points[4].first), 50);
    visits.push_back(model.effort().visits - before);
  }
  EXPECT_EQ(visits[0], visits[1]);
}

}  // namespace
}  // namespace subdef::flow
