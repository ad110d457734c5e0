#pragma once

#include <mpfr.h>

namespace subdef::interval::kernels {

/// Owns an MPFR number.
class LongFloat {
 public:
  explicit LongFloat(mpfr_prec_t bits) {
    static thread_local const CacheOwner owner;
    mpfr_init2(value_, bits);
  }
  ~LongFloat() { mpfr_clear(value_); }
  LongFloat(const LongFloat&) = delete;
  LongFloat& operator=(const LongFloat&) = delete;

  operator mpfr_ptr() { return value_; }

 private:
  /// MPFR caches constants for each thread, and loses that memory if the thread ends without freeing it.
  struct CacheOwner {
    ~CacheOwner() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
  };

  mpfr_t value_;
};

}  // namespace subdef::interval::kernels
