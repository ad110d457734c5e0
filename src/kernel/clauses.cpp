// Adding clauses, and clause database reduction. The LBD (literal block distance, or glue) of a learned clause is the
// number of decision levels among its literals. Clauses with a low LBD are kept; of the others, each reduction drops
// the half that recent conflicts have used least.
// Audemard and Simon, "Predicting learnt clauses quality in modern SAT solvers".
#include <algorithm>

#include "kernel/solver.hpp"

namespace subdef::kernel {
namespace {

/// Clauses up to this LBD stay unless memory runs short. A higher limit forgets less, and slows propagation.
constexpr std::uint32_t kLastingGlue = 2;

/// How much a learned clause has lately been used, for what it costs.
float worth(const Clause& clause) {
  return clause.activity / static_cast<float>(clause.glue) / static_cast<float>(clause.size);
}

}  // namespace

void Solver::add_clause(std::span<const Lit> literals) {
  scratch_.clear();
  for (const Lit literal : literals) {
    if (is_true(literal)) return;
    if (!is_false(literal)) scratch_.push_back(literal);
  }
  std::sort(scratch_.begin(), scratch_.end());
  scratch_.erase(std::unique(scratch_.begin(), scratch_.end()), scratch_.end());
  for (std::size_t i = 1; i < scratch_.size(); ++i) {
    if (scratch_[i] == ~scratch_[i - 1]) return;
  }
  added_literals_ += scratch_.size();
  if (scratch_.size() > 1 && !is_crowded()) outline_.add_clause(scratch_);
  if (scratch_.size() < 2) {
    require(scratch_.empty() ? kFalse : scratch_[0]);
  } else if (scratch_.size() == 2) {
    attach_binary(scratch_[0], scratch_[1]);
  } else {
    attach(scratch_, {});
  }
}

void Solver::attach_binary(Lit a, Lit b) {
  pool_.push(watches_[a.code ^ 1], {b, Watch::kBinary});
  pool_.push(watches_[b.code ^ 1], {a, Watch::kBinary});
}

ClauseId Solver::attach(std::span<const Lit> literals, Clause header) {
  const ClauseId id = clauses_.add(literals, header);
  pool_.push(watches_[literals[0].code ^ 1], {literals[1], id});
  pool_.push(watches_[literals[1].code ^ 1], {literals[0], id});
  if (header.learned) learned_words_ += literals.size();
  return id;
}

void Solver::rescale_clause_activity() {
  for (ClauseId id = 0; id != clauses_.end(); id = clauses_.next(id)) clauses_[id].activity /= clause_increment_;
  clause_increment_ = 1;
}

void Solver::choose_clauses_to_drop() {
  std::vector<std::pair<float, ClauseId>> candidates;
  const bool crowded = learned_words_ > kMaxLearnedWords / 2;
  for (ClauseId id = 0; id != clauses_.end(); id = clauses_.next(id)) {
    const Clause& clause = clauses_[id];
    if (clause.learned && (clause.glue > kLastingGlue || crowded)) candidates.emplace_back(worth(clause), id);
  }
  const auto middle = candidates.begin() + static_cast<std::ptrdiff_t>(candidates.size() / 2);
  std::nth_element(candidates.begin(), middle, candidates.end());
  for (auto each = candidates.begin(); each != middle; ++each) clauses_[each->second].removed = true;
}

void Solver::forget() {
  for (ClauseId id = 0; id != clauses_.end(); id = clauses_.next(id)) {
    Clause& clause = clauses_[id];
    if (clause.learned && clause.glue > kLastingGlue) clause.removed = true;
  }
  tidyings_ = 0;
  tidy();
}

void Solver::tidy() {
  // The intervals grow, so that the database grows slowly: a long run needs more clauses to finish its proof.
  next_tidying_ = counters_.conflicts + 2000 + 300 * ++tidyings_;
  choose_clauses_to_drop();
  for (std::uint32_t code = 0; code < watches_.size(); ++code) {
    List<Watch>& watches = watches_[code];
    const Watch* end = std::remove_if(watches.begin(), watches.end(), [&](Watch watch) {
      return watch.clause != Watch::kBinary || is_fixed(Lit{code}) || is_fixed(watch.blocker);
    });
    watches.size = static_cast<std::uint32_t>(end - watches.begin());
  }

  ClauseArena old = std::exchange(clauses_, {});
  clauses_.reserve(old.end());
  learned_words_ = 0;
  for (ClauseId id = 0; id != old.end(); id = old.next(id)) {
    Clause& clause = old[id];
    if (clause.removed || std::any_of(clause.begin(), clause.end(), [&](Lit each) { return is_true(each); })) continue;
    Lit* end = std::remove_if(clause.begin(), clause.end(), [&](Lit each) { return is_false(each); });
    const std::span<const Lit> literals(clause.begin(), end);
    if (literals.size() == 2) {
      attach_binary(literals[0], literals[1]);
    } else {
      attach(literals, clause);
    }
  }
  drop_unused_literals();
}

/// Wide domains would otherwise gather a literal for every bound that a conflict ever named.
void Solver::drop_unused_literals() {
  std::vector<bool> used(boolean_count());
  for (ClauseId id = 0; id != clauses_.end(); id = clauses_.next(id)) {
    for (const Lit literal : clauses_[id]) used[literal.variable()] = true;
  }
  std::vector<std::uint32_t> touched;
  for (std::uint32_t variable = 0; variable < boolean_count(); ++variable) {
    Meaning& meaning = meanings_[variable];
    const Lit literal = Lit::of(variable);
    if (!meaning.temporary || used[variable]) continue;
    if (!watches_[literal.code].empty() || !watches_[literal.code ^ 1].empty()) continue;
    touched.push_back(meaning.side);
    meaning = {0, 0, 0, Meaning::unused, false};
    values_[literal.code] = 1;  // so that no search picks it
    values_[literal.code ^ 1] = -1;
    activity_.reset(variable);
    spare_booleans_.push_back(variable);
  }
  std::sort(touched.begin(), touched.end());
  touched.erase(std::unique(touched.begin(), touched.end()), touched.end());
  for (const std::uint32_t even : touched) {
    for (Side* side : {&sides_[even], &sides_[even + 1]}) {
      Mark* end = std::remove_if(side->marks.begin(), side->marks.end(),
                                 [&](Mark mark) { return meanings_[mark.literal.variable()].kind == Meaning::unused; });
      side->marks.size = static_cast<std::uint32_t>(end - side->marks.begin());
      side->passed = static_cast<std::uint32_t>(
          std::count_if(side->marks.begin(), end, [&](Mark mark) { return mark.value <= side->root; }));
    }
  }
}

}  // namespace subdef::kernel
