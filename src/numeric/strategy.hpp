#pragma once
// All contractors together. Which of them pays differs between problems and between the levels of one search, so each
// keeps an account of what it gained for its work, and one that falls behind the best is called less often.

#include <array>
#include <cstdint>
#include <optional>

#include "model/run.hpp"
#include "numeric/newton.hpp"
#include "numeric/propagator.hpp"
#include "numeric/relaxation.hpp"
#include "numeric/shaver.hpp"

namespace subdef::numeric {

class Strategy {
 public:
  enum class Verdict {
    open,
    refuted,
    at_most_one,  ///< the equations have no two roots in the box
  };

  /// Inputs narrower than `precision` are good enough.
  Strategy(const Tape& tape, const model::Stop& stop, double precision);

  /// Narrows the box, such as Tape::initial_box, as long as that pays. No solution is lost.
  Verdict contract(Box& box);

  Propagator& propagator() { return propagator_; }
  Jacobian& jacobian() { return jacobian_; }
  Newton& newton() { return newton_; }
  /// Null unless the last `contract` found the optimum of a relaxation.
  const Relaxation* relaxed() const { return has_optimum_ ? &*relaxation_ : nullptr; }

  std::uint64_t work() const;

 private:
  enum Method { kNewton, kBands, kCuts, kShaving, kMethods };

  struct Account {
    double gain = 0, work = 0;  ///< recent ones weigh more
    std::uint64_t due = 0;      ///< the total work after which it runs again

    double rate() const { return work > 0 ? gain / work : 0; }
    void record(double new_gain, double new_work);
  };

  Verdict run(Method method, Box& box);
  Verdict run_and_record(Method method, Box& box, double& gain);
  bool bound_objective(Box& box);
  bool shave(Box& box);
  bool spread(Box& box);
  void remember(const Box& box);
  double gain_since_remembered(const Box& box) const;

  const Tape& tape_;
  const model::Stop& stop_;
  double precision_;
  Propagator propagator_;
  Shaver shaver_;
  Jacobian jacobian_;
  Newton newton_;
  std::optional<Relaxation> relaxation_;
  bool loaded_ = false, has_optimum_ = false;
  std::array<Account, kMethods> accounts_;
  Account splitting_;
  bool shave_upward_ = false;
  std::vector<double> widths_;
  std::uint64_t work_ = 0;
};

}  // namespace subdef::numeric
