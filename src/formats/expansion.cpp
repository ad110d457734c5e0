#include "formats/expansion.hpp"

#include <fmt/core.h>

#include <utility>

namespace subdef::formats {
namespace {

constexpr std::uint64_t kLimits[] = {kMaxSteps, kMaxVariables, kMaxConstraints, kMaxExpressions};
constexpr const char* kUnits[] = {"steps", "variables", "constraints", "expressions"};

constexpr std::uint64_t kSampleSteps = 15'000'000;
/// A projection from one turn must pass a limit by this factor.
constexpr double kBenefitOfDoubt = 4;

// Calls that multiply have no count of turns to project from, so they have limits of their own.
constexpr std::uint64_t kMaxNestedCalls = 1'000'000, kMaxDeepSteps = 20'000'000, kStepsInCall = 8;
constexpr unsigned kShallowCalls = 12;

}  // namespace

Expansion::Expansion(model::Model& model, const model::Stop& stop, std::function<void(std::string)> refuse)
    : model_(model), stop_(stop), refuse_(std::move(refuse)), text_bytes_(model.sources.text(0).size()) {
  model.dag.set_meter(this);
}

Expansion::Loop::Loop(Expansion& owner, std::uint64_t turns)
    : owner_(owner),
      outer_(std::exchange(owner.innermost_, this)),
      turns_(turns),
      calls_at_start_(owner.calls_),
      start_(owner.size()),
      sampled_(start_) {}

/// Turns that shrink, or one that stands out, tell nothing about the rest.
void Expansion::Loop::sample() {
  const std::uint64_t earlier = sampled_[0] - start_[0], later = owner_.steps() - sampled_[0];
  is_even_ = done_ == 1 || (10 * later >= 9 * earlier && later <= 40 * earlier);
  sampled_ = owner_.size();
  next_sample_ *= 2;
}

Expansion::Call::Call(Expansion& owner) : owner_(owner) {
  owner.count(kStepsInCall);
  owner.calls_ = owner.depth_ == 0 ? 0 : owner.calls_ + 1;
  if (owner.depth_++ == kShallowCalls) owner.deep_since_ = owner.steps();
}

Expansion::Aside::Aside(Expansion& owner)
    : owner_(owner),
      innermost_(std::exchange(owner.innermost_, nullptr)),
      depth_(std::exchange(owner.depth_, 0)),
      calls_(owner.calls_),
      deep_steps_(owner.steps() - owner.deep_since_),
      start_(owner.size()) {}

Expansion::Aside::~Aside() {
  const Size now = owner_.size();
  for (Loop* loop = innermost_; loop != nullptr; loop = loop->outer_) {
    for (std::size_t i = 0; i < now.size(); ++i) {
      loop->start_[i] += now[i] - start_[i];
      loop->sampled_[i] += now[i] - start_[i];
    }
  }
  owner_.innermost_ = innermost_;
  owner_.depth_ = depth_;
  owner_.calls_ = calls_;
  owner_.deep_since_ = now[0] - deep_steps_;
}

void Expansion::check() {
  if (stop_.requested()) throw model::Interrupted{};
  const Size now = size();
  for (std::size_t i = 0; i < now.size(); ++i) {
    if (now[i] > kLimits[i] + (i > 0 ? text_bytes_ : 0))
      refuse_(fmt::format("the model expands past the limit of {} {}", kLimits[i], kUnits[i]));
  }
  if (depth_ > 0 && calls_ > kMaxNestedCalls) {
    refuse_(fmt::format("one call or object leads to more than the limit of {} others", kMaxNestedCalls));
  }
  if (depth_ > kShallowCalls && steps() - deep_since_ > kMaxDeepSteps) {
    refuse_(fmt::format("a call or object nested more than {} deep takes more than the limit of {} steps",
                        kShallowCalls, kMaxDeepSteps));
  }
  if (steps() >= kSampleSteps) check_projection(now);
}

void Expansion::check_projection(const Size& now) const {
  std::array<double, 4> ahead{};  // until the end of the loop at hand
  double margin = 1;
  for (const Loop* loop = innermost_; loop != nullptr; loop = loop->outer_) {
    if (now[0] - loop->start_[0] < kSampleSteps || !loop->is_even_ || loop->done_ + 1 >= loop->turns_) continue;
    if (loop->done_ < 2) margin = kBenefitOfDoubt;
    for (std::size_t i = 0; i < now.size(); ++i) {
      const double in_turn = loop->done_ == 0 ? static_cast<double>(now[i] - loop->start_[i]) + ahead[i]
                                              : static_cast<double>(loop->sampled_[i] - loop->start_[i]) * 2 /
                                                    static_cast<double>(loop->next_sample_);
      ahead[i] += in_turn * static_cast<double>(loop->turns_ - loop->done_ - 1);
      if (static_cast<double>(now[i]) + ahead[i] <= margin * static_cast<double>(kLimits[i] + text_bytes_)) continue;
      refuse_(fmt::format("at the pace of their first turns, the loops here go past the limit of {} {}", kLimits[i],
                          kUnits[i]));
    }
  }
}

}  // namespace subdef::formats
