#pragma once
// From a tape and bounds to the program that is left to solve, and from its solution back. Propagation fixes the inputs
// that the bounds force. Rows that then hold anyway are dropped, and linear rows of one variable become bounds.

#include <optional>

#include "nlp/local/program.hpp"
#include "nlp/local_solver.hpp"
#include "numeric/contractors/hc4.hpp"

namespace subdef::nlp {

class Reduction {
 public:
  explicit Reduction(const numeric::Tape& tape);

  /// Comes first. Returns false if the bounds contradict the rows.
  bool propagate(std::span<const Interval> bounds);
  /// By input: the bounds within the domains, and what propagation left of them.
  std::span<const Interval> bounds() const { return {bounds_.data(), tape_.inputs.size()}; }
  std::span<const Interval> implied() const { return {implied_.data(), tape_.inputs.size()}; }

  /// Whether the objective is a variable that one row defines, as in `minimize z` with `z = f(x)`.
  bool has_objective_variable() const { return definition_ && !is_fixed(definition_->input); }
  /// Returns false if the tape is undefined at the start. `substitute` puts f(x) in that variable's place and ignores
  /// its bounds.
  bool build(std::span<const double> start, const LocalOptions& options, bool substitute, Program& program);
  /// Sets the point, its objective and violation, and the multipliers. Returns false if the objective variable would be
  /// better than its bounds allow.
  bool expand(const Program& program, std::span<const double> x, std::span<const double> multipliers,
              std::span<const double> bound_multipliers, LocalResult& result);
  /// Sets the objective and the violation of the result's point. Returns the violation relative to the rows' terms.
  double assess(LocalResult& result);

  std::uint64_t work() const { return work_ + hc4_.work(); }

 private:
  using Slot = numeric::Slot;
  static constexpr int kConstant = -1, kGeneral = -2;

  /// How a slot depends on the inputs that are not fixed.
  struct Dependence {
    int input = kConstant;  ///< or kGeneral, or the one input of which it is a linear function
    double slope = 0;
  };
  /// The singleton row that gave a variable one of its bounds.
  struct Bounding {
    int row = -1;
    double slope = 0;
  };
  struct Definition {
    Slot input;
    std::size_t row;
    double slope;  ///< in the row
    double cost;   ///< in the objective
    double side;   ///< the value that the row will have
  };

  void find_definition();
  void find_slacks();
  void fit_slacks(double push, Program& program);
  bool contract(bool centred);
  bool is_fixed(Slot input) const;
  void place_inputs(std::span<const double> start, const LocalOptions& options, Program& program);
  bool evaluate();
  void find_dependences();
  void choose_rows(Program& program);
  void tighten(std::size_t row, Interval range, Program& program);
  int node_of(Slot slot, Program& program);
  int short_node_of(Slot slot, bool keep_sign, Program& program);
  void translate(Slot slot, Program& program);
  void set_objective(const LocalOptions& options, Program& program);

  const numeric::Tape& tape_;
  numeric::Hc4 hc4_;
  numeric::Box initial_, bounds_, implied_;
  std::vector<Interval> aims_;  ///< by row: the values that it should have
  bool has_narrow_bands_ = false;
  std::optional<Definition> definition_;
  bool substitutes_ = false;
  std::vector<bool> is_slack_;  ///< by input: it is a term of one sum, and besides at most of the objective

  std::vector<double> values_;           ///< by slot
  std::vector<Dependence> dependences_;  ///< by slot
  std::vector<int> nodes_, lifted_;      ///< by slot
  std::vector<std::uint8_t> needed_;     ///< by slot
  std::vector<Slot> inputs_;             ///< by variable
  std::vector<Bounding> below_, above_;  ///< by variable
  std::vector<std::size_t> kept_;        ///< the tape's rows that are the program's last ones
  std::vector<Functions::Operand> terms_;
  std::uint64_t work_ = 0;
};

}  // namespace subdef::nlp
