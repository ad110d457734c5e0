predicate subdef_inverse(array[int] of var int: f, array[int] of var int: g, int: f_first, int: g_first);

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
  if length(f) = 0 \/ length(g) = 0 then length(f) = length(g)
  else
    forall(value in f)(value in index_set(g)) /\ forall(value in g)(value in index_set(f)) /\
    subdef_inverse(f, g, min(index_set(f)), min(index_set(g)))
  endif;
