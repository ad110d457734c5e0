#include "search/discrete/cdcl.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "relaxation/relaxation.hpp"
#include "search/discrete/probing.hpp"
#include "search/discrete/restarts.hpp"

namespace subdef::search {

using namespace kernel;
using Polarity = Brancher::Polarity;

namespace {

/// Conflicts for each unit of the Luby sequence. Fewer undo bad decisions sooner, and repeat more propagation.
constexpr model::Restarts kFreeRestarts{model::Restarts::Sequence::luby, 100};
/// Conflicts before probing starts. Easy models end sooner and never pay for it.
constexpr std::uint64_t kFirstProbing = 1000;
/// Probing gets one part in so many of the work. More of it fixes more at the root, and delays the search.
constexpr std::uint64_t kWorkPerProbingWork = 10;
/// Fewer report progress more promptly, and spend more time on it.
constexpr std::uint64_t kConflictsPerTick = 2048;

// Rephasing: every fifth round leaves the preferred values, or the search might never get out of its first region.

Brancher::Style model_style(std::uint64_t round) {
  return {false, false, round % 5 == 4 ? Polarity::opposite : Polarity::saved};
}

Brancher::Style activity_style(std::uint64_t round) {
  constexpr Polarity kDepartures[] = {Polarity::low, Polarity::high, Polarity::random};
  if (round % 5 == 4) return {true, false, kDepartures[round / 5 % 3]};
  return {true, round % 5 == 0 || round % 5 == 2, Polarity::saved};
}

}  // namespace

Search::Search(Solver& solver, Plan plan, const model::Run& run, FinalCheck* final_check)
    : solver_(solver),
      plan_(std::move(plan)),
      stop_(run.stop),
      final_check_(final_check),
      brancher_(solver, plan_, run.options.seed),
      learning_(run.options.learning),
      free_(learning_ && (run.options.search != "fixed" || plan_.phases.empty())),
      asked_restarts_(run.options.search == "fixed" ? plan_.restarts : std::nullopt),
      next_restart_(conflicts_until_restart(asked_restarts_.value_or(kFreeRestarts), 0)),
      next_probing_(kFirstProbing) {
  style_.by_activity = free_ && plan_.phases.empty();
  style_.guided = style_.by_activity;
}

Answer Search::solve(std::span<const Fact> assumptions, std::uint64_t max_conflicts) {
  solver_.backtrack(0);
  if (sharing != nullptr) sharing->at_root();
  return resume(assumptions, max_conflicts);
}

Answer Search::resume(std::span<const Fact> assumptions, std::uint64_t max_conflicts) {
  const std::uint64_t start = conflicts_;
  flipped_.clear();
  const bool is_brief = !assumptions.empty() && max_conflicts != kNoLimit;
  if (relaxation != nullptr) relaxation->begin_round(is_brief);
  for (;;) {
    bool consistent = solver_.propagate();
    if (solver_.interrupted() || (consistent && stop_.requested())) return Answer::stopped;
    if (on_step) on_step(false);
    if (!consistent) {
      // handled below, together with the final check's rejection
    } else if (conflicts_ - start >= max_conflicts) {
      return Answer::undecided;
    } else if (!learning_ && has_learned_) {
      solver_.backtrack(0);
      solver_.forget();
      flipped_.clear();
      has_learned_ = false;
    } else if (learning_ && (conflicts_ >= next_restart_ || solver_.wants_tidying())) {
      restart(assumptions.size());
      if (relaxation != nullptr && !is_brief && relaxation->wants_root()) solver_.backtrack(0);
      if (relaxation != nullptr) relaxation->begin_round(is_brief);
      if (sharing != nullptr && solver_.level() == 0) sharing->at_root();
    } else if (relaxation != nullptr && (solver_.level() == 0 || solver_.level() >= assumptions.size()) &&
               relaxation->tighten()) {
      continue;
    } else if (solver_.level() < assumptions.size()) {
      const Fact assumption = assumptions[solver_.level()];
      if (!solver_.holds(assumption) && solver_.holds(~assumption)) return refute(solver_.level() + 1, ~assumption);
      solver_.decide(assumption);
    } else if (const std::optional<Fact> decision = next_decision()) {
      solver_.decide(*decision);
    } else if (relaxation != nullptr && final_check_ != nullptr && relaxation->tighten(true)) {
      continue;
    } else {
      peak_depth_ = std::max(peak_depth_, solver_.level());
      const FinalCheck::Verdict verdict =
          final_check_ == nullptr ? FinalCheck::Verdict::accept : final_check_->check(solver_);
      if (verdict == FinalCheck::Verdict::accept && relaxation != nullptr) relaxation->note_solution();
      if (verdict == FinalCheck::Verdict::accept) return Answer::found;
      if (verdict == FinalCheck::Verdict::give_up) return Answer::stopped;
      consistent = verdict == FinalCheck::Verdict::go_on;
    }
    if (!consistent && !recover(assumptions.size())) return refute(solver_.level(), kFalse);
  }
}

/// The relaxation guides a free search, once the model's hints and its own search have had their chance.
std::optional<Fact> Search::next_decision() {
  const bool follows_model = !brancher_.has_best() && restarts_ == 0 && !(plan_.phases.empty() && plan_.hints.empty());
  if (relaxation == nullptr || !free_ || !learning_ || follows_model) return brancher_.next(style_);
  const auto in_best = [this](Fact fact) -> std::optional<bool> {
    if (!style_.guided) return std::nullopt;
    const auto value = brancher_.best(fact.is_bound ? Unknown(View{fact.code, 0}) : Unknown(fact.literal()));
    return value ? std::optional(*value >= (fact.is_bound ? fact.value : 1)) : std::nullopt;
  };
  const std::optional<Fact> decision = relaxation->decision(brancher_.has_best(), in_best);
  return decision ? decision : brancher_.next(style_);
}

Answer Search::dive(std::span<const Fact> assumptions, std::uint64_t max_conflicts) {
  const bool learning = std::exchange(learning_, false);
  const Brancher::Style style = std::exchange(style_, {});
  const std::uint64_t start = conflicts_;
  const Answer answer = resume(assumptions, max_conflicts);
  if (next_restart_ != kNoLimit) next_restart_ += conflicts_ - start;
  style_ = style;
  learning_ = learning;
  return answer;
}

Answer Search::refute(std::size_t prefix, Fact culprit) {
  refuted_prefix_ = prefix;
  culprit_ = culprit;
  if (prefix == 0) solver_.require(kFalse);
  return Answer::refuted;
}

std::vector<std::size_t> Search::core() {
  std::vector<std::size_t> places;
  if (!solver_.holds(culprit_)) {
    places.resize(refuted_prefix_);
    std::iota(places.begin(), places.end(), 0);
    return places;
  }
  for (const Fact& decision : solver_.decisions_behind({&culprit_, 1})) {
    places.push_back(solver_.level_at(solver_.time_of(decision)) - 1);
  }
  std::reverse(places.begin(), places.end());
  places.push_back(refuted_prefix_ - 1);
  return places;
}

bool Search::recover(std::size_t assumed) {
  if (++conflicts_ % kConflictsPerTick == 0) on_tick();
  if (on_step) on_step(true);
  peak_depth_ = std::max(peak_depth_, solver_.level());
  brancher_.bump_conflict_weights();
  if (relaxation != nullptr) relaxation->note_conflict();
  if (!learning_) return flip_last_decision(assumed);
  has_learned_ = true;
  if (!solver_.learn()) return false;
  ++nogoods_;
  if (sharing != nullptr) sharing->learned();
  return true;
}

bool Search::flip_last_decision(std::size_t assumed) {
  std::uint32_t level = solver_.level();
  flipped_.resize(level + 1);
  while (level > assumed && flipped_[level]) --level;
  solver_.backtrack(level);
  if (level <= assumed) return false;
  const Fact decision = solver_.entry(solver_.start_of(level)).fact();
  solver_.backtrack(level - 1);
  flipped_.resize(level + 1);
  flipped_[level] = true;
  solver_.decide(~decision);
  return true;
}

void Search::restart(std::size_t assumed) {
  if (solver_.wants_tidying()) {
    solver_.backtrack(0);
    solver_.tidy();
  }
  if (conflicts_ < next_restart_) return;
  if (!free_ && !asked_restarts_) {
    next_restart_ = kNoLimit;
    return;
  }
  solver_.backtrack(static_cast<std::uint32_t>(assumed));
  ++restarts_;
  const bool alternates = !plan_.phases.empty();
  const std::uint64_t round = alternates ? restarts_ / 2 : restarts_;
  next_restart_ = conflicts_ + (asked_restarts_ ? conflicts_until_restart(*asked_restarts_, restarts_)
                                                : conflicts_until_restart(kFreeRestarts, round));
  if (!free_) return;
  style_ = alternates && restarts_ % 2 == 0 ? model_style(round) : activity_style(round);

  if (assumed == 0 && conflicts_ >= next_probing_) {
    probe(solver_, probing_cursor_, (solver_.work() - work_at_probing_) / kWorkPerProbingWork);
    work_at_probing_ = solver_.work();
    next_probing_ = 2 * conflicts_;
  }
}

}  // namespace subdef::search
