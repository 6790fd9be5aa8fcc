# Builds each family's headers and reference firmware, the boot ROM, and the
# source file that embeds them in the command.
set(headers)
set(images)
foreach(family ${families})
  add_custom_command(
    OUTPUT ${family}.h ${family}.inc
    COMMAND describe ${family} h > ${family}.h
    COMMAND describe ${family} inc > ${family}.inc
    DEPENDS describe
    COMMENT "Generating the ${family} headers")
  list(APPEND headers ${family}.h)

  file(GLOB includes CONFIGURE_DEPENDS monitor/*.h monitor/*.inc)
  file(GLOB sources CONFIGURE_DEPENDS monitor/*.[cs] monitor/${family}/*.[cs])
  add_cc65_image(${family} ${family} SOURCES ${sources} DEPENDS ${includes})
  list(APPEND images ${family}.bin ${family}.lbl)
endforeach()
add_custom_target(
  firmware_headers
  DEPENDS ${headers}
  COMMENT "Firmware headers")

set(boot ${CMAKE_CURRENT_SOURCE_DIR}/boot/boot)
add_cc65_image(boot nt6862 SOURCES ${boot}.s SCRIPT ${boot}.cfg)
list(APPEND images boot.bin boot.lbl)

string(REPLACE ";" "," names "${families};boot")
add_custom_command(
  OUTPUT embedded.c
  COMMAND ${CMAKE_COMMAND} -DNAMES=${names} -P
          ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS ${images} embed.cmake
  COMMENT "Embedding the reference firmware")
add_library(embedded_firmware STATIC embedded.c)
target_include_directories(embedded_firmware PUBLIC .)
