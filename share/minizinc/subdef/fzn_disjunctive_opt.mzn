include "fzn_disjunctive.mzn";

% An absent task takes no time.
predicate fzn_disjunctive_opt(array[int] of var opt int: starts, array[int] of var int: durations) =
  fzn_disjunctive([deopt(start) | start in starts], [occurs(starts[i]) * durations[i] | i in index_set(starts)]);
