#pragma once

namespace subdef::interval::kernels {

/// A constant as the sum of two doubles.
struct Split {
  double head, tail;
};

struct LogarithmRow {
  double inverse;   ///< a multiple of 2^-8 near 128 / j
  Split logarithm;  ///< -ln(inverse); the head is a multiple of 2^-42
};

extern const Split kPowersOfTwo[64];         ///< 2^(j / 64)
extern const LogarithmRow kLogarithms[129];  ///< for j from 128 to 256
extern const Split kSines[128];              ///< sin(j pi / 64); the head has 26 bits
extern const Split kArctangents[65];         ///< atan(j / 64)

}  // namespace subdef::interval::kernels
