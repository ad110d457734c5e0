# The project in `project/` is a user's: it is built outside this build, against an installed copy.
add_test(NAME installed COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-install ${PROJECT_BINARY_DIR} prefix)
find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
if(DPKG_SHLIBDEPS)
  add_test(NAME packaged COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-install ${PROJECT_BINARY_DIR} deb)
  set_tests_properties(installed packaged PROPERTIES RESOURCE_LOCK install_manifest)
endif()
