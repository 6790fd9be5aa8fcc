# Builds each family's headers and reference firmware, and the source file that
# embeds the firmware in the command.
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

  file(GLOB includes CONFIGURE_DEPENDS monitor/*.h)
  file(GLOB sources CONFIGURE_DEPENDS monitor/*.[cs] monitor/${family}/*.[cs])
  add_cc65_image(${family} ${family} SOURCES ${sources} DEPENDS ${includes})
  list(APPEND images ${family}.bin ${family}.lbl)
endforeach()
add_custom_target(
  firmware_headers
  DEPENDS ${headers}
  COMMENT "Firmware headers")

string(REPLACE ";" "," family_list "${families}")
add_custom_command(
  OUTPUT embedded.c
  COMMAND ${CMAKE_COMMAND} -DFAMILIES=${family_list} -P
          ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS ${images} embed.cmake
  COMMENT "Embedding the reference firmware")
add_library(embedded_firmware STATIC embedded.c)
target_include_directories(embedded_firmware PUBLIC .)
