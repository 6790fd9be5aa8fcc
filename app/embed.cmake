# Adds to TARGET a table `const embedded_file NAME[]` (see embedded_files.h) of
# FILES, each named by its path from the folder BASE, or else by its file name.
function(embed_files target name)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "BASE" "FILES")
  set(writer ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/embed_writer.cmake)
  set(out ${CMAKE_CURRENT_BINARY_DIR}/${name}.c)
  add_custom_command(
    OUTPUT ${out}
    COMMAND ${CMAKE_COMMAND} -DNAME=${name} -DBASE=${arg_BASE}
            "-DFILES=${arg_FILES}" -DOUT=${out} -P ${writer}
    DEPENDS ${arg_FILES} ${writer}
    COMMENT "Embedding ${name}"
    VERBATIM)
  target_sources(${target} PRIVATE ${out})
  target_include_directories(${target}
                             PRIVATE ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
endfunction()
