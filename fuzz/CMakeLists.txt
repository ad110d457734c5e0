# fuzz/NAME.cpp becomes the libFuzzer program fuzz_NAME. scripts/fuzz runs them at length, and the tests replay their
# seeds, which include the inputs behind past findings.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(fuzz_${name} ${source})
  target_link_libraries(fuzz_${name} PRIVATE subdef_api)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  file(GLOB seeds CONFIGURE_DEPENDS seeds/${name}/*)
  add_test(NAME fuzz_${name} COMMAND fuzz_${name} ${seeds} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()
