# These programs see release 0.1's headers in place of include/, and load the shared library.
add_cc65_image(counter nt6862 SOURCES ${CMAKE_CURRENT_SOURCE_DIR}/counter.s SCRIPT
               ${CMAKE_CURRENT_SOURCE_DIR}/counter.cfg)
add_custom_target(
  released_firmware
  DEPENDS counter.bin
  COMMENT "Firmware for the tests of the released API")

add_library(released_api INTERFACE)
target_include_directories(released_api INTERFACE ../fixtures/release-0.1)
target_link_libraries(released_api INTERFACE $<LINK_ONLY:crtmcu_shared> PkgConfig::CMOCKA)
target_compile_definitions(released_api INTERFACE COUNTER="${CMAKE_CURRENT_BINARY_DIR}/counter")

set(programs)
foreach(name board debugger inspect machine)
  add_executable(released_${name} ${name}.c)
  target_link_libraries(released_${name} released_api)
  add_dependencies(released_${name} released_firmware)
  add_test(NAME released_${name} COMMAND released_${name})
  list(APPEND programs $<TARGET_FILE:released_${name}>)
endforeach()

list(JOIN programs : programs)
add_python_test(released_headers headers.py PROGRAMS=${programs})
