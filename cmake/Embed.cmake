# tocsin_embed(<target> <folder> <files>...) compiles text files in, so that the programs work
# wherever they are moved. `#include <page.css.inc>` then gives page.css as a string literal.
function(tocsin_embed target folder)
  set(out "${PROJECT_BINARY_DIR}/embedded/${target}")
  foreach(name IN LISTS ARGN)
    cmake_path(ABSOLUTE_PATH folder)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${folder}/${name}")
    file(READ "${folder}/${name}" content)
    file(CONFIGURE OUTPUT "${out}/${name}.inc" CONTENT "R\"embedded(@content@)embedded\"" @ONLY)
  endforeach()
  target_include_directories(${target} SYSTEM PRIVATE "${out}")
  target_compile_options(${target} PRIVATE -Wno-overlength-strings)
endfunction()
