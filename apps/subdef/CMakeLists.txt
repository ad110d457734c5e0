find_package(CLI11 REQUIRED)

# The studio writes its answers in the same forms.
set(forms csv.cpp cursor.cpp json.cpp plot.cpp plot_svg.cpp)
add_library(subdef_forms STATIC ${forms})
target_link_libraries(subdef_forms PUBLIC subdef::subdef)

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(REMOVE_ITEM sources ${forms} main.cpp)
add_library(subdef_commands STATIC ${sources})
target_link_libraries(subdef_commands PUBLIC subdef_forms subdef_app_common PRIVATE CLI11::CLI11 subdef_api_headers)
add_executable(subdef_program main.cpp)
set_target_properties(subdef_program PROPERTIES OUTPUT_NAME subdef)
target_link_libraries(subdef_program PRIVATE subdef_commands)
subdef_optimise_lightly(subdef_commands)
add_dependencies(programs subdef_program)
include(GNUInstallDirs)
install(TARGETS subdef_program)
