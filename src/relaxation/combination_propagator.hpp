// Propagates a combination of rows like any linear constraint: it fails, raises the objective's bound, or tightens
// columns by their reduced costs. A reason holds the bounds that the combination rests on, without the lightest ones
// that its inference can spare. So what the linear program finds is learned.
#pragma once

#include "relaxation/combination.hpp"

namespace subdef::relaxation {

class CombinationPropagator final : public kernel::Propagator {
 public:
  explicit CombinationPropagator(kernel::Solver& /*solver*/) {}

  /// Has it propagated once, by the next propagation, which must come before anything else changes. With an
  /// objective, the combination bounds that. Both arguments must last until then.
  void schedule(kernel::Store& store, const Program& program, const Combination& combination,
                std::optional<Operand> objective);

  bool propagate(kernel::Store& store) override;
  void cancel() override { program_ = nullptr; }
  void explain(const kernel::Store& store, const kernel::Inference& inference, kernel::Facts& reason) override;

  std::uint64_t conflicts() const { return conflicts_; }
  bool has_refuted_root() const { return has_refuted_root_; }

 private:
  struct Premise {
    kernel::Fact fact;
    double weight;  ///< without it, the combination's least value falls by at most this
  };
  /// Its premises may lose anything less than `spare` together.
  struct Conclusion {
    std::uint32_t first, last;
    double spare;
  };

  void note_premises(kernel::Store& store, const Program& program);
  kernel::Reason conclude(kernel::Store& store, const Program& program, double spare);
  bool tighten_columns(kernel::Store& store, const Program& program, double slack);

  const Program* program_ = nullptr;
  const Combination* combination_ = nullptr;
  std::optional<Operand> objective_;
  std::vector<Premise> premises_;
  std::vector<Conclusion> conclusions_;
  std::uint32_t live_premises_ = 0, live_conclusions_ = 0;  ///< trailed
  std::optional<std::uint32_t> first_premise_;              ///< of this run, once they are noted
  std::uint64_t conflicts_ = 0;
  bool has_refuted_root_ = false;
};

}  // namespace subdef::relaxation
