include "fzn_disjunctive_opt.mzn";
include "fzn_disjunctive_strict_opt_decomp.mzn";

predicate fzn_disjunctive_strict_opt(array[int] of var opt int: starts, array[int] of var int: durations) =
  if forall(duration in durations)(lb(duration) > 0) then fzn_disjunctive_opt(starts, durations)
  else fzn_disjunctive_strict_opt_decomp(starts, durations)
  endif;
