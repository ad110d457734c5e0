#pragma once
// The value and the first two derivatives of one step of a tape, in plain floating point.

#include "numeric/tape.hpp"

namespace subdef::nlp {

struct StepDerivatives {
  double value = 0;  ///< not finite where the step is undefined
  double a = 0, b = 0, aa = 0, ab = 0, bb = 0;
};

/// Of any step but a sum. The kinks of `abs`, `min` and `max` are rounded off over a width of `smoothing`.
StepDerivatives differentiate_step(const numeric::Step& step, double a, double b, double smoothing);

bool has_kink(const numeric::Step& step);

}  // namespace subdef::nlp
