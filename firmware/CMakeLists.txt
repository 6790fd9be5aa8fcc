# Builds each family's headers and reference firmware, the boot ROM, and the
# source file that embeds them in the command.
set(headers)
foreach(family ${families})
  add_custom_command(
    OUTPUT ${family}.h ${family}.inc
    COMMAND describe ${family} h > ${family}.h
    COMMAND describe ${family} inc > ${family}.inc
    DEPENDS describe
    COMMENT "Generating the ${family} headers")
  list(APPEND headers ${family}.h)

  file(GLOB_RECURSE includes CONFIGURE_DEPENDS monitor/*.h monitor/*.inc)
  file(GLOB core CONFIGURE_DEPENDS monitor/*.[cs] monitor/${family}/*.[cs])
  file(GLOB full CONFIGURE_DEPENDS monitor/full/*.c
       monitor/full/${family}/*.[cs])
  set(rom_size 16384)
  if(family STREQUAL nt68p61a)
    set(rom_size 8192)
    add_cc65_image(
      ${family}-4k
      ${family}
      SOURCES
      ${core}
      ${CMAKE_CURRENT_SOURCE_DIR}/monitor/small/main.c
      DEPENDS
      ${includes})
  endif()
  add_cc65_image(
    ${family}
    ${family}
    SOURCES
    ${core}
    ${full}
    ROM_SIZE
    ${rom_size}
    DEPENDS
    ${includes})
endforeach()
add_custom_target(
  firmware_headers
  DEPENDS ${headers}
  COMMENT "Firmware headers")

set(boot ${CMAKE_CURRENT_SOURCE_DIR}/boot/boot)
add_cc65_image(boot nt6862 SOURCES ${boot}.s SCRIPT ${boot}.cfg)

set(names ${families} nt68p61a-4k boot)
list(TRANSFORM names APPEND .bin OUTPUT_VARIABLE images)
string(REPLACE ";" "," names "${names}")
add_custom_command(
  OUTPUT embedded.c
  COMMAND ${CMAKE_COMMAND} -DNAMES=${names} -P
          ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS ${images} embed.cmake
  COMMENT "Embedding the reference firmware")
add_library(embedded_firmware STATIC embedded.c)
target_include_directories(embedded_firmware PUBLIC .)
