// The rows of products of integers. McCormick's envelope bounds each alone. If every variable of a linear constraint is
// also multiplied by one factor somewhere, the constraint times that factor's distance from a bound is linear in those
// products too. Sherali and Adams, "A reformulation-linearization technique for solving discrete and continuous
// nonconvex problems".
#pragma once

#include "relaxation/formulation.hpp"

namespace subdef::relaxation {

void add_envelope_rows(Formulation& formulation, const Form& product, const Form& x, const Form& y);

/// It comes before the envelopes, since it may be the first to use a product.
void add_multiplied_rows(Formulation& formulation);

}  // namespace subdef::relaxation
