#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::formats {

/// The texts of the files `.col` and `.row` that go with a `.nl` file, where there are any: a name on each line.
struct NlNames {
  std::optional<std::string> columns, rows;
};

/// What an answer to a `.nl` file must repeat or follow.
struct NlLayout {
  struct Inequality {
    std::size_t constraint;  ///< in the model
    model::ExprId body;
    std::optional<model::ExprId> lower, upper;
  };

  std::vector<std::int64_t> options;
  std::string bound_tolerance;
  std::size_t variables = 0;                     ///< the model's first outputs
  std::vector<std::string> rows;                 ///< the names of the algebraic constraints, all different
  std::vector<Inequality> rounded_inequalities;  ///< those with a number that is likely a rounded result
  bool has_inexact_equation = false;             ///< one that has such a number, or is nonlinear
};

struct NlProblem {
  model::Model model;
  NlLayout layout;
};

/// Reads AMPL's format (Gay, "Writing .nl Files"), as docs/ampl.md describes: UTF-8 text, or the binary form.
/// Throws InputError, or model::Interrupted.
NlProblem read_nl(std::string name, std::string content, const NlNames& names, const model::Stop& stop);

}  // namespace subdef::formats
