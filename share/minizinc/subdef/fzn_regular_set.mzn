include "subdef_regular.mzn";

predicate fzn_regular_set(array[int] of var int: x, int: states, set of int: symbols,
                          array[int, int] of int: transitions, int: start, set of int: accepting) =
  subdef_regular(x, states, card(symbols), min(symbols), array1d(transitions), start, accepting);
