// Presolve for programs with integers, in exact arithmetic: Achterberg, Bixby, Gu, Rothberg and Weninger, "Presolve
// reductions in mixed integer programming". It drops solutions, so it serves only where one, or a best one, is wanted.
#pragma once

#include "lp/integer/relaxation.hpp"
#include "lp/integer/way_back.hpp"
#include "model/run.hpp"

namespace subdef::lp {

/// Each of its solutions leads back to one of the original that costs no more, and for each of the original's it has
/// one that costs no more.
struct Reformulation {
  IntegerProgram problem;
  IntegerWayBack way_back;
  std::uint64_t work = 0;
};

/// Gives nothing if there is no solution. Unless it `is_thorough` it leaves out the slow rules. Counts each kind of
/// reduction in the statistics. Any rounding mode will do; throws model::Interrupted.
std::optional<Reformulation> presolve_integer(const IntegerProgram& problem, bool is_thorough, const model::Stop* stop,
                                              model::Statistics& statistics);

}  // namespace subdef::lp
