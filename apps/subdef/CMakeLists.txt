find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(subdef_program ${sources})
set_target_properties(subdef_program PROPERTIES OUTPUT_NAME subdef)
target_link_libraries(subdef_program PRIVATE subdef::subdef CLI11::CLI11)
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O1) # CLI11 is slow to compile
add_dependencies(programs subdef_program)
include(GNUInstallDirs)
install(TARGETS subdef_program)
