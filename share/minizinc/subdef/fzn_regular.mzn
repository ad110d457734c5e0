include "subdef_regular.mzn";

predicate fzn_regular(array[int] of var int: x, int: states, int: symbols, array[int, int] of int: transitions,
                      int: start, set of int: accepting) =
  subdef_regular(x, states, symbols, 1, array1d(transitions), start, accepting);
