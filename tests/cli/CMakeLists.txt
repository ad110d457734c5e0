subdef_test(cli subdef_overtime)
add_dependencies(test_cli subdef_program fzn-subdef)
