#pragma once

#include <mpfr.h>

namespace subdef::interval::kernels {

/// Owns an MPFR number.
class LongFloat {
 public:
  explicit LongFloat(mpfr_prec_t bits) { mpfr_init2(value_, bits); }
  ~LongFloat() { mpfr_clear(value_); }
  LongFloat(const LongFloat&) = delete;
  LongFloat& operator=(const LongFloat&) = delete;

  operator mpfr_ptr() { return value_; }

 private:
  mpfr_t value_;
};

}  // namespace subdef::interval::kernels
