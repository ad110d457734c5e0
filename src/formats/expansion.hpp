// A short text can ask for a model that no memory holds. To refuse it before the memory is full, a reader tells this
// where it is in its loops and calls, and the size of the whole is projected from the part that is done. Nothing is
// refused by projection before a sample of work that ordinary models never reach in one place.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::formats {

// docs/limits.md lists these. Besides, each byte of the text may make a variable, a constraint and an expression.
inline constexpr std::uint64_t kMaxVariables = 20'000'000;
inline constexpr std::uint64_t kMaxConstraints = 50'000'000;
inline constexpr std::uint64_t kMaxExpressions = 150'000'000;
inline constexpr std::uint64_t kMaxSteps = 4'000'000'000;

/// Meters the building of a model while it lives. Counting throws model::Interrupted once the stop is raised.
class Expansion final : public model::Meter {
 public:
  /// `refuse` throws, with the reader's place. The model already has its main text.
  Expansion(model::Model& model, const model::Stop& stop, std::function<void(std::string)> refuse);
  Expansion(const Expansion&) = delete;
  Expansion& operator=(const Expansion&) = delete;
  ~Expansion() { model_.dag.set_meter(nullptr); }

  /// Lives as long as a loop runs.
  class Loop {
   public:
    Loop(Expansion& owner, std::uint64_t turns);
    ~Loop() { owner_.innermost_ = outer_; }

    void end_turn() {
      if (turns_ > 1) owner_.calls_ = calls_at_start_;
      if (++done_ == next_sample_) sample();
    }

   private:
    friend class Expansion;

    void sample();

    Expansion& owner_;
    Loop* const outer_;
    const std::uint64_t turns_, calls_at_start_;
    std::uint64_t done_ = 0, next_sample_ = 1;
    std::array<std::uint64_t, 4> start_, sampled_;  ///< sizes, before the first turn and after the sampled ones
    bool is_even_ = true;                           ///< the later half of the sampled turns was like the earlier
  };

  /// Lives as long as a call or an object is expanded.
  class Call {
   public:
    explicit Call(Expansion& owner);
    ~Call() { --owner_.depth_; }

   private:
    Expansion& owner_;
  };

  /// Lives as long as work that is done only once, for which the loops and calls that first needed it are not to blame.
  class Aside {
   public:
    explicit Aside(Expansion& owner);
    ~Aside();

   private:
    Expansion& owner_;
    Loop* const innermost_;
    const unsigned depth_;
    const std::uint64_t calls_, deep_steps_;
    const std::array<std::uint64_t, 4> start_;
  };

  /// A recursion has met a result that it remembers, so it is not multiplying freely, and its limits start afresh.
  void note_reuse() { calls_ = 0, deep_since_ = steps(); }

 private:
  using Size = std::array<std::uint64_t, 4>;  ///< steps, variables, constraints and expressions

  Size size() const { return {steps(), model_.variables.size(), model_.constraints.size(), model_.dag.size()}; }
  void check() override;
  void check_projection(const Size& now) const;

  model::Model& model_;
  const model::Stop& stop_;
  const std::function<void(std::string)> refuse_;
  std::uint64_t text_bytes_;
  Loop* innermost_ = nullptr;
  unsigned depth_ = 0;
  std::uint64_t calls_ = 0;       ///< below the outermost one, but not in the finished turns of loops
  std::uint64_t deep_since_ = 0;  ///< the step at which calls last became deep
};

}  // namespace subdef::formats
