#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "domain/int_set.hpp"
#include "subdef/marginal.hpp"
#include "subdef/options.hpp"
#include "subdef/status.hpp"

namespace subdef::model {

/// Raised by a limit or by the user. Asking costs two loads, so every long loop asks.
class Stop {
 public:
  void request() { requested_.store(true, std::memory_order_relaxed); }
  bool requested() const {
    const Stop* outer = outer_.load(std::memory_order_relaxed);
    return requested_.load(std::memory_order_relaxed) || (outer != nullptr && outer->requested());
  }

 private:
  friend class Relay;

  std::atomic<bool> requested_ = false;
  std::atomic<const Stop*> outer_ = nullptr;
};

/// Thrown by work that was stopped and is of no use half done, such as reading a model.
struct Interrupted {};

/// A box, indexed by VarId. A vector may be empty if the model has no variable of its type.
struct Solution {
  Proof proof = Proof::exact;
  std::vector<std::int64_t> integers;  ///< Booleans too
  std::vector<Range> reals;
};

/// What a solver is given besides the model. It may call back in any rounding mode.
struct Run {
  Options options;
  const Stop& stop;
  /// Takes each solution once (of an optimisation, each improving one) and returns whether to go on.
  std::function<bool(const Solution&)> on_solution = [](const Solution&) { return true; };
  /// Cheap enough for every few thousand nodes and every change of the objective's bounds.
  std::function<void(const Progress&)> on_progress = [](const Progress&) {};
  /// With a checkpoint: a hash of what the user wrote, which unlike the model is the same in every release.
  std::int64_t wording = 0;

  bool wants_many() const { return options.all || options.max_solutions > 1; }
  /// What may end the set-up of a search. In a cluster nothing may, since the others would wait for this process.
  const Stop* stop_of_setup() const { return options.cluster == nullptr ? &stop : nullptr; }
};

using Statistics = std::map<std::string, double>;

struct Outcome {
  Status status = Status::unknown;
  bool complete = false;                              ///< the whole space was covered
  std::optional<Range> objective;                     ///< encloses the optimum
  std::optional<domain::IntRange> integer_objective;  ///< the same exactly, if the objective is an integer
  std::vector<std::string> broken;                    ///< the preferences that the last solution gives up
  Statistics statistics;
  std::vector<std::string> notes;  ///< what the user should know, such as why the status is unknown
  std::vector<Marginal> duals = {}, reduced_costs = {};  ///< of a linear program, as in Result
};

struct Model;

/// A way to solve a model, for methods that pose models of their own.
using Solve = std::function<Outcome(const Model&, const Run&)>;

/// What each variable can still be, indexed by VarId.
struct Narrowing {
  Status status = Status::unknown;
  std::vector<domain::IntSet> integers;
  std::vector<std::vector<Range>> reals;  ///< sorted disjoint pieces
  Statistics statistics;
  std::vector<std::string> notes;
  std::map<std::string, domain::IntRange> set_sizes = {};  ///< by the output's name, where they were narrowed
};

}  // namespace subdef::model
