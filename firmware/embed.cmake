# Writes embedded.c from NAME.bin and NAME.lbl, for each of NAMES.
string(REPLACE "," ";" names ${NAMES})
set(arrays "")
set(rows "")
foreach(name ${names})
  string(APPEND rows "    {\"${name}\"")
  foreach(kind bin lbl)
    file(READ ${name}.${kind} digits HEX)
    string(REGEX REPLACE "(..)" "0x\\1," bytes ${digits})
    string(MAKE_C_IDENTIFIER ${name}_${kind} id)
    string(APPEND arrays "static const unsigned char ${id}[] = {${bytes}};\n")
    string(APPEND rows ", ${id}, sizeof ${id}")
  endforeach()
  string(APPEND rows "},\n")
endforeach()
file(WRITE embedded.c
     "#include \"embedded.h\"\n\n${arrays}\n"
     "const embedded_firmware embedded_firmwares[] = {\n${rows}    {0},\n};\n")
