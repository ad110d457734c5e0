#include "mixed/comparison.hpp"

#include <algorithm>

#include "mixed/shrink.hpp"

namespace subdef::mixed {
namespace {

using interval::Interval;
using namespace kernel;

constexpr unsigned kFreeRuns = 8;
constexpr std::size_t kWorkPerExplanation = 4000;

/// Whether a lower end gained at least this share of the range, or of its own size if the range has no other end.
bool gained(double before, double after, double other_end, double share) {
  constexpr double kLeastGain = 1e-13;
  if (!(after > before)) return false;
  if (std::isinf(before)) return true;
  return after - before >
         std::max(kLeastGain, share * (std::isinf(other_end) ? std::fabs(before) : other_end - before));
}

}  // namespace

void CreepGuard::count_run() {
  const std::uint64_t turn = solver_.counters().decisions + solver_.counters().conflicts;
  runs_this_turn_ = std::exchange(turn_, turn) == turn ? runs_this_turn_ + 1 : 0;
}

bool CreepGuard::is_worth_telling(Operand x, double end, std::int64_t bound, std::int64_t opposite) const {
  const bool is_creeping = runs_this_turn_ > kFreeRuns;
  if (x.bound_at(end) <= bound) return false;
  if (!x.is_real && !is_creeping) return true;
  return gained(x.end_at(bound), end, -x.end_at(opposite), is_creeping ? 0.1 : 1e-6);
}

Comparison::Comparison(Solver& solver, Lit condition, numeric::Tape tape, std::vector<Operand> operands)
    : Propagator(Priority::medium),
      guard_(solver),
      condition_(condition),
      tape_(std::move(tape)),
      contractor_(tape_),
      operands_(std::move(operands)),
      initial_(tape_.initial_box()),
      bounds_(2 * operands_.size()) {
  for (const Operand& operand : operands_) solver.watch_bounds(operand.view, this);
  if (!solver.is_fixed(condition)) solver.watch(condition, this);
}

bool Comparison::contract() {
  box_ = initial_;
  for (std::size_t i = 0; i < operands_.size(); ++i) {
    box_[i] = intersect(box_[i], {operands_[i].end_at(bounds_[2 * i]), -operands_[i].end_at(bounds_[2 * i + 1])});
  }
  return contractor_.contract(box_);
}

double Comparison::contracted_end(std::size_t index) const {
  return index % 2 == 0 ? box_[index / 2].lower() : -box_[index / 2].upper();
}

bool Comparison::propagate(Store& store) {
  if (store.is_false(condition_)) return true;
  const interval::RoundUp rounding;
  for (std::size_t i = 0; i < bounds_.size(); ++i) bounds_[i] = store.lower(side(i).view);
  const std::uint64_t work = contractor_.work();
  const bool is_possible = contract();
  store.charge(10 + (contractor_.work() - work) / 2);
  if (!is_possible) return store.infer(~condition_, lazily(kRefutation));
  if (!store.is_true(condition_)) return true;

  guard_.count_run();
  // Inferring may call `explain`, which contracts again, so the results are read out first.
  std::vector<std::pair<std::uint32_t, std::int64_t>> moves;
  for (std::uint32_t i = 0; i < bounds_.size(); ++i) {
    if (guard_.is_worth_telling(side(i), contracted_end(i), bounds_[i], bounds_[i ^ 1]))
      moves.emplace_back(i, side(i).bound_at(contracted_end(i)));
  }
  return std::all_of(moves.begin(), moves.end(), [&](const auto& move) {
    return store.set_lower(side(move.first).view, move.second, lazily(move.first));
  });
}

void Comparison::explain(const Store& store, const Inference& inference, Facts& reason) {
  const interval::RoundUp rounding;
  struct Given {
    std::size_t side;
    std::int64_t bound;
    Time since;
  };
  std::vector<Given> given;
  for (std::size_t i = 0; i < bounds_.size(); ++i) {
    const View view = side(i).view;
    bounds_[i] = store.root_lower(view);
    const std::int64_t bound = store.lower_at(view, inference.time);
    if (bound > bounds_[i]) given.push_back({i, bound, store.time_of(at_least(view, bound))});
  }
  // Dropping late bounds lets the search jump further back. In a long sum, one side of every term is of no use.
  const bool is_long = given.size() > 16;
  std::sort(given.begin(), given.end(), [&](const Given& a, const Given& b) {
    return is_long && a.side % 2 != b.side % 2 ? a.side % 2 < b.side % 2 : a.since > b.since;
  });

  std::vector<char> kept(given.size(), 1);
  shrink(kept, 2 + kWorkPerExplanation / (1 + tape_.weight()), [&] {
    for (std::size_t i = 0; i < given.size(); ++i) {
      bounds_[given[i].side] = kept[i] != 0 ? given[i].bound : store.root_lower(side(given[i].side).view);
    }
    if (!contract()) return true;
    if (inference.tag == kRefutation || !inference.fact.is_bound) return false;
    const Operand x = side(inference.tag);
    return x.bound_at(contracted_end(inference.tag)) >= inference.fact.lower_of(x.view);
  });
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (kept[i] != 0) reason.push_back(at_least(side(given[i].side).view, given[i].bound));
  }
  if (inference.tag != kRefutation) reason.push_back(condition_);
}

NativeFilter::NativeFilter(Solver& solver, Lit condition, bool truth, const model::Native& native,
                           std::vector<Operand> operands)
    : Propagator(Priority::medium),
      condition_(condition),
      truth_(truth),
      native_(native),
      operands_(std::move(operands)) {
  for (const Operand& operand : operands_) solver.watch_bounds(operand.view, this);
  if (!solver.is_fixed(condition)) solver.watch(condition, this);
}

bool NativeFilter::propagate(Store& store) {
  if (!store.is_true(condition_)) return true;
  const interval::RoundUp rounding;
  ranges_.clear();
  facts_.assign(1, condition_);
  for (const Operand& operand : operands_) {
    ranges_.push_back(operand.range(store).range());
    operand.add_bounds(store, facts_);
  }
  const std::vector<Range> before = ranges_;
  const bool at_point =
      std::all_of(before.begin(), before.end(), [](Range range) { return range.lower == range.upper; });
  if (!truth_ && !at_point) return true;

  bool accepted = [&] {
    const interval::RoundNearest for_the_user;
    return native_.filter(ranges_);
  }();
  for (std::size_t i = 0; i < before.size(); ++i)
    accepted = accepted && Interval(ranges_[i]).intersects(Interval(before[i]));
  const Reason reason = store.because(facts_);
  if (accepted != truth_) return store.fail(reason);
  for (std::size_t i = 0; truth_ && i < before.size(); ++i) {
    const Operand x = operands_[i];
    const double share = x.is_real ? 0.05 : 0;
    if (gained(before[i].lower, ranges_[i].lower, before[i].upper, share) &&
        !store.set_lower(x.view, x.bound_at(ranges_[i].lower), reason))
      return false;
    if (gained(-before[i].upper, -ranges_[i].upper, -before[i].lower, share) &&
        !store.set_lower(-x.view, x.bound_at(-ranges_[i].upper), reason))
      return false;
  }
  return true;
}

}  // namespace subdef::mixed
