find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(GMPXX_LIBRARY gmpxx REQUIRED)
find_library(MPFR_LIBRARY mpfr REQUIRED)
find_library(CSV_LIBRARY csv REQUIRED)

set(SUBDEF_DEPENDENCIES fmt::fmt ${CSV_LIBRARY} ${MPFR_LIBRARY} ${GMPXX_LIBRARY} ${GMP_LIBRARY} Threads::Threads)
