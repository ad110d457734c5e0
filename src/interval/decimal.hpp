#pragma once
// Decimal text that never lies on the wrong side of a bound. Any rounding mode and locale will do.

#include <optional>
#include <string>
#include <string_view>

#include "interval/interval.hpp"

namespace subdef::interval {

/// At most `digits` significant digits, without trailing zeros: `-0.125`, `1.5e-09`, `2e+30`, `inf`.
std::string format_down(double x, int digits);
std::string format_up(double x, int digits);
/// `[lower, upper]` rounded outward, or `empty`.
std::string format(Interval x, int digits = 17);

/// The tightest doubles around a number such as `0.1`, `-1e400` or `0x1.8p+1`; nothing for other text.
std::optional<Interval> parse(std::string_view text);

}  // namespace subdef::interval
