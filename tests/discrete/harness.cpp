#include "discrete/harness.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>

namespace subdef::testing {
namespace {

using kernel::Fact;
using kernel::Facts;
using kernel::Lit;
using kernel::Solver;
using kernel::View;

constexpr std::uint64_t kMaxPoints = 3000;
constexpr int kDives = 12;

Values read(const Solver& solver, const Views& xs) {
  Values values;
  for (const View x : xs) values.push_back(solver.lower(x));
  return values;
}

/// Searches a solver in three ways. Its solutions include the variables that the constraint added for itself.
class Examiner {
 public:
  Examiner(Solver& solver, const Views& declared, std::mt19937_64& random)
      : solver_(solver), declared_(declared), random_(random) {}

  std::vector<Values> solve_without_learning() {
    std::vector<Values> found;
    descend(found);
    return found;
  }

  /// Reasons are asked for at the bottom of each dive, when the store has moved on as far as it can.
  void examine_reasons() {
    for (int dive = 0; dive < kDives; ++dive) {
      bool consistent = true;
      for (std::optional<Fact> fact; consistent && (fact = random_decision());) {
        solver_.decide(*fact);
        consistent = solver_.propagate();
      }
      if (!consistent) examine(solver_.conflict(), kernel::kFalse, solver_.now());
      for (kernel::Time time = 1; time < solver_.now(); ++time) examine_entry(time);
      solver_.backtrack(0);
    }
  }

  std::vector<Values> solve_with_learning() {
    std::vector<Values> found;
    for (;;) {
      if (!solver_.propagate()) {
        if (solver_.infeasible() || !solver_.learn()) return found;
      } else if (const std::optional<Fact> fact = random_decision()) {
        solver_.decide(*fact);
      } else {
        found.push_back(read(solver_, declared_));
        if (solver_.level() == 0) return found;
        Facts decisions;
        for (std::uint32_t level = 1; level <= solver_.level(); ++level) {
          decisions.push_back(solver_.entry(solver_.start_of(level)).fact());
        }
        solver_.reject(decisions);
        if (!solver_.learn()) return found;
      }
    }
  }

 private:
  using Bits = std::vector<std::uint64_t>;

  struct Solution {
    Values integers;
    std::vector<bool> booleans;
  };

  std::optional<Fact> first_decision() const {
    for (std::uint32_t variable = 0; variable < solver_.integer_count(); ++variable) {
      const View x{2 * variable, 0};
      if (!solver_.is_fixed(x)) return at_most(x, solver_.lower(x));
    }
    for (std::uint32_t variable = 0; variable < solver_.boolean_count(); ++variable) {
      if (!solver_.is_fixed(Lit::of(variable))) return Lit::of(variable);
    }
    return std::nullopt;
  }

  std::optional<Fact> random_decision() {
    for (int attempt = 0; attempt < 8; ++attempt) {
      Fact fact = Lit::of(random_() % solver_.boolean_count());
      if (!declared_.empty() && random_() % 2 == 0) {
        const View x = declared_[random_() % declared_.size()];
        const std::vector<std::int64_t> values = solver_.domain(x).values();
        if (values.size() < 2) continue;
        fact = at_least(x, values[1 + random_() % (values.size() - 1)]);
      }
      if (!solver_.holds(fact) && !solver_.holds(~fact)) return random_() % 2 == 0 ? fact : ~fact;
    }
    return first_decision();
  }

  void descend(std::vector<Values>& found) {
    if (!solver_.propagate()) return;
    const std::optional<Fact> fact = first_decision();
    if (!fact) return record(found);
    const std::uint32_t level = solver_.level();
    for (const Fact branch : {*fact, ~*fact}) {
      solver_.decide(branch);
      descend(found);
      solver_.backtrack(level);
    }
  }

  void record(std::vector<Values>& found) {
    found.push_back(read(solver_, declared_));
    Solution& solution = solutions_.emplace_back();
    for (std::uint32_t v = 0; v < solver_.integer_count(); ++v) solution.integers.push_back(solver_.lower({2 * v, 0}));
    for (std::uint32_t v = 0; v < solver_.boolean_count(); ++v)
      solution.booleans.push_back(solver_.is_true(Lit::of(v)));
  }

  const Bits& solutions_with(Fact fact) {
    const auto [entry, is_new] = with_.try_emplace({fact.is_bound, fact.code, fact.value}, solutions_.size() / 64 + 1);
    for (std::size_t s = 0; is_new && s < solutions_.size(); ++s) {
      const bool negated = (fact.code & 1) != 0;
      const bool holds = fact.is_bound ? (negated ? -1 : 1) * solutions_[s].integers[fact.code / 2] >= fact.value
                                       : solutions_[s].booleans[fact.code / 2] != negated;
      if (holds) entry->second[s / 64] |= std::uint64_t{1} << s % 64;
    }
    return entry->second;
  }

  void examine_entry(kernel::Time time) {
    const kernel::Entry entry = solver_.entry(time);
    if (time == solver_.start_of(solver_.level_at(time))) return;
    Facts asked{entry.fact()};
    if (entry.is_bound() && entry.old_value + 1 < entry.value) asked.emplace_back(entry.code, entry.old_value + 1);
    for (const Fact fact : asked) {
      Facts reason;
      solver_.explain(time, fact, reason);
      examine(reason, fact, time);
    }
  }

  void examine(const Facts& reason, Fact consequence, kernel::Time time) {
    Bits counterexamples = solutions_with(~consequence);
    for (const Fact fact : reason) {
      ASSERT_TRUE(solver_.holds(fact)) << "a reason does not hold";
      ASSERT_LT(solver_.time_of(fact), time) << "a reason is younger than what it explains";
      const Bits& with = solutions_with(fact);
      for (std::size_t word = 0; word < with.size(); ++word) counterexamples[word] &= with[word];
    }
    ASSERT_TRUE(counterexamples == Bits(counterexamples.size())) << "a reason does not imply what it explains";
  }

  Solver& solver_;
  const Views& declared_;
  std::mt19937_64& random_;
  std::vector<Solution> solutions_;
  std::map<std::tuple<bool, std::uint32_t, std::int64_t>, Bits> with_;
};

std::vector<Values> sorted(std::vector<Values> points) {
  std::sort(points.begin(), points.end());
  return points;
}

}  // namespace

Values Point::operator()(const Views& xs) const {
  Values values;
  values.reserve(xs.size());
  for (const View x : xs) values.push_back((*this)(x));
  return values;
}

bool Point::operator()(Lit literal) const {
  const Fact fact = solver.fact_of(literal);
  return fact.is_bound ? (*this)(View{fact.code, 0}) >= fact.value : literal == kernel::kTrue;
}

std::int64_t Trial::number(std::int64_t lower, std::int64_t upper) {
  return lower + static_cast<std::int64_t>(random_() % static_cast<std::uint64_t>(upper - lower + 1));
}

Values Trial::numbers(std::size_t count, std::int64_t lower, std::int64_t upper) {
  Values values(count);
  for (std::int64_t& value : values) value = number(lower, upper);
  return values;
}

View Trial::view(std::int64_t lower, std::int64_t upper) {
  if (!variables_.empty() && chance(8)) {
    const std::size_t earlier = number(0, std::ssize(variables_) - 1);
    const View x = variables_[earlier];
    if (domains_[earlier].front() >= lower && domains_[earlier].back() <= upper) {
      return chance(50) ? x : solver.shifted(-x, lower + upper).value_or(x);
    }
  }
  Values values;
  const int density = chance(60) ? 100 : 70;
  for (std::int64_t value = lower + (chance(20) ? 1 : 0); value <= upper - (chance(20) ? 1 : 0); ++value) {
    if (chance(density)) values.push_back(value);
  }
  while (!values.empty() && points_ * values.size() > kMaxPoints)
    values.erase(chance(50) ? values.begin() : values.end() - 1);
  if (values.empty() || chance(8)) return solver.constant(number(lower, upper));
  return variable(domain::IntSet::of_values(values));
}

Views Trial::views(std::size_t count, std::int64_t lower, std::int64_t upper) {
  Views xs(count);
  for (View& x : xs) x = view(lower, upper);
  return xs;
}

View Trial::variable(const domain::IntSet& values) {
  domains_.push_back(values.values());
  points_ *= values.size();
  return variables_.emplace_back(solver.add_integer(values));
}

Lit Trial::literal() { return solver.literal(at_least(view(0, 1), 1)); }

std::vector<Values> Trial::enumerate(const std::function<bool(const Point&)>& holds) {
  Point point{solver, {}};
  for (std::uint32_t v = 0; v < solver.integer_count(); ++v) point.integers.push_back(solver.lower({2 * v, 0}));
  std::vector<Values> solutions;
  for (std::uint64_t code = 0; code < points_; ++code) {
    std::uint64_t rest = code;
    for (std::size_t i = variables_.size(); i-- > 0; rest /= domains_[i].size()) {
      point.integers[variables_[i].variable()] = domains_[i][rest % domains_[i].size()];
    }
    if (holds(point)) solutions.push_back(point(variables_));
  }
  return solutions;
}

void Trial::check(const std::function<bool(const Point&)>& holds) {
  const std::vector<Values> expected = enumerate(holds);
  Examiner examiner(solver, variables_, random_);
  ASSERT_EQ(examiner.solve_without_learning(), expected);
  if (solver.infeasible()) return;
  examiner.examine_reasons();
  if (::testing::Test::HasFailure()) return;
  ASSERT_EQ(sorted(examiner.solve_with_learning()), expected);
}

void Trial::check_domain_consistency(const std::function<bool(const Point&)>& holds) {
  const std::vector<Values> solutions = enumerate(holds);
  ASSERT_EQ(solver.propagate(), !solutions.empty());
  for (std::size_t i = 0; i < variables_.size() && !solutions.empty(); ++i) {
    std::set<std::int64_t> supported;
    for (const Values& solution : solutions) supported.insert(solution[i]);
    ASSERT_EQ(solver.domain(variables_[i]).values(), Values(supported.begin(), supported.end()));
  }
}

void for_each_trial(int count, const std::function<void(Trial&)>& body) {
  const std::uint64_t first =
      GTEST_FLAG_GET(shuffle) ? ::testing::UnitTest::GetInstance()->random_seed() * 100'000ULL : 0;
  for (std::uint64_t seed = first; seed < first + count && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Trial trial(seed);
    body(trial);
  }
}

}  // namespace subdef::testing
