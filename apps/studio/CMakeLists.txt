# The studio is left out where its tools are missing. It is no part of `programs`, which never need them.
option(SUBDEF_STUDIO "Build the studio, if Node.js and cpp-httplib are there" ${PROJECT_IS_TOP_LEVEL})
if(NOT SUBDEF_STUDIO)
  return()
endif()
find_program(NODE node)
find_program(NPM npm)
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(HTTPLIB QUIET IMPORTED_TARGET cpp-httplib)
endif()
if(NOT NODE OR NOT NPM OR NOT HTTPLIB_FOUND)
  message(STATUS "The studio is left out: it needs Node.js, npm, pkg-config and cpp-httplib")
  return()
endif()

set(page ${CMAKE_CURRENT_SOURCE_DIR}/page)
set(assets ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)
file(GLOB_RECURSE page_sources CONFIGURE_DEPENDS ${page}/src/*)
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.sd ${PROJECT_SOURCE_DIR}/examples/*.csv)
set(manual studio tutorial language standard-library data cookbook flow)
list(TRANSFORM manual REPLACE .+ ${PROJECT_SOURCE_DIR}/docs/\\0.md)
add_custom_command(
  OUTPUT ${assets}
  COMMAND ${page}/install-packages
  COMMAND ${NODE} ${page}/bundle.js ${assets} ${examples} ${manual}
  DEPENDS ${page_sources} ${examples} ${manual} ${page}/bundle.js ${page}/manual.js ${page}/package-lock.json
  COMMENT "Bundling the studio's page"
  VERBATIM)

file(GLOB sources CONFIGURE_DEPENDS *.cpp server/*.cpp worker/*.cpp)
add_executable(subdef_studio ${sources} ${assets})
set_target_properties(subdef_studio PROPERTIES OUTPUT_NAME subdef-studio)
target_include_directories(subdef_studio PRIVATE ${PROJECT_SOURCE_DIR}/apps)
subdef_optimise_lightly(subdef_studio)
target_link_libraries(subdef_studio PRIVATE subdef_forms subdef_app_common PkgConfig::HTTPLIB Threads::Threads)
if(HTTPLIB_VERSION VERSION_LESS 0.16) # server/http.cpp builds on internals that later versions changed
  target_compile_definitions(subdef_studio PRIVATE SUBDEF_BOUND_HEADERS)
endif()
include(GNUInstallDirs)
install(TARGETS subdef_studio OPTIONAL)
