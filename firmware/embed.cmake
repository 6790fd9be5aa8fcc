# Writes embedded.c from FAMILY.bin and FAMILY.lbl, for each of FAMILIES.
string(REPLACE "," ";" families ${FAMILIES})
set(arrays "")
set(rows "")
foreach(family ${families})
  string(APPEND rows "    {\"${family}\"")
  foreach(kind bin lbl)
    file(READ ${family}.${kind} digits HEX)
    string(REGEX REPLACE "(..)" "0x\\1," bytes ${digits})
    set(name ${family}_${kind})
    string(APPEND arrays "static const unsigned char ${name}[] = {${bytes}};\n")
    string(APPEND rows ", ${name}, sizeof ${name}")
  endforeach()
  string(APPEND rows "},\n")
endforeach()
file(WRITE embedded.c
     "#include \"embedded.h\"\n\n${arrays}\n"
     "const embedded_firmware embedded_firmwares[] = {\n${rows}    {0},\n};\n")
