predicate subdef_table_int_reif(array[int] of var int: x, array[int] of int: cells, var bool: r);

predicate fzn_table_int_reif(array[int] of var int: x, array[int, int] of int: rows, var bool: r) =
  if length(x) = 0 then r = (card(index_set_1of2(rows)) > 0) else subdef_table_int_reif(x, array1d(rows), r) endif;
