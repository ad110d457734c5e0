subdef_test(cli)
add_dependencies(test_cli subdef_program)
