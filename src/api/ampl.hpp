// What the program needs, beyond the public API, to answer a modelling system. The model is from a `.nl` file.
#pragma once

#include <string>

#include "subdef/model.hpp"

namespace subdef::detail {

/// Whether one of its equations is nonlinear, or has a number that is likely a rounded result.
bool has_inexact_equation(const Model& model);

/// Lets each inequality that has such a number be missed by so much. Returns whether there was one.
bool loosen_rounded_inequalities(Model& model, double tolerance);

/// The text of a `.sol` file (Gay, "Hooking Your Solver to AMPL"), with a point of the result's last solution.
/// `message` is lines that are not empty, and `code` AMPL's `solve_result_num`.
std::string ampl_solution(const Model& model, const Result& result, const std::string& message, int code);

}  // namespace subdef::detail
