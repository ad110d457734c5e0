include "subdef_regular.mzn";

predicate fzn_regular_reif(array[int] of var int: x, int: states, int: symbols, array[int, int] of int: transitions,
                           int: start, set of int: accepting, var bool: r) =
  subdef_regular_reif(x, states, symbols, 1, array1d(transitions), start, accepting, r);
