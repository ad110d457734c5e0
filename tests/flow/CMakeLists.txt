subdef_test(flow subdef::flow)

foreach(example resize booking)
  add_executable(example_${example} ${PROJECT_SOURCE_DIR}/examples/${example}.cpp)
  target_link_libraries(example_${example} PRIVATE subdef::flow)
  add_test(NAME example_${example} COMMAND example_${example})
endforeach()
set_tests_properties(example_resize PROPERTIES PASS_REGULAR_EXPRESSION "ratio kept +resize to 300x200")
set_tests_properties(example_booking PROPERTIES PASS_REGULAR_EXPRESSION "day 15 to day 20, 5 nights, 400")

# Each misuse must fail to compile, with its own message.
function(subdef_misuse name message)
  add_test(NAME flow_misuse_${name}
           COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -I${PROJECT_SOURCE_DIR}/include -DMISUSE_${name}
                   ${CMAKE_CURRENT_SOURCE_DIR}/misuse_test.cpp)
  set_tests_properties(flow_misuse_${name} PROPERTIES PASS_REGULAR_EXPRESSION "error[^\n]*subdef::flow: ${message}")
endfunction()
subdef_misuse(INPUT "a method must take")
subdef_misuse(RESULT "a method must return")
subdef_misuse(OUTPUT "an output cannot be set")
