predicate subdef_regular(array[int] of var int: x, int: states, int: symbols, int: first_symbol,
                         array[int] of int: transitions, int: start, set of int: accepting);
predicate subdef_regular_reif(array[int] of var int: x, int: states, int: symbols, int: first_symbol,
                              array[int] of int: transitions, int: start, set of int: accepting, var bool: r);
