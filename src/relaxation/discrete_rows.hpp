// The rows of the discrete constraints, from the solver's outline. The linearisations are the usual ones of Refalo,
// "Linear formulation of constraint programming models and hybrid solvers".
#pragma once

#include "relaxation/formulation.hpp"

namespace subdef::relaxation {

/// Linear constraints, clauses, and the functions whose results are used by then.
void add_discrete_rows(Formulation& formulation);

/// Ties the literals `x = v` and `x >= v` that have columns to each other and to x. It comes after all other rows.
void add_encoding_rows(Formulation& formulation);

/// Exactly one pick is true, and the result equals the item in its place.
void add_choice_rows(Formulation& formulation, const Form& result, std::span<const kernel::Lit> picks,
                     std::span<const Form> items);

/// The result is at most the greatest of the items.
void add_rows_above_maximum(Formulation& formulation, const Form& result, std::span<const Form> items);

}  // namespace subdef::relaxation
