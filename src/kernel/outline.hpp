// What was posted to a solver, in the few forms from which a linear relaxation can be built later. Recording is only
// appending, so a model that never gets a relaxation pays next to nothing for it.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "kernel/propagator.hpp"

namespace subdef::kernel {

/// Counts its coefficient if the literal is true.
struct BooleanTerm {
  std::int64_t coefficient;
  Lit literal;
};

class Outline {
 public:
  /// If the condition is true, the terms and the constant add up to at most 0.
  struct Linear {
    Wide constant;
    std::size_t integers_end, booleans_end;  ///< in `integers` and `booleans`; each starts where the last one's end
    Lit condition;
  };

  /// A variable that is a function of others, which were made before it.
  struct Function {
    enum Kind : std::uint8_t { choice, maximum, product } kind;
    View result;
    std::vector<View> arguments;
    std::vector<Lit> picks;  ///< of a choice: exactly one is true, and the result is the argument in its place
  };

  /// Nodes that are not their own successors form one cycle.
  struct Circuit {
    std::vector<View> next;
    std::int64_t first;
  };

  /// The tasks that run at one time never demand more than the capacity.
  struct Resource {
    std::vector<View> starts, durations, demands;
    View capacity;
  };

  /// Switches recording on or off for a scope. It is off while a constraint that was recorded whole is spelled out.
  class [[nodiscard]] Recording {
   public:
    Recording(Outline& outline, bool is_on) : outline_(outline), was_on_(std::exchange(outline.is_on, is_on)) {}
    Recording(const Recording&) = delete;
    Recording& operator=(const Recording&) = delete;
    ~Recording() { outline_.is_on = was_on_; }

   private:
    Outline& outline_;
    bool was_on_;
  };

  void add_clause(std::span<const Lit> clause);
  void add_linear(std::span<const Term> terms, std::span<const BooleanTerm> switches, Wide constant, Lit condition);
  /// One of the parts is true if the whole is, and otherwise none.
  void add_partition(Lit whole, std::span<const Lit> parts);
  void add(Function function);
  void add(Circuit circuit);
  void add(Resource resource);

  // The terms of the linear constraint in this place.
  std::span<const Term> integers_of(std::size_t linear) const;
  std::span<const BooleanTerm> booleans_of(std::size_t linear) const;

  bool is_on = true;
  std::size_t size = 0;      ///< the terms and literals so far
  std::vector<Lit> clauses;  ///< each ends with kFalse
  std::vector<Linear> linears;
  std::vector<Term> integers;
  std::vector<BooleanTerm> booleans;
  std::vector<Function> functions;
  std::vector<Circuit> circuits;
  std::vector<Resource> resources;
};

}  // namespace subdef::kernel
