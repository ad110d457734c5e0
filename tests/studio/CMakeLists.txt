# The browser tests lie beside the page, whose npm packages they use.
if(TARGET subdef_studio)
  add_test(NAME studio COMMAND ${NPM} run --silent test WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/apps/studio/page)
  set_tests_properties(studio PROPERTIES ENVIRONMENT SUBDEF_BUILD=${PROJECT_BINARY_DIR} TIMEOUT 1800)
endif()
