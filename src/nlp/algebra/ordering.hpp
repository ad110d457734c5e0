#pragma once
// An order in which a symmetric matrix factors with little fill: approximate minimum degree, on the quotient graph.
// Amestoy, Davis and Duff, "An approximate minimum degree ordering algorithm".

#include <span>
#include <vector>

namespace subdef::nlp {

/// A place in a matrix.
struct Cell {
  int row, column;
};

/// The indices in the order of their elimination. A cell stands for its mirror image too, and may be repeated.
std::vector<int> fill_reducing_order(int size, std::span<const Cell> cells);

}  // namespace subdef::nlp
