// The domain store and the trail: what is known about the variables, since when, and why.
//
// Bound literals are made lazily. Tightening a bound costs one trail entry whatever the domain's size. A literal `x >=
// v` exists only once something needs it, and shares the trail entry of the bound that passed v. So it can be made in
// the middle of the search, and conflict analysis treats it as that bound. Literals `x = v` are made at the root, and
// have entries of their own like any other Boolean.
// After Feydy and Stuckey, "Lazy clause generation reengineered".
#pragma once

#include <cstring>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "kernel/list_pool.hpp"
#include "kernel/literal.hpp"
#include "kernel/propagator.hpp"

namespace subdef::kernel {

/// A value of an integer, with its literal `x = value` or `x >= value`.
struct Mark {
  std::int64_t value;
  Lit literal;
};

/// What a Boolean variable stands for.
struct Meaning {
  enum Kind : std::uint8_t { plain, bound, equality, unused };

  std::int64_t value = 0;   ///< the variable is true if `side >= value`, or if `side = value`
  Time time = 0;            ///< of the entry that assigned it; 0 at the root
  std::uint32_t side : 29;  ///< always even
  std::uint32_t kind : 2;
  std::uint32_t temporary : 1;  ///< made by the search, and dropped once no clause holds it
};

/// One change on the trail.
struct Entry {
  static constexpr Time kLiteral = ~Time{0};

  bool is_bound() const { return previous != kLiteral; }
  Fact fact() const { return is_bound() ? Fact(code, value) : Fact(Lit{code}); }

  std::int64_t value;
  std::int64_t old_value;
  Reason reason;
  std::uint32_t code;  ///< a literal's, or a side
  Time previous;       ///< the entry that gave `old_value`; 0 if the root did
};

/// The part of the solver that propagators see.
class Store {
 public:
  static constexpr std::uint32_t kNoTag = ~0U;

  // ---- Reading. A bound of kMinInt or kMaxInt means that there is none, unless the variable is fixed there.

  bool is_true(Lit literal) const { return values_[literal.code] > 0; }
  bool is_false(Lit literal) const { return values_[literal.code] < 0; }
  bool is_fixed(Lit literal) const { return values_[literal.code] != 0; }
  bool holds(Fact fact) const { return fact.is_bound ? lowers_[fact.code] >= fact.value : is_true(fact.literal()); }

  std::int64_t lower(View x) const { return lowers_[x.side] + x.offset; }
  std::int64_t upper(View x) const { return -lower(-x); }
  bool is_fixed(View x) const { return lowers_[x.side] == -lowers_[x.side ^ 1]; }
  /// Values inside the bounds are only ever missing at the root, or where they have a literal.
  bool contains(View x, std::int64_t value) const;
  /// At least the number of values left, and exactly that if all have literals. It takes a step for each literal.
  std::uint64_t size(View x) const;
  domain::IntSet domain(View x) const;
  /// Whether every value has a literal (see Solver::encode_values).
  bool is_encoded(View x) const { return integers_[x.variable()].encoded; }
  /// The literal `x = value` if there is one, which for an encoded variable is always (kFalse outside its domain).
  std::optional<Lit> find_equality(View x, std::int64_t value) const;
  /// The literal `x = value` of an encoded variable. Inner loops do better to keep these in an array.
  Lit equality(View x, std::int64_t value) const { return *find_equality(x, value); }

  std::uint32_t level() const { return static_cast<std::uint32_t>(levels_.size()); }
  Time now() const { return now_; }
  std::int64_t root_lower(View x) const { return sides_[x.side].root + x.offset; }
  std::int64_t root_upper(View x) const { return -root_lower(-x); }
  std::int64_t lower_at(View x, Time time) const {
    std::int64_t value = lowers_[x.side];
    for (Time at = latest_[x.side]; at >= time; at = trail_[at].previous) value = trail_[at].old_value;
    return value + x.offset;
  }
  std::int64_t upper_at(View x, Time time) const { return -lower_at(-x, time); }
  bool is_true_at(Lit literal, Time time) const { return is_true(literal) && time_of(literal) < time; }
  bool is_false_at(Lit literal, Time time) const { return is_true_at(~literal, time); }
  /// The entry from which on a fact has held; 0 if it holds at the root.
  Time time_of(Lit literal) const { return meanings_[literal.variable()].time; }
  Time time_of(Fact fact) const {
    if (!fact.is_bound) return time_of(fact.literal());
    if (fact.value <= sides_[fact.code].root) return 0;
    Time at = latest_[fact.code];
    while (trail_[at].old_value >= fact.value) at = trail_[at].previous;
    return at;
  }

  // ---- Inferring. Each of these returns false on a conflict. Every fact in a reason must hold already.
  // A bound and its literals `x >= v` move at once. Literals `x = v` and bounds catch up with each other only after the
  // running propagator has returned; when one starts, they agree.

  /// An eager explanation. It may serve many inferences, until the search backtracks.
  Reason because(std::span<const Fact> facts) {
    if (levels_.empty()) return kTrue;
    const auto first = static_cast<std::uint32_t>(stored_.size());
    for (const Fact& fact : facts) stored_.push_back(fact);
    return {Reason::Kind::stored, first, static_cast<std::uint32_t>(facts.size())};
  }
  Reason because(std::initializer_list<Fact> facts) { return because(std::span(facts.begin(), facts.size())); }

  bool infer(Lit literal, Reason reason) {
    if (is_fixed(literal)) return is_true(literal) || refute(literal, reason);
    assign(literal, reason);
    return true;
  }
  bool infer(Fact fact, Reason reason) {
    if (!fact.is_bound) return infer(fact.literal(), reason);
    return fact.value <= lowers_[fact.code] || tighten(fact.code, fact.value, reason);
  }
  bool set_lower(View x, std::int64_t value, Reason reason) { return infer(at_least(x, value), reason); }
  bool set_upper(View x, std::int64_t value, Reason reason) { return infer(at_most(x, value), reason); }
  /// Reports that what the reason holds cannot all be true. A lazy one is asked to explain kFalse.
  bool fail(Reason reason) { return refute(kFalse, reason); }

  /// Records that a value was ruled out only because it needs more than 64 bits. Running out of solutions then proves
  /// nothing. Pushing a bound to kMaxInt or kMinInt records it too.
  void note_overflow() { overflowed_ = true; }
  bool overflowed() const { return overflowed_; }

  /// Sets a propagator's own variable so that backtracking restores it. Its address must never change.
  template <class T>
  void set_trailed(T& slot, std::type_identity_t<T> value) {
    static_assert(std::is_trivially_copyable_v<T> && (sizeof(T) == 4 || sizeof(T) == 8));
    if (!levels_.empty()) {
      Saved saved{&slot, 0};
      std::memcpy(&saved.bits, &slot, sizeof(T));
      (sizeof(T) == 8 ? saved_words_ : saved_halves_).push_back(saved);
    }
    slot = value;
  }

  /// Counts steps of work, by which the search shares out its effort. A costly propagator should report its own.
  void charge(std::uint64_t steps) { work_ += steps; }
  std::uint64_t work() const { return work_; }
  void schedule(Propagator* propagator) { queue_.push(propagator); }

  // ---- Subscribing, at the root. With a tag, Propagator::advise is called first.

  /// While `guard` is false, changes do not wake the propagator.
  void watch_lower(View x, Propagator* propagator, std::uint32_t tag = kNoTag, Lit guard = kTrue);
  void watch_upper(View x, Propagator* propagator, std::uint32_t tag = kNoTag) { watch_lower(-x, propagator, tag); }
  void watch_bounds(View x, Propagator* propagator, std::uint32_t tag = kNoTag) {
    watch_lower(x, propagator, tag);
    watch_upper(x, propagator, tag);
  }
  /// One fixing may notify the propagator twice.
  void watch_fixed(View x, Propagator* propagator, std::uint32_t tag = kNoTag);
  /// Any loss of a value: a bound moves, or a literal `x = v` turns false.
  void watch_domain(View x, Propagator* propagator, std::uint32_t tag = kNoTag);
  /// The literal turns true.
  void watch(Lit literal, Propagator* propagator, std::uint32_t tag = kNoTag);

  // ---- The trail and the variables, for analysis, branching and tests.

  /// Times run from 1 up to `now()`. What holds at the root is not kept.
  const Entry& entry(Time time) const { return trail_[time]; }
  std::uint32_t level_at(Time time) const { return entry_levels_[time]; }
  /// The time of the decision that opened a level from 1 on.
  Time start_of(std::uint32_t level) const { return levels_[level - 1].time; }
  /// After a conflict above the root: facts that hold and cannot all be true.
  const Facts& conflict() const { return conflict_; }

  std::uint32_t boolean_count() const { return static_cast<std::uint32_t>(meanings_.size()); }
  std::uint32_t integer_count() const { return static_cast<std::uint32_t>(integers_.size()); }
  const Meaning& meaning(std::uint32_t variable) const { return meanings_[variable]; }
  /// The bound that a literal stands for, or else the literal.
  Fact fact_of(Lit literal) const {
    const Meaning& meaning = meanings_[literal.variable()];
    if (meaning.kind != Meaning::bound) return literal;
    return literal.is_negated() ? Fact(meaning.side ^ 1U, 1 - meaning.value) : Fact(meaning.side, meaning.value);
  }
  /// If the literal says that its variable has one value: that value.
  std::optional<std::int64_t> value_of(Lit literal) const;
  /// Whether the variable stands for a real of the mixed solver. The search does not branch on those.
  bool is_continuous(View x) const { return integers_[x.variable()].continuous; }
  /// How many subscriptions the variable has.
  std::uint32_t degree(View x) const;

 protected:
  struct Subscription {
    Propagator* propagator;
    std::uint32_t tag;
    Lit guard;
  };
  struct Side {
    std::int64_t root;
    List<Mark> marks;          ///< its literals `side >= value`, by value
    std::uint32_t passed = 0;  ///< how many of them are true
    bool has_values = false;   ///< whether its variable has literals `x = v` or subscribers to being fixed
    List<Subscription> subscriptions;
  };
  struct Integer {
    List<Mark> values;  ///< its literals `x = value`, by value
    List<Subscription> on_fixed;
    List<Subscription> on_removal;
    std::uint32_t holes = 0;  ///< its declared domain in `hollow_domains_`; 0 if that is a range
    bool encoded = false;
    bool dense = false;  ///< `values` has no gaps, and so is indexed by value
    bool continuous = false;
  };
  struct Level {
    Time time;
    std::size_t stored, saved_words, saved_halves;
  };
  struct Saved {
    void* slot;
    std::uint64_t bits;
  };

  Store();
  ~Store() = default;

  void assign(Lit literal, Reason reason) {
    Meaning& meaning = meanings_[literal.variable()];
    if (meaning.kind == Meaning::bound) {
      const Fact bound = fact_of(literal);
      if (reason.kind() == Reason::Kind::lazy) reason = {Reason::Kind::lazy_literal, reason.data, reason.extra()};
      tighten(bound.code, bound.value, reason);
      return;
    }
    meaning.time = levels_.empty() ? 0 : now_;
    set_true(literal);
    Entry& entry = append_entry();
    entry.reason = reason;
    entry.code = literal.code;
    entry.previous = Entry::kLiteral;
  }
  void set_true(Lit literal) {
    values_[literal.code] = 1;
    values_[literal.code ^ 1] = -1;
    fresh_[fresh_end_++] = literal;
  }
  Entry& append_entry() {
    if (now_ == trail_capacity_) grow_trail();
    entry_levels_[now_] = level();
    return trail_[now_++];
  }
  void notify(const List<Subscription>& subscriptions, std::uint64_t gain) {
    for (const Subscription& each : subscriptions) {
      if (is_false(each.guard)) continue;
      if (each.tag == kNoTag || each.propagator->advise(*this, each.tag, gain)) queue_.push(each.propagator);
    }
    work_ += subscriptions.size;
  }

  void grow_trail();
  bool tighten(std::uint32_t side, std::int64_t value, Reason reason);
  bool refute(Fact fact, Reason reason);
  void adopt(std::unique_ptr<Propagator> propagator);
  std::uint32_t first_value_from(const Integer& integer, std::int64_t value) const;

  std::vector<std::int8_t> values_;  ///< by literal: 1 true, -1 false
  std::vector<Meaning> meanings_;
  std::vector<List<Subscription>> literal_subscriptions_;
  std::vector<std::int64_t> lowers_;  ///< by side
  std::vector<Time> latest_;          ///< by side
  std::vector<Side> sides_;
  std::vector<Integer> integers_;
  std::vector<domain::IntSet> hollow_domains_;

  std::vector<Entry> trail_;
  std::vector<std::uint32_t> entry_levels_;
  Time now_ = 1;
  Time trail_capacity_ = 0;
  std::vector<Level> levels_;
  std::vector<Lit> fresh_;  ///< literals that have turned true since the last fixpoint
  std::uint32_t fresh_end_ = 0;
  Facts stored_;
  std::vector<Saved> saved_words_, saved_halves_;

  std::vector<std::unique_ptr<Propagator>> propagators_;
  PropagatorQueue queue_;
  ListPool pool_;

  Fact refuted_;  ///< the inference that met a conflict
  Reason refuted_reason_;
  Facts conflict_;
  std::uint64_t work_ = 0;
  bool overflowed_ = false;
  bool infeasible_ = false;
};

}  // namespace subdef::kernel
