cmake_minimum_required(VERSION 3.25)
project(subdef VERSION 0.1.0 LANGUAGES CXX DESCRIPTION "A constraint solver with guaranteed answers")

option(SUBDEF_TESTS "Build the tests" OFF)
option(SUBDEF_BENCHMARKS "Build the benchmarks" OFF)
option(SUBDEF_WERROR "Treat compiler warnings as errors" OFF)

include(cmake/toolchain.cmake)
include(cmake/dependencies.cmake)
include(cmake/rooms.cmake)

# A room sees the headers of the rooms that it names, and theirs, and no others.
subdef_room(interval)
subdef_room(domain interval)
subdef_room(model domain)
subdef_room(formats model)
subdef_room(language formats)
subdef_room(kernel model)
subdef_room(discrete kernel)
subdef_room(numeric kernel)
subdef_room(narrowing discrete numeric)
subdef_room(search discrete numeric)
subdef_room(structure narrowing)
subdef_room(engine narrowing search structure)
subdef_room(api engine language)
subdef_library()

add_custom_target(programs)

# Each of these folders holds parts that build themselves.
file(GLOB parts CONFIGURE_DEPENDS src/*/CMakeLists.txt apps/*/CMakeLists.txt)
foreach(part IN LISTS parts)
  cmake_path(GET part PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
include(cmake/install.cmake)

if(SUBDEF_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(SUBDEF_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
