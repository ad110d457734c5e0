#include "numeric/strategy.hpp"

#include <algorithm>

#include "numeric/asymptote.hpp"

namespace subdef::numeric {

void Strategy::Account::record(double new_gain, double new_work) {
  const double kept = 0.95;
  gain = kept * gain + new_gain;
  work = kept * work + new_work;
}

Strategy::Strategy(const Tape& tape, const model::Stop& stop, double precision)
    : tape_(tape),
      stop_(stop),
      precision_(precision),
      propagator_(tape, 0.1),
      shaver_(tape, propagator_),
      jacobian_(tape),
      newton_(tape, jacobian_, stop),
      widths_(tape.inputs.size()) {
  constexpr std::uint64_t kNever = ~std::uint64_t{0};
  if (Relaxation::suits(tape)) relaxation_.emplace(tape, stop);
  if (!relaxation_ || !1) accounts_[kBands].due = kNever;
  if (!relaxation_ || !1) accounts_[kCuts].due = kNever;
  if (!1) accounts_[kShaving].due = kNever;
  if (newton_.equations().empty() || newton_.equations().size() < newton_.unknowns()) accounts_[kNewton].due = kNever;
}

std::uint64_t Strategy::work() const {
  return work_ + propagator_.work() + newton_.work() + (relaxation_ ? relaxation_->work() : 0);
}

void Strategy::remember(const Box& box) {
  for (Slot input = 0; input < widths_.size(); ++input) widths_[input] = box[input].width();
}

/// An estimate of the share of the search below this box that is now spared.
double Strategy::gain_since_remembered(const Box& box) const {
  double kept = 1;
  for (Slot input = 0; input < widths_.size() && kept > 1e-100; ++input) {
    const double width = box[input].width();
    if (width < widths_[input] && widths_[input] > precision_) kept *= std::max(width / widths_[input], 0.01);
  }
  return kept == 1 ? 0 : 1 - std::pow(kept, 0.3);
}

bool Strategy::spread(Box& box) { return propagator_.contract(box); }

bool Strategy::shave(Box& box) {
  shave_upward_ = !shave_upward_;
  const std::size_t inputs = tape_.inputs.size();
  for (Slot i = 0; i < inputs && !stop_.requested(); ++i) {
    const Slot input = shave_upward_ ? i : inputs - 1 - i;
    if (box[input].width() > precision_ && !shaver_.shave(box, input, 6)) return false;
  }
  return true;
}

Strategy::Verdict Strategy::run(Method method, Box& box) {
  if (method == kShaving) return shave(box) ? Verdict::open : Verdict::refuted;
  if (method == kNewton) {
    const Newton::Verdict verdict = newton_.contract(box);
    if (verdict == Newton::Verdict::unknown) return Verdict::open;
    return verdict == Newton::Verdict::no_root ? Verdict::refuted : Verdict::at_most_one;
  }
  if (!loaded_) relaxation_->load(box);
  return relaxation_->bound_inputs(box, method == kCuts ? 2 : 0) ? Verdict::open : Verdict::refuted;
}

Strategy::Verdict Strategy::run_and_record(Method method, Box& box, double& gain) {
  const std::uint64_t start = work();
  remember(box);
  Verdict verdict = run(method, box);
  if (verdict == Verdict::open && method != kShaving && gain_since_remembered(box) > 0.01 && !spread(box)) {
    verdict = Verdict::refuted;
  }
  gain = verdict == Verdict::open ? gain_since_remembered(box) : 1;
  if (gain > 0.05) loaded_ = false;
  work_ += 10 + widths_.size();

  Account& account = accounts_[method];
  const auto spent = static_cast<double>(work() - start);
  account.record(gain, spent);
  double best = 0.3 * splitting_.rate();
  for (const Account& other : accounts_) best = std::max(best, other.rate());
  const double lag = best / std::max(account.rate(), 1e-30);
  const double pause = std::clamp(std::pow(lag * 0.7, 2) - 1, 0.0, 30.0);
  account.due = gain > 2 ? 0 : work() + static_cast<std::uint64_t>(pause * spent);
  return verdict;
}

bool Strategy::bound_objective(Box& box) {
  relaxation_->load(box);
  loaded_ = true;
  if (!relaxation_->bound_objective(box, 4)) return false;
  has_optimum_ = !relaxation_->optimum().empty();
  return spread(box);
}

Strategy::Verdict Strategy::contract(Box& box) {
  const std::uint64_t start = work();
  work_ += 50 + jacobian_.cost();  // what the caller spends on choosing a split
  loaded_ = has_optimum_ = false;
  remember(box);
  const bool alive = propagator_.contract(box) && !refutes_far_out(tape_, box);
  splitting_.record(alive ? gain_since_remembered(box) : 1, static_cast<double>(work() - start));
  if (!alive) return Verdict::refuted;

  for (int round = 0; round < 50 && !stop_.requested(); ++round) {
    if (tape_.objective != kNoSlot && relaxation_ && !bound_objective(box)) return Verdict::refuted;
    double kept = 1;
    for (const Method method : {kBands, kCuts, kShaving, kNewton}) {
      if (work() < accounts_[method].due) continue;
      double gain = 0;
      const Verdict verdict = run_and_record(method, box, gain);
      if (verdict != Verdict::open) return verdict;
      kept *= 1 - gain;
    }
    if (kept > 0.6) break;
  }
  return Verdict::open;
}

}  // namespace subdef::numeric
