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
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1 ${CCACHE})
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
if(SUBDEF_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS")
  if(SUBDEF_SANITIZE STREQUAL thread)
    add_compile_options(-O0) # its few tests cost less to run than the library does to optimise
  endif()
  add_compile_options(-fsanitize=${SUBDEF_SANITIZE} -fno-sanitize-recover=all)
  if(SUBDEF_SANITIZE MATCHES address)
    # These checks on pointers add little to the address sanitizer. Without them, and with the quick code generator, the
    # build takes half the time.
    add_compile_options(-fno-sanitize=null,alignment,object-size,vptr,pointer-overflow,function,nonnull-attribute
                        "SHELL:-mllvm -fast-isel" "SHELL:-mllvm -regalloc=fast" "SHELL:-mllvm -optimize-regalloc=0")
  endif()
  add_link_options(-fsanitize=${SUBDEF_SANITIZE})
endif()
if(SUBDEF_CHECK_PLANTED)
  add_compile_definitions(SUBDEF_CHECK_PLANTED)
endif()
if(SUBDEF_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  add_compile_options(--param=ggc-min-heapsize=500000) # in KiB: the compiler takes more memory and a tenth less time
endif()

# Most of a small file's compile time goes into the templates that every file uses, so files are compiled in batches.
# A larger batch shortens the first build and lengthens the one after an edit.
option(SUBDEF_UNITY "Compile the files of a target in batches" ON)
set(SUBDEF_BATCH_KB 185 CACHE STRING "About how much source a batch of a room has at most")
set(CMAKE_UNITY_BUILD ${SUBDEF_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 24 CACHE STRING "How many files a batch of a program has; 0 is all")

# subdef_batch(TARGET SOURCES...) divides the sources into the fewest batches of SUBDEF_BATCH_KB.
function(subdef_batch target)
  set(bytes 0)
  foreach(source IN LISTS ARGN)
    file(SIZE ${source} size)
    math(EXPR bytes "${bytes} + ${size}")
  endforeach()
  list(LENGTH ARGN files)
  math(EXPR batches "${bytes} / (${SUBDEF_BATCH_KB} * 1000) + 1")
  math(EXPR files_in_batch "(${files} + ${batches} - 1) / ${batches}")
  set_target_properties(${target} PROPERTIES UNITY_BUILD_BATCH_SIZE ${files_in_batch})
endfunction()

# subdef_optimise_lightly(TARGETS...) is for code whose time goes into what it calls. It compiles in half the time.
function(subdef_optimise_lightly)
  foreach(target IN LISTS ARGN)
    if(NOT SUBDEF_SANITIZE)
      target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-Og>)
    endif()
  endforeach()
endfunction()
