#pragma once
// What the stages of an existence proof share: the model's constraints one by one, and the point that they work on.

#include "nlp/local_solver.hpp"
#include "numeric/jacobian.hpp"

namespace subdef::nlp {

/// Row `i` of the tape is the left side of constraint `i` less its right.
struct Constraints {
  struct Each {
    model::ExprId condition;
    model::Op op;
    double tolerance;  ///< of an equation
    bool is_linear;    ///< in the reals

    bool holds_on(Interval difference) const;
  };

  /// Needs upward rounding.
  Constraints(const model::Model& of, double eq_tolerance);

  Interval difference(const numeric::Box& values, std::size_t row) const { return values[tape.rows[row].slot]; }

  const model::Model& model;
  std::vector<Each> rows;
  numeric::Tape tape;
  numeric::Jacobian jacobian;
  /// By input. With these fixed the rows are linear, so they can be solved in fractions.
  std::vector<bool> is_nonlinear;
};

struct Trial {
  enum class Role : std::uint8_t {
    fixed,  ///< an integer, or a real whose domain is one value
    held,   ///< at an end of its domain or at zero, where it stays if it can
    free,
  };

  Point point;
  std::vector<Role> roles;
  /// By row: it is to hold with equality, and so is left to the interval Newton method.
  std::vector<bool> active;
};

/// The size against which a change of a variable is measured.
inline double unit_of(double value, Interval domain) {
  return std::max(std::fabs(value), std::min(1.0, domain.width()));
}

/// Sets the inputs of a box to the point.
void load_point(const numeric::Tape& tape, const Point& point, numeric::Box& box);

}  // namespace subdef::nlp
