#include "interval/rounding.hpp"

#include <cfenv>

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

namespace subdef::interval {
namespace {

// The vector unit's control register also holds what <cfenv> cannot reach: flush-to-zero and the trap masks.
#if defined(__SSE2__)
std::uint64_t read_control() { return _mm_getcsr(); }
void write_control(std::uint64_t bits) { _mm_setcsr(static_cast<unsigned>(bits)); }
constexpr std::uint64_t kNearestControl = 0x1f80;
constexpr std::uint64_t kUpwardControl = 0x5f80;
#elif defined(__aarch64__)
std::uint64_t read_control() {
  std::uint64_t bits;
  asm volatile("mrs %0, fpcr" : "=r"(bits));
  return bits;
}
void write_control(std::uint64_t bits) { asm volatile("msr fpcr, %0" : : "r"(bits) : "memory"); }
constexpr std::uint64_t kNearestControl = 0;
constexpr std::uint64_t kUpwardControl = 1 << 22;
#else
std::uint64_t read_control() { return 0; }
void write_control(std::uint64_t) {}
constexpr std::uint64_t kNearestControl = 0;
constexpr std::uint64_t kUpwardControl = 0;
#endif

}  // namespace

RoundingGuard::RoundingGuard(bool upward) : saved_control_(read_control()), saved_mode_(std::fegetround()) {
  std::fesetround(upward ? FE_UPWARD : FE_TONEAREST);
  write_control(upward ? kUpwardControl : kNearestControl);
}

RoundingGuard::~RoundingGuard() {
  std::fesetround(saved_mode_);
  write_control(saved_control_);
}

bool is_rounding_up() { return add_up(1, 0x1p-100) > 1; }

}  // namespace subdef::interval
