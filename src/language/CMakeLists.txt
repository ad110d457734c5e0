# The standard library is built into the program, so that it is found wherever the program is.
file(GLOB modules CONFIGURE_DEPENDS library/*.sd)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${modules})
set(entries "")
foreach(module IN LISTS modules)
  cmake_path(GET module STEM name)
  file(READ ${module} text)
  string(APPEND entries "      {\"${name}\", R\"module(${text})module\"},\n")
endforeach()

set(source ${CMAKE_CURRENT_BINARY_DIR}/standard_library.cpp)
file(CONFIGURE OUTPUT ${source} @ONLY CONTENT [[
#include "language/program/files.hpp"

std::vector<subdef::language::StandardModule> subdef::language::standard_library() {
  return {
@entries@  };
}
]])
target_sources(subdef_language_code PRIVATE ${source})
