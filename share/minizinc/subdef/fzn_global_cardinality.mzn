predicate subdef_cardinality(array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts);

predicate fzn_global_cardinality(array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts) =
  subdef_cardinality(x, cover, counts);
