add_subdirectory(core)
add_subdirectory(mesh)
add_subdirectory(solver)
