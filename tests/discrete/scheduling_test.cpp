#include <gtest/gtest.h>

#include <algorithm>

#include "discrete/globals/scheduling/tasks.hpp"
#include "discrete/harness.hpp"

namespace subdef::testing {
namespace {

using kernel::View;

/// Mostly constants, so that there is room to enumerate several tasks.
Views sizes(Trial& t, std::size_t count, std::int64_t lower, std::int64_t upper) {
  Views xs(count);
  for (View& x : xs) x = t.chance(20) ? t.view(lower, upper) : t.solver.constant(t.number(t.chance(10) ? 0 : 1, upper));
  return xs;
}

Views start_times(Trial& t, std::size_t count, std::int64_t latest) {
  Views xs(count);
  for (View& x : xs) {
    const std::int64_t earliest = t.number(-1, latest / 2);
    x = t.view(earliest, t.number(earliest + 2, latest + 1));
  }
  return xs;
}

bool fits(const Values& starts, const Values& durations, const Values& demands, std::int64_t capacity) {
  for (std::size_t i = 0; i < starts.size(); ++i) {
    std::int64_t load = 0;
    for (std::size_t j = 0; j < starts.size(); ++j) {
      if (starts[j] <= starts[i] && starts[i] < starts[j] + durations[j]) load += demands[j];
    }
    if (durations[i] < 0 || demands[i] < 0 || load > capacity) return false;
  }
  return true;
}

bool apart(const Point& p, const Views& starts, const Views& lengths, std::size_t i, std::size_t j, bool strict) {
  return p(starts[i]) + p(lengths[i]) <= p(starts[j]) || p(starts[j]) + p(lengths[j]) <= p(starts[i]) ||
         (!strict && (p(lengths[i]) == 0 || p(lengths[j]) == 0));
}

template <class Test>
bool every_pair(std::size_t count, Test test) {
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (!test(i, j)) return false;
    }
  }
  return true;
}

/// Adds enough fixed items, out of everyone's way, that pairs get no literals.
Views crowded(Trial& t, Views xs, std::int64_t first, std::int64_t step) {
  for (std::int64_t i = 0; i < 125; ++i) xs.push_back(t.solver.constant(first + i * step));
  return xs;
}

std::vector<discrete::Task> as_tasks(const Views& starts, const Views& durations, const Views& demands) {
  std::vector<discrete::Task> tasks;
  for (std::size_t i = 0; i < starts.size(); ++i) tasks.push_back({starts[i], durations[i], demands[i]});
  return tasks;
}

TEST(Cumulative, AgreesWithEnumeration) {
  for_each_trial(150, [](Trial& t) {
    const std::size_t count = t.number(0, 5);
    const View capacity = t.chance(25) ? t.view(-1, 4) : t.solver.constant(t.number(2, 4));
    const Views durations = sizes(t, count, -1, 3), demands = sizes(t, count, -1, 3), starts = start_times(t, count, 4);
    discrete::post_cumulative(t.solver, t.arithmetic, starts, durations, demands, capacity);
    t.check([&](const Point& p) { return fits(p(starts), p(durations), p(demands), p(capacity)); });
  });
}

TEST(Cumulative, TimeTableWithLongTasksAgreesWithEnumeration) {
  for_each_trial(80, [](Trial& t) {
    const View capacity = t.view(2, 4);
    Views durations = sizes(t, 3, 0, 2);
    durations[0] = t.solver.constant(t.number(6, 12));
    const Views demands = sizes(t, 3, 0, 3), starts{t.view(0, 3), t.view(-2, 14), t.view(-2, 14)};
    discrete::post_time_table(t.solver, as_tasks(starts, durations, demands), capacity);
    t.check([&](const Point& p) { return fits(p(starts), p(durations), p(demands), p(capacity)); });
  });
}

/// Fails only once everything is fixed, so that the filter under test makes all the inferences.
void post_verdict(Trial& t, const Views& starts, const Views& durations, const Views& demands, std::int64_t capacity) {
  class Verdict : public kernel::Propagator {
   public:
    Verdict(kernel::Solver& solver, std::vector<Views> parts, std::int64_t limit)
        : parts_(std::move(parts)), limit_(limit) {
      for (const Views& part : parts_) {
        for (const View x : part) solver.watch_bounds(x, this);
      }
    }

    bool propagate(kernel::Store& store) override {
      std::vector<Values> values(3);
      kernel::Facts reason;
      for (std::size_t part = 0; part < 3; ++part) {
        for (const View x : parts_[part]) {
          if (!store.is_fixed(x)) return true;
          values[part].push_back(store.lower(x));
          reason.insert(reason.end(), {at_least(x, store.lower(x)), at_most(x, store.lower(x))});
        }
      }
      return fits(values[0], values[1], values[2], limit_) || store.fail(store.because(reason));
    }

   private:
    std::vector<Views> parts_;
    std::int64_t limit_;
  };
  t.solver.add<Verdict>(std::vector{starts, durations, demands}, capacity);
}

TEST(Cumulative, EnergyAloneAgreesWithEnumeration) {
  for_each_trial(60, [](Trial& t) {
    const std::int64_t capacity = t.number(2, 3);
    const Views durations = sizes(t, 4, 0, 3), demands = sizes(t, 4, 0, 2), starts = start_times(t, 4, 4);
    discrete::post_energy(t.solver, as_tasks(starts, durations, demands), t.solver.constant(capacity));
    post_verdict(t, starts, durations, demands, capacity);
    t.check([&](const Point& p) { return fits(p(starts), p(durations), p(demands), capacity); });
  });
}

TEST(Cumulative, EnergyDelaysATaskThoughNoneHasACore) {
  kernel::Solver solver;
  discrete::Arithmetic arithmetic(solver);
  Views starts{solver.add_integer(0, 20)};
  for (int i = 0; i < 4; ++i) starts.push_back(solver.add_integer(0, 2));
  const View one = solver.constant(1), two = solver.constant(2);
  discrete::post_cumulative(solver, arithmetic, starts, Views(5, two), Views(5, one), two);
  ASSERT_TRUE(solver.propagate());
  EXPECT_EQ(solver.lower(starts[0]), 4);
}

TEST(Cumulative, AShortTaskJumpsAVeryLongOne) {
  constexpr std::int64_t kLong = std::int64_t{1} << 58;
  kernel::Solver solver;
  const View start = solver.add_integer(0, 4 * kLong), big = solver.constant(4 * kLong);
  discrete::post_time_table(solver,
                            {{start, solver.constant(1), big}, {solver.constant(0), solver.constant(kLong), big}}, big);
  ASSERT_TRUE(solver.propagate());
  EXPECT_EQ(solver.lower(start), kLong);
}

TEST(Disjunctive, AgreesWithEnumeration) {
  for_each_trial(130, [](Trial& t) {
    const bool strict = t.chance(50), crowd = t.chance(15);
    const std::size_t count = t.number(0, 4);
    const Views durations = sizes(t, count, -1, 3), starts = start_times(t, count, 6);
    discrete::post_disjunctive(t.solver, t.arithmetic, crowd ? crowded(t, starts, 20, 1) : starts,
                               crowd ? crowded(t, durations, 1, 0) : durations, strict);
    t.check([&](const Point& p) {
      return std::all_of(durations.begin(), durations.end(), [&](View x) { return p(x) >= 0; }) &&
             every_pair(count, [&](std::size_t i, std::size_t j) { return apart(p, starts, durations, i, j, strict); });
    });
  });
}

TEST(Disjunctive, EdgeFindingAloneAgreesWithEnumeration) {
  for_each_trial(60, [](Trial& t) {
    const Views durations = sizes(t, 4, 0, 3), ones(4, t.solver.constant(1)), starts = start_times(t, 4, 7);
    discrete::post_edge_finding(t.solver, as_tasks(starts, durations, ones));
    post_verdict(t, starts, durations, ones, 1);
    t.check([&](const Point& p) { return fits(p(starts), p(durations), p(ones), 1); });
  });
}

TEST(Disjunctive, PutsATaskAfterASetThatNoPairForces) {
  kernel::Solver solver;
  discrete::Arithmetic arithmetic(solver);
  const Views starts{solver.add_integer(0, 30), solver.add_integer(1, 7), solver.add_integer(1, 8)};
  const Views durations{solver.constant(5), solver.constant(4), solver.constant(3)};
  discrete::post_disjunctive(solver, arithmetic, starts, durations, true);
  ASSERT_TRUE(solver.propagate());
  EXPECT_EQ(solver.lower(starts[0]), 8);
}

TEST(NoOverlap, AgreesWithEnumeration) {
  for_each_trial(100, [](Trial& t) {
    const bool strict = t.chance(50), crowd = t.chance(25);
    const std::size_t count = t.number(crowd ? 2 : 0, crowd ? 2 : 3);
    const Views widths = sizes(t, count, -1, 2), heights = sizes(t, count, -1, 2);
    const Views xs = t.views(count, 0, 2), ys = t.views(count, 0, 2);
    const auto all = [&](const Views& some, std::int64_t first, std::int64_t step) {
      return crowd ? crowded(t, some, first, step) : some;
    };
    discrete::post_no_overlap(t.solver, t.arithmetic, all(xs, 20, 1), all(ys, 0, 0), all(widths, 1, 0),
                              all(heights, 1, 0), strict);
    t.check([&](const Point& p) {
      return every_pair(count, [&](std::size_t i, std::size_t j) {
        return apart(p, xs, widths, i, j, strict) || apart(p, ys, heights, i, j, strict);
      });
    });
  });
}

}  // namespace
}  // namespace subdef::testing
