#pragma once

#include <map>
#include <random>
#include <unordered_map>

#include "domain/pieces.hpp"
#include "structure/conditions.hpp"

namespace subdef::structure {

/// An assignment, the value of every node under it, and how far each constraint is from holding. Changing a variable
/// costs only the nodes that change. A value beyond 64 bits counts as undefined, so a caller must verify what it finds.
class Violations {
 public:
  using Wide = domain::Wide;

  /// Globals must be `all_different`, `table` or `native`. Variables start unset, and violate nothing.
  Violations(const model::Model& model, const model::Run& run);

  /// The weighted sum of the violations.
  Wide total() const { return total_; }
  bool is_set(model::VarId variable) const { return states_[model_.expr(variable)].distance != kUnset; }
  std::int64_t value(model::VarId variable) const { return states_[model_.expr(variable)].value; }
  /// A change that is only a trial must be undone before the next that is not.
  void set(model::VarId variable, std::int64_t value, bool is_trial);
  /// The nodes updated so far.
  std::uint64_t work() const { return work_; }

  /// From now on, an objective that is not less than this (when negated, if it is maximised) is a violation too.
  void demand_better_than(Wide cost);

  const std::vector<std::uint32_t>& violated() const { return violated_; }
  std::int64_t violation(std::uint32_t constraint) const { return roots_[constraint].violation; }
  /// A random variable that has a part in a violation.
  std::optional<model::VarId> blame(std::uint32_t constraint, std::mt19937_64& random);
  void add_weight(std::uint32_t constraint);

 private:
  static constexpr std::int64_t kUnset = -2, kUndefined = -1;

  struct State {
    std::int64_t value = 0;
    /// For a Boolean, roughly how much must change to flip it; for another number 1; or one of the two marks.
    std::int64_t distance = kUnset;

    friend bool operator==(const State&, const State&) = default;
  };
  struct Reader {
    model::ExprId node;
    std::uint32_t place;
  };
  /// What a long sum or an `all_different` knows about its arguments, so that it need not look at them all.
  struct Tally {
    struct Slot {
      std::uint32_t count = 0;
      std::uint32_t places = 0;  // combined by exclusive or
    };
    Wide sum = 0;  // for `all_different`, of the surplus in each slot
    std::uint32_t unset = 0, undefined = 0;
    std::int64_t first_value = 0;
    std::vector<Slot> slots;
    std::unordered_map<std::int64_t, Slot> far_slots;
    std::vector<std::uint32_t> suspects;  // places that may share a value; of any that do, at most one is missing
    std::vector<bool> is_suspect;

    Slot& slot(std::int64_t value);
    void suspect(std::uint32_t place);
  };
  struct Root {
    model::ExprId node;
    std::int64_t violation = 0, weight = 1;
    std::uint32_t place = 0;  // in violated_
  };
  struct Links {
    std::uint32_t first_reader = 0;
    std::uint32_t tally = 0;  // from 1
    bool is_root = false, is_queued = false, is_opaque = false;
  };

  std::vector<model::ExprId> nodes_to_follow();
  void add_tally(model::ExprId id);
  template <class Visit>
  void for_each_operand(model::ExprId id, Visit visit) const;

  void change(model::ExprId id, State state);
  void settle();
  void count(model::ExprId id, std::uint32_t place, State state, int times);
  void rate(std::uint32_t constraint);

  State evaluate(model::ExprId id);
  State evaluate_strictly(model::ExprId id);
  State evaluate_connective(model::ExprId id) const;
  State evaluate_table(model::ExprId id);
  State evaluate_opaque(model::ExprId id);
  static State truth(bool holds, Wide distance);
  std::optional<model::ExprId> clashing_item(model::ExprId id, std::mt19937_64& random);

  const model::Model& model_;
  const model::Dag& dag_;
  double eq_tolerance_;
  std::vector<State> states_;
  std::vector<Links> links_;
  std::vector<Reader> readers_;
  std::vector<Tally> tallies_;
  std::unordered_map<model::ExprId, Formula> opaque_;  // integers and Booleans computed from reals, and natives
  std::vector<Root> roots_;                            // the objective comes last
  std::unordered_multimap<model::ExprId, std::uint32_t> roots_at_;
  std::vector<std::uint32_t> violated_;
  std::optional<Wide> cost_to_beat_;
  std::vector<model::ExprId> queue_;
  std::vector<std::int64_t> operands_;
  Wide total_ = 0;
  std::uint64_t work_ = 0;
  bool is_trial_ = false;
};

}  // namespace subdef::structure
