find_program(CL65 cl65 REQUIRED)
set(firmware_headers_dir ${PROJECT_BINARY_DIR}/firmware)

# Builds NAME.bin, NAME.lbl and NAME.dbg in the current binary folder from C and assembly SOURCES.
# FAMILY is a chip family, or sim6502 for cc65's own simulator. A SCRIPT replaces the kit's linker
# script and start-up code. SMALL optimises for size.
function(add_cc65_image name family)
  cmake_parse_arguments(PARSE_ARGV 2 arg "SMALL" "SCRIPT;ROM_SIZE" "DEFINE;SOURCES;DEPENDS")
  set(out ${CMAKE_CURRENT_BINARY_DIR}/${name})
  set(target -t sim6502)
  set(script)
  if(NOT family STREQUAL sim6502)
    set(kit ${PROJECT_SOURCE_DIR}/firmware/kit)
    set(target -t none)
    if(NOT arg_SCRIPT)
      set(arg_SCRIPT ${kit}/${family}.cfg)
      list(APPEND arg_SOURCES ${kit}/startup.s)
    endif()
    if(arg_ROM_SIZE)
      set(script -Wl -D__ROM_SIZE__=${arg_ROM_SIZE})
    endif()
    list(APPEND script -C ${arg_SCRIPT})
    list(APPEND arg_DEPENDS ${arg_SCRIPT} firmware_headers ${firmware_headers_dir}/${family}.h)
  endif()

  foreach(symbol ${arg_DEFINE})
    list(APPEND target -D${symbol} --asm-define ${symbol})
  endforeach()

  set(optimise -Oir)
  if(arg_SMALL)
    set(optimise -Or)
  endif()
  set(c_flags
      ${optimise}
      -g
      -W
      error
      -S
      -I
      ${firmware_headers_dir})
  set(objects)
  foreach(source ${arg_SOURCES})
    get_filename_component(stem ${source} NAME_WE)
    list(APPEND objects ${out}-${stem}.o)
    # In one step, cl65 would put its assembly beside the source.
    set(compile)
    set(assembly ${source})
    if(source MATCHES "\\.c$")
      set(assembly ${out}-${stem}.s)
      set(compile
          COMMAND
          ${CL65}
          ${target}
          ${c_flags}
          -o
          ${assembly}
          ${source})
    endif()
    add_custom_command(
      OUTPUT ${out}-${stem}.o ${compile}
      COMMAND ${CL65} ${target} -g -c --asm-include-dir ${firmware_headers_dir} -o ${out}-${stem}.o
              ${assembly}
      DEPENDS ${source} ${arg_DEPENDS}
      COMMENT "Building ${stem} for ${name}")
  endforeach()

  set(trimmer ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/trim_debug_file.cmake)
  add_custom_command(
    OUTPUT ${out}.bin ${out}.lbl ${out}.dbg
    COMMAND ${CL65} ${target} ${script} -Ln ${out}.lbl -m ${out}.map -Wl --dbgfile,${name}.full.dbg
            -o ${out}.bin ${objects}
    COMMAND ${CMAKE_COMMAND} -DIN=${out}.full.dbg -DOUT=${out}.dbg
            -DSOURCE_DIR=${PROJECT_SOURCE_DIR} -DBINARY_DIR=${PROJECT_BINARY_DIR} -P ${trimmer}
    DEPENDS ${objects} ${arg_DEPENDS} ${trimmer}
    COMMENT "Linking ${name}")
endfunction()
