# A build step: copies the debug file IN to OUT, which the command embeds, without the paths and
# times of this machine and without the records that crtmcu has no use for.
function(trim)
  file(READ ${IN} text)
  string(REPLACE "\"${BINARY_DIR}/" "\"build/" text "${text}")
  string(REPLACE "\"${SOURCE_DIR}/" "\"" text "${text}")
  string(REGEX REPLACE "=\"/[^\"]*/" "=\"" text "${text}")
  string(REGEX REPLACE "\n(info|lib|mod|type)\t[^\n]*" "" text "${text}")
  string(REGEX REPLACE "\nsym\t[^\n]*,type=(imp|equ)[^\n]*" "" text "${text}")
  # Of the symbols, only a static variable needs its scope. It is a label that has no size.
  string(REGEX REPLACE "(,size=[0-9]+),scope=[0-9]+" "\\1" text "${text}")
  string(REGEX REPLACE ",(mtime|mod|def|ref|addrsize|count)=[^,\n]*" "" text "${text}")
  string(REGEX REPLACE "\ncsym\tid=[0-9]+,([^\n]*),type=[0-9]+" "\ncsym \\1" text "${text}")
  # Keeps only the lines that have spans.
  string(REGEX REPLACE "\nline\tid=[0-9]+,([^\n]*,span=)" "\nline \\1" text "${text}")
  string(REGEX REPLACE "\nline\t[^\n]*" "" text "${text}")
  file(WRITE ${OUT} "${text}")
endfunction()

trim()
