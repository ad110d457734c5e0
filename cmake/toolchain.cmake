set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
  endif()
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  find_program(CCACHE ccache)
  if(CCACHE)
    # The base folder lets several checkouts share one cache.
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE})
  endif()
endif()

# Interval bounds are rounded upward, so the compiler may neither fold them to nearest nor fuse two roundings.
add_compile_options(-frounding-math -ffp-contract=off -fno-math-errno -Wall -Wextra -Wshadow=local)
if(NOT CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  get_directory_property(options COMPILE_OPTIONS)
  list(REMOVE_ITEM options -Wshadow=local)
  set_directory_properties(PROPERTIES COMPILE_OPTIONS "${options}")
elseif(CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict) # GCC 12 reports an overlap in plain std::string concatenation
endif()
if(SUBDEF_WERROR)
  add_compile_options(-Werror)
endif()
add_link_options(-no-pie -Wl,--warn-unresolved-symbols) # PENDING: until every solver is in
