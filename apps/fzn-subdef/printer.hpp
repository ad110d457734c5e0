// FlatZinc's output format.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "subdef/result.hpp"

namespace subdef::fzn {

/// Whether one point can stand for the box: every point in it is a solution, or it is proved to hold one and is tiny.
bool is_printable(const Solution& solution);

/// The assignments, and the line that ends a solution.
std::string format_solution(const Solution& solution, const std::vector<Array>& arrays);

std::string format_statistics(const Statistics& statistics);

/// Writes to standard output at once, since MiniZinc shows solutions as they come. Throws if it cannot.
void print(std::string_view text);

}  // namespace subdef::fzn
