predicate subdef_circuit(array[int] of var int: next, int: first);

predicate fzn_circuit(array[int] of var int: next) =
  if length(next) = 0 then true
  else forall(node in next)(node in index_set(next)) /\ subdef_circuit(next, min(index_set(next)))
  endif;
