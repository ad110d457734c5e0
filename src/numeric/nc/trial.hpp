#pragma once

#include <optional>
#include <vector>

#include "numeric/nc/agenda.hpp"
#include "numeric/nc/history.hpp"
#include "numeric/nc/overlay.hpp"

namespace subdef::numeric::nc {

/// Propagation with one view pinned to a point, which records in a history how each bound came about.
class Trial {
 public:
  Trial(const Network& network, std::size_t capacity);

  /// `known` holds every solution, and is left as it was. If the pinned problem has none, gives the condition "these
  /// two bounds cross".
  std::optional<Term> refute(Ranges& known, View view, double point);

  const History& history() const { return history_; }
  History& history() { return history_; }
  std::uint64_t work() const { return work_ + history_.work(); }

  /// A view's range now, and before the trial.
  Interval range(View view) const { return range_of(*ranges_, view); }
  Interval known_range(View view) const { return overlay_.original(*ranges_, view); }
  /// The vertices of a view's present bounds.
  Term upper(View view);
  Term lower(View view) { return upper(view ^ 1) ^ 1; }

 private:
  bool run(const Relation& relation);
  bool is_worth_recording(View view, double bound) const;
  void lower_upper_bound(const Relation& relation, std::size_t position, View flip);
  void set_upper(View view, Term term);

  History history_;
  Agenda agenda_;
  Ranges* ranges_ = nullptr;
  Overlay overlay_;
  std::vector<Term> uppers_;  ///< by view; kNone until it is used
  std::vector<View> used_;
  std::optional<Term> crossing_;
  std::uint64_t work_ = 0;
};

}  // namespace subdef::numeric::nc
