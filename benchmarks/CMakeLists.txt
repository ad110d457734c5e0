find_package(benchmark REQUIRED)

# benchmarks/NAME.cpp becomes the program benchmark_NAME.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(benchmark_${name} ${source})
  target_link_libraries(benchmark_${name} PRIVATE subdef_api benchmark::benchmark)
endforeach()
