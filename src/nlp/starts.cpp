#include "nlp/starts.hpp"

#include <algorithm>

namespace subdef::nlp {

Point middle_of(std::span<const Interval> ranges) {
  Point point;
  point.reserve(ranges.size());
  for (const Interval range : ranges) {
    // The end of a vast range is often where a function is undefined, and its middle is absurdly large.
    const double near = std::clamp(0.0, range.lower(), range.upper()), step = 1 + std::fabs(near);
    const bool vast = range.width() > 1e4 * step && step < 1e300;
    point.push_back(!vast ? numeric::anchor(range) : range.contains(near + step) ? near + step : near - step);
  }
  return point;
}

double RandomStarts::uniform() {
  state_ = state_ * 6364136223846793005ULL + 1442695040888963407ULL;
  return static_cast<double>(state_ >> 40) * 0x1p-24;
}

Point RandomStarts::next(std::span<const Interval> ranges) {
  Point point = middle_of(ranges);
  for (std::size_t input = 0; input < point.size(); ++input) {
    const double part = uniform() - 0.5, x = point[input];
    const bool vast = x != numeric::anchor(ranges[input]) || !ranges[input].is_bounded();
    point[input] += 0.9 * part * (vast ? 1 + std::fabs(x) : ranges[input].width());
  }
  return point;
}

}  // namespace subdef::nlp
