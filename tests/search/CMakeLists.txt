subdef_test(search subdef_search)
target_sources(test_search PRIVATE ../discrete/harness.cpp)
