# Builds each family's headers and reference firmware, and the boot ROM. The library embeds the
# reference firmware, and the command the rest.
set(headers)
set(names boot)
file(GLOB_RECURSE includes CONFIGURE_DEPENDS monitor/*.h monitor/*.inc)

# Builds the reference firmware for a ROM of KILOBYTES, and adds NAME to `names`. Further arguments
# are the folders of monitor/ that it takes. Each is also defined as a macro, in capitals.
function(add_reference_build family name kilobytes)
  set(sources)
  foreach(folder "" ${ARGN})
    get_filename_component(folder monitor/${folder} ABSOLUTE)
    file(GLOB found CONFIGURE_DEPENDS ${folder}/*.[cs] ${folder}/${family}/*.[cs])
    list(APPEND sources ${found})
  endforeach()
  string(TOUPPER "${ARGN}" macros)
  math(EXPR rom_size "${kilobytes} * 1024")
  add_cc65_image(
    ${name}
    ${family}
    SMALL
    ROM_SIZE
    ${rom_size}
    DEFINE
    ${macros}
    SOURCES
    ${sources}
    DEPENDS
    ${includes})
  set(names
      ${names} ${name}
      PARENT_SCOPE)
endfunction()

foreach(family ${families})
  add_custom_command(
    OUTPUT ${family}.h ${family}.inc
    COMMAND describe ${family} h > ${family}.h
    COMMAND describe ${family} inc > ${family}.inc
    DEPENDS describe
    COMMENT "Generating the ${family} headers")
  list(APPEND headers ${family}.h ${family}.inc)

  add_reference_build(${family} ${family}-extended 16 full extended companions)
  if(family STREQUAL nt68p61a)
    # The NT6861's masks go from 4K up, in steps of 4K.
    add_reference_build(${family} ${family} 12 full companions)
    add_reference_build(${family} ${family}-compact 12 full extended)
    add_reference_build(${family} ${family}-8k 8 full)
    add_reference_build(${family} ${family}-4k 4 small)
  else()
    add_reference_build(${family} ${family} 16 full companions)
    add_reference_build(${family} ${family}-compact 16 full extended)
  endif()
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
