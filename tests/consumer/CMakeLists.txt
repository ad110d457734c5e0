# The project in `project/` is a user's: it is built outside this build, against an installed copy.
add_test(NAME installed COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-install ${PROJECT_BINARY_DIR})
