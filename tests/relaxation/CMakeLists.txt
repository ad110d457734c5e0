subdef_test(relaxation subdef_relaxation)
target_sources(test_relaxation PRIVATE ../discrete/harness.cpp)
