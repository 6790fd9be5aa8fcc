# The build step of embed_files(): writes OUT from NAME, BASE and FILES.
function(write_table)
  set(arrays "")
  set(rows "")
  set(count 0)
  foreach(path ${FILES})
    math(EXPR count "${count} + 1")
    file(RELATIVE_PATH name ${BASE} ${path})
    file(READ ${path} digits HEX)
    string(REGEX REPLACE "(..)" "0x\\1," bytes "${digits}")
    set(id file_${count})
    string(APPEND arrays "static const unsigned char ${id}[] = {${bytes}0};\n")
    string(APPEND rows "    {\"${name}\", ${id}, sizeof ${id} - 1},\n")
  endforeach()
  file(WRITE ${OUT} "#include \"embedded_files.h\"\n\n${arrays}\n"
                    "const embedded_file ${NAME}[] = {\n${rows}    {0},\n};\n")
endfunction()

write_table()
