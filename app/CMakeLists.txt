add_subdirectory(common)
add_subdirectory(demo)
add_subdirectory(tocsin)
add_subdirectory(tocsind)
