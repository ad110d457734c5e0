# pip cannot install system libraries, so its build starts by naming those that are missing.
set(missing "")
foreach(
  needed IN
  ITEMS CLI/App.hpp=libcli11-dev fmt/core.h=libfmt-dev nlohmann/json.hpp=nlohmann-json3-dev gmpxx.h=libgmp-dev
        mpfr.h=libmpfr-dev csv.h=libcsv-dev expat.h=libexpat1-dev minizip/unzip.h=libminizip-dev zlib.h=zlib1g-dev)
  string(REPLACE "=" ";" needed ${needed})
  list(GET needed 0 header)
  list(GET needed 1 package)
  unset(folder)
  find_path(folder ${header} NO_CACHE)
  if(NOT folder)
    string(APPEND missing " ${package}")
  endif()
endforeach()
find_package(Python QUIET COMPONENTS Interpreter Development.Module)
if(NOT Python_Development.Module_FOUND)
  string(APPEND missing " python3-dev")
endif()
if(missing)
  message(FATAL_ERROR "subdef needs system libraries that are missing. On Debian or Ubuntu, run\n"
                      "  sudo apt-get install${missing}\nElsewhere, install their equivalents.")
endif()
