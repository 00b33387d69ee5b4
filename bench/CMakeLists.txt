find_package(Threads REQUIRED)
add_executable(machine_limits machine_limits.cpp)
target_link_libraries(machine_limits PRIVATE tocsin::solver Threads::Threads tocsin_warnings)
target_compile_options(machine_limits PRIVATE -march=native -ffp-contract=fast)
