tocsin_library(solver
  SOURCES problem.cpp runtime.cpp solver.cpp layout/setup.cpp schedule/stepper.cpp scheme/dispatch.cpp
  PUBLIC tocsin::mesh
  PRIVATE Kokkos::kokkos)

# The kernels are compiled once for each instruction set, and dispatch.cpp chooses at run time.
function(tocsin_kernels isa)
  string(TOUPPER ${isa} macro)
  add_library(tocsin_kernels_${isa} OBJECT scheme/kernel_table.cpp)
  tocsin_expose_headers(tocsin_kernels_${isa})
  target_compile_definitions(tocsin_kernels_${isa} PRIVATE TOCSIN_LANES_${macro})
  target_compile_options(tocsin_kernels_${isa} PRIVATE
    -fno-math-errno -fno-trapping-math -ffp-contract=fast ${ARGN})
  target_link_libraries(tocsin_kernels_${isa} PRIVATE tocsin_warnings)
  target_sources(tocsin_solver PRIVATE $<TARGET_OBJECTS:tocsin_kernels_${isa}>)
endfunction()

tocsin_kernels(scalar)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  tocsin_kernels(sse2)
  tocsin_kernels(avx2 -mavx2 -mfma)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  tocsin_kernels(neon)
endif()
