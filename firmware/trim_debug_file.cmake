# A build step: copies the debug file IN to OUT, which the command embeds, without the paths and
# times of this machine and without the records that crtmcu has no use for.
function(trim)
  file(READ ${IN} text)
  string(REPLACE "\"${BINARY_DIR}/" "\"build/" text "${text}")
  string(REPLACE "\"${SOURCE_DIR}/" "\"" text "${text}")
  string(REGEX REPLACE "=\"/[^\"]*/" "=\"" text "${text}")
  string(REGEX REPLACE "\n(info|csym|lib|mod|type)\t[^\n]*" "" text "${text}")
  string(REGEX REPLACE "\nsym\t[^\n]*,type=(imp|equ)[^\n]*" "" text "${text}")
  string(REGEX REPLACE ",(mtime|mod|def|ref|addrsize|scope|count)=[^,\n]*" "" text "${text}")
  # Keeps only the lines that have spans.
  string(REGEX REPLACE "\nline\tid=[0-9]+,([^\n]*,span=)" "\nline \\1" text "${text}")
  string(REGEX REPLACE "\nline\t[^\n]*" "" text "${text}")
  file(WRITE ${OUT} "${text}")
endfunction()

trim()
