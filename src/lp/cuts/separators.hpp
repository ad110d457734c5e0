#pragma once

#include "lp/cuts/round.hpp"

namespace subdef::lp {

/// A separator offers the round its cuts, and ends when the round is spent.
struct Separator {
  const char* name;
  void (*separate)(CutRound&);
  CutEffort least_effort;
};

void separate_implied_bounds(CutRound& round);
void separate_cliques(CutRound& round);
void separate_covers(CutRound& round);
void separate_flow_covers(CutRound& round);
void separate_aggregations(CutRound& round);
void separate_gomory(CutRound& round);
void separate_zero_half(CutRound& round);

inline constexpr Separator kSeparators[] = {
    {"implied_bound", separate_implied_bounds, CutEffort::quick},
    {"clique", separate_cliques, CutEffort::quick},
    {"cover", separate_covers, CutEffort::quick},
    {"flow_cover", separate_flow_covers, CutEffort::quick},
    {"rounding", separate_aggregations, CutEffort::quick},
    {"gomory", separate_gomory, CutEffort::full},
    {"zero_half", separate_zero_half, CutEffort::full},
};

}  // namespace subdef::lp
