# fuzz/NAME.cpp becomes the libFuzzer program fuzz_NAME. scripts/fuzz builds and runs them.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(fuzz_${name} ${source})
  target_link_libraries(fuzz_${name} PRIVATE subdef_language)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endforeach()
