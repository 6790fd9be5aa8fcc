# Adds to TARGET a table `const TYPE NAME[]` of FILES, each named by its path from the folder BASE,
# or else by its file name. HEADER declares the table. The default TYPE and HEADER are the
# command's.
function(embed_files target name)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "BASE;HEADER;TYPE" "FILES")
  if(NOT arg_TYPE)
    set(arg_TYPE embedded_file)
    set(arg_HEADER common/embedded_files.h)
  endif()
  set(writer ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/embed_writer.cmake)
  set(out ${CMAKE_CURRENT_BINARY_DIR}/${name}.c)
  add_custom_command(
    OUTPUT ${out}
    COMMAND ${CMAKE_COMMAND} -DNAME=${name} -DBASE=${arg_BASE} -DTYPE=${arg_TYPE}
            -DHEADER=${arg_HEADER} "-DFILES=${arg_FILES}" -DOUT=${out} -P ${writer}
    DEPENDS ${arg_FILES} ${writer}
    COMMENT "Embedding ${name}"
    VERBATIM)
  target_sources(${target} PRIVATE ${out})
endfunction()
