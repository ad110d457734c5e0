#include "interval/kernels/angle.hpp"

#include <algorithm>

#include "interval/kernels/long_float.hpp"

namespace subdef::interval::kernels {

// No double is nearer than 2^-70 to a nonzero multiple of pi / 64, so 200 bits after the point are plenty.
void Angle::reduce_with_long_pi() {
  const RoundNearest nearest;
  LongFloat step(std::max(std::ilogb(x_), 0) + 200), rest(128);
  mpfr_const_pi(step, MPFR_RNDN);
  mpfr_div_2ui(step, step, 6, MPFR_RNDN);
  mpfr_set_d(rest, x_, MPFR_RNDN);
  long steps = 0;
  mpfr_remquo(rest, &steps, rest, step, MPFR_RNDN);
  steps_ = steps % (std::int64_t{1} << 40);
  rest_.head = mpfr_get_d(rest, MPFR_RNDN);
  mpfr_sub_d(rest, rest, rest_.head, MPFR_RNDN);
  rest_.tail = mpfr_get_d(rest, MPFR_RNDN);
}

}  // namespace subdef::interval::kernels
