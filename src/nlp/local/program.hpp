#pragma once

#include "nlp/local/functions.hpp"

namespace subdef::nlp {

/// A smooth nonlinear program: minimise one node plus a weighted squared distance, with variables and rows in bounds.
struct Program {
  struct Variable {
    double lower, upper;  ///< with room between them
    double start;
    double anchor = 0, pull = 0;  ///< the objective gains pull * (x - anchor)^2 / 2
  };
  struct Row {
    int node;
    double lower, upper;

    bool is_equation() const { return lower == upper; }
  };

  Functions functions;
  std::vector<Variable> variables;
  std::vector<Row> rows;
  int objective = 0;
  bool wants_feasibility_only = false;
};

}  // namespace subdef::nlp
