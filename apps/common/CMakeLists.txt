add_library(subdef_overtime STATIC overtime.cpp)
target_link_libraries(subdef_overtime PUBLIC subdef::subdef Threads::Threads)
