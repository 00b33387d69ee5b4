tocsin_library(solver SOURCES runtime.cpp PUBLIC tocsin::mesh PRIVATE Kokkos::kokkos)
