// A bound that one value of a 0-1 column implies, as a row.
#include "lp/cuts/separators.hpp"

namespace subdef::lp {

void separate_implied_bounds(CutRound& round) {
  for (const int column : round.fractional) {
    if (round.implications.is_impossible(literal_of(column, true))) round.offer({{{column, 1}}, 0});
    if (round.implications.is_impossible(literal_of(column, false))) round.offer({{{column, -1}}, -1});
  }
  for (int column = 0; column < round.columns; ++column) {
    for (const double sign : {-1, 1}) {
      const double end = sign > 0 ? round.upper[column] : -round.lower[column];
      for (const auto& [binary, ends] : round.implications.bounds(column, sign > 0)) {
        const double at_zero = std::min(ends[0], end), slope = interval::sub_up(std::min(ends[1], end), at_zero);
        round.work += 4;
        if (!(std::fabs(slope) > 1e-6 && std::fabs(slope) < 1e7) || round.lower[binary] < 0) continue;
        if (sign * round.point[column] > at_zero + slope * round.point[binary] + 1e-6)
          round.offer({{{column, sign}, {binary, -slope}}, at_zero});
      }
    }
  }
}

}  // namespace subdef::lp
