// The linear program of a relaxation, kept in step with the kernel. Most inequalities wait in a pool until a point
// violates them, and go back there when they have long been slack, so the simplex method sees few of them.
// It needs upward rounding.
#pragma once

#include "lp/simplex.hpp"
#include "relaxation/formulation.hpp"

namespace subdef::relaxation {

class Program {
 public:
  /// The formulation is finished.
  explicit Program(Formulation formulation);

  /// Takes over the kernel's bounds. Returns whether the last point may no longer be optimal.
  bool follow(const kernel::Store& store);
  lp::Status solve(lp::Limits limits, bool is_at_node);
  /// Moves the rows that the point violates most from the pool into the program. Returns whether there were any.
  bool activate_violated_rows();
  /// For a program that is unbounded without them.
  bool activate_all_rows();
  void add_cut(const Row& cut) { activate(cut, true); }
  /// The rows that are in the program now never leave it, and keep their places.
  void keep_present_rows() { lasting_rows_ = simplex_.program().rows(); }
  /// Moves rows into the pool that were slack in so many solves, if they are enough to be worth a factorization.
  void retire_slack_rows(int solves);
  /// The cuts that are in the program.
  std::vector<Row> cuts() const;

  lp::Simplex& simplex() { return simplex_; }
  const lp::Program& data() const { return simplex_.program(); }
  const std::vector<Column>& columns() const { return columns_; }
  /// The columns' bounds as they were last followed, and those of the root.
  const std::vector<Interval>& ranges() const { return ranges_; }
  const std::vector<Interval>& root_ranges() const { return root_ranges_; }
  /// The columns' values at the end of the last solve.
  const std::vector<double>& point() const { return point_; }
  const std::optional<Form>& objective() const { return objective_; }
  /// What a row needs to hold.
  kernel::Lit condition(int row) const {
    return row < std::ssize(switches_) ? switches_[row].condition : kernel::kTrue;
  }
  /// So far, in the units of lp::Effort.
  std::uint64_t work() const { return work_ + simplex_.effort().work; }

 private:
  struct Switch {
    kernel::Lit condition;
    double side;
  };
  struct Use {
    int slack_solves = 0;
    bool is_cut = false;
  };
  struct PooledRow {
    Row row;
    bool is_cut;
  };

  lp::Program first_program(Formulation& formulation);
  void activate(const Row& row, bool is_cut);
  Row row_at(int row) const;

  std::vector<Column> columns_;
  std::vector<Interval> ranges_, root_ranges_;
  std::optional<Form> objective_;
  std::vector<Switch> switches_;  ///< of the first rows
  std::vector<PooledRow> pool_;
  double cost_margin_ = 0;  ///< by which the simplex method may overrate the objective
  lp::Simplex simplex_;
  std::vector<Use> uses_;  ///< by row
  int lasting_rows_;
  std::vector<double> point_;
  std::uint64_t work_ = 0;
};

}  // namespace subdef::relaxation
