subdef_test(minizinc)
add_dependencies(test_minizinc fzn-subdef)
