# Builds the reference firmware for each family with cc65, as FAMILY.bin and
# FAMILY.lbl, and the source file that embeds them in the command.
find_program(CL65 cl65 REQUIRED)

set(families nt6862)
set(images)

foreach(family ${families})
  set(out ${CMAKE_CURRENT_BINARY_DIR}/${family})
  add_custom_command(
    OUTPUT ${out}.h ${out}.inc
    COMMAND describe ${family} h > ${out}.h
    COMMAND describe ${family} inc > ${out}.inc
    DEPENDS describe
    COMMENT "Generating the ${family} headers")

  file(GLOB headers CONFIGURE_DEPENDS monitor/*.h)
  file(GLOB sources CONFIGURE_DEPENDS kit/*.s monitor/*.[cs]
       monitor/${family}/*.[cs])
  set(objects)
  foreach(source ${sources})
    get_filename_component(name ${source} NAME_WE)
    set(object ${out}-${name}.o)
    list(APPEND objects ${object})
    # cl65 would leave its assembly beside the source while it works.
    set(compile)
    set(assembly ${source})
    if(source MATCHES "\\.c$")
      set(assembly ${out}-${name}.s)
      set(compile COMMAND ${CL65} -t none -Oir -W error -S -I
                  ${CMAKE_CURRENT_BINARY_DIR} -o ${assembly} ${source})
    endif()
    add_custom_command(
      OUTPUT ${object} ${compile}
      COMMAND ${CL65} -t none -g -c --asm-include-dir
              ${CMAKE_CURRENT_BINARY_DIR} -o ${object} ${assembly}
      DEPENDS ${source} ${headers} ${out}.h ${out}.inc
      COMMENT "Building ${name} for the ${family}")
  endforeach()

  set(script ${CMAKE_CURRENT_SOURCE_DIR}/kit/${family}.cfg)
  add_custom_command(
    OUTPUT ${out}.bin ${out}.lbl
    COMMAND ${CL65} -t none -C ${script} -Ln ${out}.lbl -o ${out}.bin ${objects}
    DEPENDS ${objects} ${script}
    COMMENT "Linking the reference firmware for the ${family}")
  list(APPEND images ${out}.bin ${out}.lbl)
endforeach()

string(REPLACE ";" "," family_list "${families}")
add_custom_command(
  OUTPUT embedded.c
  COMMAND ${CMAKE_COMMAND} -DFAMILIES=${family_list} -P
          ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS ${images} embed.cmake
  COMMENT "Embedding the reference firmware")
add_library(embedded_firmware STATIC embedded.c)
target_include_directories(embedded_firmware PUBLIC .)
