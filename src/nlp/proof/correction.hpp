#pragma once
// The first stage of an existence proof moves the point as little as it can, until equations hold but for rounding and
// inequalities with a margin. Each round is a linear program, magnified so that the violation is about 1. It may waive
// a margin at a price, and so it finds the inequalities that can only hold with equality.
// Gleixner, Steffy and Wolter, "Iterative refinement for linear programming".

#include "lp/program.hpp"
#include "nlp/proof/trial.hpp"

namespace subdef::nlp {

class Correction {
 public:
  Correction(Constraints& constraints, const model::Stop& stop) : constraints_(constraints), stop_(stop) {}

  /// Aims for margins of this many times a row's rounding error.
  /// Returns whether it got there, and then sets the active rows. Needs upward rounding.
  bool run(Trial& trial, double margin);

  std::uint64_t work() const { return work_; }

 private:
  /// The change that a row needs, to first order.
  struct Need {
    double least, most;  ///< without the margin
    double margin = 0, noise = 0;
    double norm = 0;  ///< the change that one unit of a variable can make
    bool is_equation = false;

    double shortfall() const { return std::max(least + margin, margin - most); }
  };
  struct Waiver {
    std::size_t row;
    int column;
    double size;
  };

  bool measure(const Trial& trial, double margin);
  Need need_of(std::size_t row, const Trial& trial, double margin) const;
  double reach() const;
  void add_moves(const Trial& trial, double reach, lp::Program& program);
  void add_rows(double reach, lp::Program& program);
  bool move(Trial& trial, double reach);
  void apply(const std::vector<double>& values, double reach, Trial& trial);

  Constraints& constraints_;
  const model::Stop& stop_;
  numeric::Box box_;
  std::vector<double> units_;  ///< by input; 0 if it may not move
  std::vector<Need> needs_;
  std::vector<bool> waived_;
  std::vector<std::size_t> near_;  ///< the rows of the linear program
  std::vector<int> columns_;       ///< by input: the first of its columns, or -1
  std::vector<Waiver> waivers_;
  std::uint64_t work_ = 0;
};

}  // namespace subdef::nlp
