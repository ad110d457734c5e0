subdef_test(interval subdef_interval)

# The same tests on the portable fallback.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp ${PROJECT_SOURCE_DIR}/src/interval/*.cpp)
add_executable(test_interval_portable ${sources})
target_compile_definitions(test_interval_portable PRIVATE SUBDEF_PORTABLE_INTERVALS)
target_compile_options(test_interval_portable PRIVATE -O1)
target_link_libraries(test_interval_portable PRIVATE subdef_interval_headers ${SUBDEF_DEPENDENCIES} GTest::gtest_main)
add_test(NAME interval_portable COMMAND test_interval_portable --gtest_brief=1)
