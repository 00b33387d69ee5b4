tocsin_library(inference
  SOURCES arrival_law.cpp cholesky.cpp collapse.cpp curve.cpp depth_law.cpp estimate.cpp
          flood_wave.cpp library_error.cpp outflow.cpp posterior.cpp prior.cpp sampler.cpp
          sensor_law.cpp surrogate.cpp testimony.cpp track.cpp worst_flood.cpp
  PUBLIC tocsin::forecast)
target_compile_options(tocsin_inference PRIVATE -fno-math-errno -fno-trapping-math -fopenmp-simd)
