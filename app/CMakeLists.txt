find_package(PkgConfig REQUIRED)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)

file(GLOB_RECURSE command_sources CONFIGURE_DEPENDS *.c)
add_executable(command ${command_sources})
target_link_libraries(command crtmcu embedded_firmware PkgConfig::JANSSON)
target_compile_definitions(command PRIVATE _XOPEN_SOURCE=700)
set_target_properties(
  command PROPERTIES OUTPUT_NAME crtmcu RUNTIME_OUTPUT_DIRECTORY
                                        ${PROJECT_BINARY_DIR})
