# Builds each family's headers and reference firmware, and the boot ROM. The library embeds the
# reference firmware, and the command the rest.
set(headers)
set(names boot)
foreach(family ${families})
  add_custom_command(
    OUTPUT ${family}.h ${family}.inc
    COMMAND describe ${family} h > ${family}.h
    COMMAND describe ${family} inc > ${family}.inc
    DEPENDS describe
    COMMENT "Generating the ${family} headers")
  list(APPEND headers ${family}.h ${family}.inc)

  file(GLOB_RECURSE includes CONFIGURE_DEPENDS monitor/*.h monitor/*.inc)
  file(GLOB core CONFIGURE_DEPENDS monitor/*.[cs] monitor/${family}/*.[cs])
  file(GLOB full CONFIGURE_DEPENDS monitor/full/*.c monitor/full/${family}/*.[cs])
  file(GLOB extended CONFIGURE_DEPENDS monitor/extended/*.[cs])
  set(monitor ${CMAKE_CURRENT_SOURCE_DIR}/monitor)
  set(rom_size 16384)
  set(extended_rom_size 16384)
  # The NT6861's masks begin at 4K.
  if(family STREQUAL nt68p61a)
    set(rom_size 8192)
    set(extended_rom_size 12288)
    add_cc65_image(
      ${family}-4k
      ${family}
      SMALL
      SOURCES
      ${core}
      ${monitor}/small/main.c
      DEPENDS
      ${includes})
    list(APPEND names ${family}-4k)
  endif()
  add_cc65_image(
    ${family}
    ${family}
    SMALL
    ROM_SIZE
    ${rom_size}
    SOURCES
    ${core}
    ${full}
    DEPENDS
    ${includes})
  add_cc65_image(
    ${family}-extended
    ${family}
    SMALL
    ROM_SIZE
    ${extended_rom_size}
    DEFINE
    EXTENDED
    SOURCES
    ${core}
    ${full}
    ${extended}
    DEPENDS
    ${includes})
  list(APPEND names ${family} ${family}-extended)
endforeach()
add_custom_target(
  firmware_headers
  DEPENDS ${headers}
  COMMENT "Firmware headers")

set(boot ${CMAKE_CURRENT_SOURCE_DIR}/boot/boot)
add_cc65_image(boot nt6862 SOURCES ${boot}.s SCRIPT ${boot}.cfg)

set(products)
foreach(name ${names})
  list(APPEND products ${name}.bin ${name}.lbl ${name}.dbg)
endforeach()
add_custom_target(
  firmware
  DEPENDS ${products}
  COMMENT "Firmware")
add_dependencies(firmware firmware_headers)

list(FILTER products EXCLUDE REGEX "^boot[.]")
set(for_command boot.bin ${headers})
list(TRANSFORM products PREPEND ${CMAKE_CURRENT_BINARY_DIR}/)
list(TRANSFORM for_command PREPEND ${CMAKE_CURRENT_BINARY_DIR}/)
set(firmware_for_library
    ${products}
    PARENT_SCOPE)
set(firmware_for_command
    ${for_command}
    PARENT_SCOPE)
