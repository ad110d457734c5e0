# The Python package, and the program as Pyomo calls it.
if(NOT TARGET subdef_python)
  return()
endif()
add_test(NAME python COMMAND ${PROJECT_SOURCE_DIR}/build-python/bin/python -B -m pytest -q -p no:cacheprovider tests/python
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_tests_properties(python PROPERTIES ENVIRONMENT SUBDEF_BUILD=${PROJECT_BINARY_DIR} TIMEOUT 600)
