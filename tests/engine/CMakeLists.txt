tocsin_test(mesh SOURCES mesh/mesh_test.cpp USES tocsin::mesh)
