// Random changes to small random graphs. After each, the plan must be the one that trying every choice of methods
// finds.
#include <algorithm>
#include <numeric>
#include <random>

#include "helpers.hpp"

namespace subdef::flow {
namespace {

using Mask = unsigned;  // a set of variables
using Word = std::uint64_t;

struct Rule {
  Mask scope = 0;
  std::vector<Mask> methods;  // what each writes
  int priority = 0;
  bool enabled = true;
  Word salt = 0;
  Constraint handle;
};

Word mix(Word hash, Word value) { return (hash ^ (hash >> 29)) * 0x9e3779b97f4a7c15 + value; }

/// Whether some choice of methods writes no variable twice and has no cycle.
bool has_plan(const std::vector<const Rule*>& rules, Mask written, std::vector<Mask>& chosen) {
  if (chosen.size() == rules.size()) {
    Mask unknown = 0;
    for (const Mask outputs : chosen) unknown |= outputs;
    for (std::size_t round = 0; round < rules.size(); ++round) {
      for (std::size_t i = 0; i < rules.size(); ++i) {
        if ((rules[i]->scope & ~chosen[i] & unknown) == 0) unknown &= ~chosen[i];
      }
    }
    return unknown == 0;
  }
  for (const Mask outputs : rules[chosen.size()]->methods) {
    if ((outputs & written) != 0) continue;
    chosen.push_back(outputs);
    const bool found = has_plan(rules, written | outputs, chosen);
    chosen.pop_back();
    if (found) return true;
  }
  return false;
}

bool has_plan(const std::vector<const Rule*>& rules, Mask staying = 0) {
  std::vector<Mask> chosen;
  return has_plan(rules, staying, chosen);
}

struct Oracle {
  std::vector<Rule> rules;
  std::vector<int> recency;  // the latest edit first
  std::vector<Word> values;

  /// The strongest constraints that have a plan together, or nothing if the required ones have none.
  std::optional<std::vector<const Rule*>> satisfied() const {
    std::vector<const Rule*> kept;
    for (int priority = 0; priority <= 3; ++priority) {
      for (const Rule& rule : rules) {
        if (!rule.enabled || rule.priority != priority) continue;
        kept.push_back(&rule);
        if (has_plan(kept)) continue;
        if (priority == kRequired) return std::nullopt;
        kept.pop_back();
      }
    }
    return kept;
  }
};

class Trial {
 public:
  Trial(unsigned seed, bool several_outputs) : random_(seed), several_outputs_(several_outputs) {
    Builder builder;
    for (int v = 0, count = 3 + below(6); v < count; ++v) {
      variables_.push_back(builder.data<Word>("", v));
      oracle_.recency.push_back(v);
      oracle_.values.push_back(v);
    }
    for (int i = below(14); i > 0; --i) add(builder, 1 + below(3), true);
    model_ = builder.build();
    verify();
  }

  void step() {
    const Oracle before = oracle_;
    const bool sabotaged = below(8) == 0;
    *sabotage_ = sabotaged ? 1 + below(4) : 0;
    try {
      if (below(4) > 0) {
        change();
      } else {
        model_.batch([&] {
          for (int i = below(14); i >= 0; --i) change();
        });
      }
    } catch (const Error& error) {
      if (error.kind() != Error::Kind::method_failed) verify_conflict(error.constraints());
      oracle_ = before;
      for (std::size_t v = 0; v < variables_.size(); ++v) ASSERT_EQ(model_.get(variables_[v]), before.values[v]);
    }
    verify();
  }

  Effort effort() const { return model_.effort(); }

 private:
  int below(std::size_t bound) { return static_cast<int>(random_() % bound); }

  std::vector<Variable<Word>> members(Mask mask) const {
    std::vector<Variable<Word>> found;
    for (std::size_t v = 0; v < variables_.size(); ++v) {
      if ((mask >> v & 1) != 0) found.push_back(variables_[v]);
    }
    return found;
  }

  void add(Declarations& target, int priority, bool distinct_scope) {
    Rule rule;
    rule.priority = priority;
    rule.salt = ++added_;
    for (int i = 1 + below(4); i > 0; --i) rule.scope |= 1U << below(variables_.size());
    const auto same_scope = [&](const Rule& other) { return other.scope == rule.scope; };
    if (distinct_scope && std::any_of(oracle_.rules.begin(), oracle_.rules.end(), same_scope)) return;
    std::vector<Method> methods;
    for (int tries = 1 + below(16); tries > 0 || methods.empty(); --tries) {
      const Mask outputs =
          rule.scope & (several_outputs_ && below(2) == 0 ? random_() : 1U << below(variables_.size()));
      const auto nested = [&](Mask other) { return (other & outputs) == other || (other & outputs) == outputs; };
      if (outputs == 0 || std::any_of(rule.methods.begin(), rule.methods.end(), nested)) continue;
      rule.methods.push_back(outputs);
      const auto function = [salt = rule.salt, fuse = sabotage_](const std::vector<Word>& in, std::vector<Word>& out) {
        if (*fuse > 0 && --*fuse == 0) throw std::runtime_error("sabotage");
        std::iota(out.begin(), out.end(), std::accumulate(in.begin(), in.end(), salt, mix));
      };
      methods.push_back(Method::over_lists(members(outputs), members(rule.scope & ~outputs), function));
    }
    oracle_.rules.push_back(rule);
    oracle_.rules.back().handle = target.constraint(std::to_string(rule.salt), priority, std::move(methods));
  }

  void change() {
    const int kind = below(8);
    if (kind < 4) {
      const int v = kind == 0 ? oracle_.recency.front() : below(variables_.size());
      std::erase(oracle_.recency, v);
      oracle_.recency.insert(oracle_.recency.begin(), v);
      model_.set(variables_[v], oracle_.values[v] = random_());
    } else if (oracle_.rules.size() < 2 || (kind < 6 && oracle_.rules.size() < 9)) {
      add(model_, below(4), false);
    } else if (const auto rule = oracle_.rules.begin() + below(oracle_.rules.size()); kind == 6) {
      const Constraint handle = rule->handle;
      oracle_.rules.erase(rule);
      model_.remove(handle);
    } else if ((rule->enabled = !rule->enabled)) {
      model_.enable(rule->handle);
    } else {
      model_.disable(rule->handle);
    }
  }

  void verify_conflict(const Names& names) const {
    std::vector<const Rule*> named;
    for (const Rule& rule : oracle_.rules) {
      if (std::count(names.begin(), names.end(), std::to_string(rule.salt)) == 0) continue;
      EXPECT_TRUE(rule.enabled && rule.priority == kRequired);
      named.push_back(&rule);
    }
    EXPECT_FALSE(has_plan(named));
    for (const Rule* spared : named) {
      auto others = named;
      std::erase(others, spared);
      EXPECT_TRUE(has_plan(others));
    }
  }

  bool holds(const Rule& rule, Mask staying) const {
    return std::any_of(rule.methods.begin(), rule.methods.end(), [&](Mask outputs) {
      Word hash = rule.salt;
      for (const auto input : members(rule.scope & ~outputs)) hash = mix(hash, model_.get(input));
      for (const auto output : members(outputs)) {
        if (model_.get(output) != hash++) return false;
      }
      return (outputs & staying) == 0;
    });
  }

  void verify() {
    const auto kept = oracle_.satisfied();
    ASSERT_TRUE(kept.has_value());
    Mask staying = 0;
    for (const int v : oracle_.recency) {
      const bool stays = has_plan(*kept, staying | 1U << v);
      ASSERT_EQ(model_.is_derived(variables_[v]), !stays);
      ASSERT_EQ(model_.is_editable(variables_[v]), has_plan(*kept, 1U << v));
      if (stays) staying |= 1U << v;
      const Word expected = std::exchange(oracle_.values[v], model_.get(variables_[v]));
      ASSERT_TRUE(!stays || oracle_.values[v] == expected);
    }
    for (const Rule& rule : oracle_.rules) {
      const bool satisfied = std::count(kept->begin(), kept->end(), &rule) > 0;
      ASSERT_EQ(model_.is_satisfied(rule.handle), satisfied);
      ASSERT_TRUE(!satisfied || holds(rule, staying));
    }
  }

  std::mt19937 random_;
  bool several_outputs_;
  std::shared_ptr<int> sabotage_ = std::make_shared<int>(0);  // the method call that will throw
  Word added_ = 0;
  std::vector<Variable<Word>> variables_;
  Oracle oracle_;
  Model model_;
};

void run_trials(bool several_outputs) {
  Effort total;
  for (unsigned seed = 0; seed < 400; ++seed) {
    Trial trial(seed, several_outputs);
    for (int step = 0; step < 50 && !testing::Test::HasFailure(); ++step) trial.step();
    ASSERT_FALSE(testing::Test::HasFailure()) << "seed " << seed;
    total.path_reversals += trial.effort().path_reversals;
    total.eliminations += trial.effort().eliminations;
  }
  EXPECT_GT(total.path_reversals, 1000U);
  EXPECT_GT(total.eliminations, 1000U);
}

TEST(BruteForce, SingleOutputs) { run_trials(false); }
TEST(BruteForce, SeveralOutputs) { run_trials(true); }

}  // namespace
}  // namespace subdef::flow
