#include "kernel/planted_check.hpp"

#include <cxxabi.h>

#include <cstdlib>
#include <memory>
#include <typeinfo>

#include "kernel/solver.hpp"
#include "model/planted.hpp"

namespace subdef::kernel {
namespace {

std::string name_of(const Propagator& propagator) {
  const char* const mangled = typeid(propagator).name();
  const std::unique_ptr<char, void (*)(void*)> name(abi::__cxa_demangle(mangled, nullptr, nullptr, nullptr), std::free);
  return name ? name.get() : mangled;
}

}  // namespace

/// A helper variable may lie beyond 64 bits in the planted solution, and the solver then claims no proof.
bool PlantedCheck::is_active() const { return !excused_ && !solver_.overflowed(); }

void PlantedCheck::plant(Fact fact) {
  planted_.push_back(fact);
  check_trail(nullptr);
  know(fact);
}

void PlantedCheck::dive() {
  const std::vector<std::uint8_t> phases = solver_.phases_;  // or the search would head straight for this solution
  bool consistent = solver_.propagate();
  for (const Fact fact : planted_) {
    know(fact);  // a literal may have become a bound since
    if (!consistent || solver_.interrupted() || !is_active()) break;
    if (solver_.holds(fact)) continue;
    solver_.decide(fact);
    consistent = solver_.propagate();
  }
  solver_.backtrack(0);
  std::copy(phases.begin(), phases.end(), solver_.phases_.begin());
}

void PlantedCheck::excuse(std::span<const Fact> facts) {
  excused_ = excused_ || std::none_of(facts.begin(), facts.end(), [this](Fact fact) { return is_known_false(fact); });
}

void PlantedCheck::check_trail(const Propagator* propagator) {
  Facts reason;
  for (; checked_ < solver_.now() && is_active(); ++checked_) {
    const Entry entry = solver_.entry(checked_);
    const Fact fact = entry.fact();
    if (is_known(fact)) continue;
    if (solver_.level_at(checked_) > 0) {
      if (entry.reason.kind() == Reason::Kind::decision) continue;
      reason.clear();
      solver_.explain(checked_, fact, reason);
      if (!std::all_of(reason.begin(), reason.end(), [this](Fact each) { return is_known(each); })) continue;
    }
    if (is_known_false(fact)) {
      model::report_excluded("the inference " + describe(fact) + " at level " +
                             std::to_string(solver_.level_at(checked_)) + ", made by " +
                             (propagator != nullptr ? name_of(*propagator) : "a clause, the lowering or the kernel"));
    }
    know(fact);
  }
}

void PlantedCheck::check_nogood(std::span<const Fact> facts, const char* kind, const Propagator* propagator) {
  check_trail(propagator);
  if (!is_active() || !std::all_of(facts.begin(), facts.end(), [this](Fact fact) { return is_known(fact); })) return;
  std::string text = kind + (propagator != nullptr ? " of " + name_of(*propagator) : "");
  for (const Fact& fact : facts) text += (&fact == facts.data() ? ", which forbids " : " and ") + describe(fact);
  model::report_excluded(text);
}

void PlantedCheck::check_learned(std::span<const Lit> clause) {
  Facts nogood;
  for (const Lit literal : clause) nogood.emplace_back(~literal);
  check_nogood(nogood, "a learned clause");
}

std::int64_t PlantedCheck::known_lower(View x) const {
  const bool has_bound = is_active() && x.side < lowers_.size() && lowers_[x.side] != kMinInt;
  return has_bound ? lowers_[x.side] + x.offset : kMinInt;
}

bool PlantedCheck::is_known_bound(std::uint32_t side, std::int64_t value) const {
  if (side < lowers_.size() && lowers_[side] >= value) return true;
  // Above the root, all that holds there has been checked, declared bounds included.
  return value <= (solver_.level() > 0 ? solver_.root_lower({side, 0}) : kMinInt);
}

bool PlantedCheck::is_known(Fact fact) const {
  if (fact.is_bound) return is_known_bound(fact.code, fact.value);
  if (fact.literal() == kTrue || (fact.code < literals_.size() && literals_[fact.code])) return true;
  const Meaning& meaning = solver_.meaning(fact.literal().variable());
  if (meaning.kind == Meaning::bound) return is_known(solver_.fact_of(fact.literal()));
  if (meaning.kind != Meaning::equality) return false;
  const std::uint32_t side = meaning.side;
  return fact.literal().is_negated()
             ? is_known_bound(side, meaning.value + 1) || is_known_bound(side ^ 1, 1 - meaning.value)
             : is_known_bound(side, meaning.value) && is_known_bound(side ^ 1, -meaning.value);
}

bool PlantedCheck::is_known_false(Fact fact) const {
  return !(fact.is_bound && fact.value <= kMinInt) && is_known(~fact);
}

void PlantedCheck::know(Fact fact) {
  if (!fact.is_bound) fact = solver_.fact_of(fact.literal());
  if (fact.is_bound) {
    lowers_.resize(2 * std::size_t{solver_.integer_count()}, kMinInt);
    lowers_[fact.code] = std::max(lowers_[fact.code], fact.value);
  } else {
    literals_.resize(2 * std::size_t{solver_.boolean_count()});
    literals_[fact.code] = true;
  }
}

std::string PlantedCheck::describe(Fact fact) const {
  using std::to_string;
  if (!fact.is_bound) fact = solver_.fact_of(fact.literal());
  if (fact.is_bound)
    return "x" + to_string(fact.code / 2) +
           (fact.code % 2 == 0 ? " >= " + to_string(fact.value) : " <= " + to_string(-fact.value));
  const Lit literal = fact.literal();
  const Meaning& meaning = solver_.meaning(literal.variable());
  if (meaning.kind != Meaning::equality) return (literal.is_negated() ? "not b" : "b") + to_string(literal.variable());
  return "x" + to_string(meaning.side / 2) + (literal.is_negated() ? " != " : " = ") + to_string(meaning.value);
}

}  // namespace subdef::kernel
