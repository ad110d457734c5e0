predicate subdef_subcircuit_reif(array[int] of var int: next, int: first, var bool: r);

predicate fzn_subcircuit_reif(array[int] of var int: next, var bool: r) =
  if length(next) = 0 then r else subdef_subcircuit_reif(next, min(index_set(next)), r) endif;
