#pragma once

#include "api/state.hpp"
#include "api/watchdog.hpp"
#include "interval/rounding.hpp"
#include "model/run.hpp"

namespace subdef::detail {

/// The frame around one call into the engine: checked options, limits, a known rounding mode and the time taken.
class Question {
 public:
  /// Throws InputError for options that make no sense. Their checkpoint and cluster are left out, since the question
  /// may take many searches.
  explicit Question(const Options& options);
  /// A question that is one search of this model, and so keeps those two.
  Question(const Options& options, const ModelState& state);

  model::Run& run() { return run_; }
  /// Adds the seconds taken, and the reason for a stop if the answer is not `complete`.
  void finish(model::Statistics& statistics, std::vector<std::string>& notes, bool complete) const;

 private:
  interval::RoundNearest rounding_;
  Watchdog watchdog_;
  model::Run run_;
};

}  // namespace subdef::detail
