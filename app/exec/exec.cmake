file(GLOB_RECURSE exec_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.c)
set_property(
  SOURCE ${exec_sources}
  APPEND
  PROPERTY COMPILE_DEFINITIONS _GNU_SOURCE)

# The shim is loaded into other people's programs, so it must need nothing but libc. It defines
# functions that the two macros would rename.
add_library(shim MODULE ${CMAKE_CURRENT_LIST_DIR}/shim/shim.c
                        ${CMAKE_CURRENT_LIST_DIR}/shim/direct.c)
target_include_directories(shim PRIVATE .)
target_compile_options(shim PRIVATE -fno-sanitize=all -U_FORTIFY_SOURCE -U_FILE_OFFSET_BITS
                                    -U_TIME_BITS)
target_link_options(shim PRIVATE -fno-sanitize=all -s)
target_link_libraries(shim ${CMAKE_DL_LIBS})
hide_build_paths(shim)
add_dependencies(command shim)
embed_files(command embedded_shim FILES $<TARGET_FILE:shim>)
