find_package(PkgConfig REQUIRED)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_search_module(
  LUA
  REQUIRED
  IMPORTED_TARGET
  lua5.4
  lua-5.4
  lua54
  lua>=5.4)
pkg_check_modules(UMOCKDEV REQUIRED umockdev-1.0>=0.16)
pkg_check_modules(ZIP REQUIRED libzip)
find_package(Threads REQUIRED)

file(GLOB_RECURSE command_sources CONFIGURE_DEPENDS *.c)
list(FILTER command_sources EXCLUDE REGEX "/app/(exec/shim|wasm)/")
add_executable(command ${command_sources})
target_include_directories(command PRIVATE .)
target_link_libraries(command crtmcu PkgConfig::JANSSON PkgConfig::LUA)
# Only umockdev's headers: exec/mock_library.c loads the library when needed.
target_include_directories(command SYSTEM PRIVATE ${UMOCKDEV_INCLUDE_DIRS})
# The same holds for libzip, which common/zip_archive.c loads.
target_include_directories(command SYSTEM PRIVATE ${ZIP_INCLUDE_DIRS})
target_link_libraries(command Threads::Threads ${CMAKE_DL_LIBS})
target_compile_definitions(command PRIVATE _XOPEN_SOURCE=700)
set_property(TARGET command PROPERTY OUTPUT_NAME crtmcu)
set_property(TARGET command PROPERTY RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

file(GLOB modules CONFIGURE_DEPENDS lua/*.lua script/*.lua)
embed_files(command embedded_lua FILES ${modules})

add_dependencies(command firmware)
embed_files(command embedded_firmware BASE ${PROJECT_BINARY_DIR}/firmware FILES
            ${firmware_for_command})
set(firmware ${PROJECT_SOURCE_DIR}/firmware)
file(GLOB_RECURSE kit CONFIGURE_DEPENDS ${firmware}/kit/* ${firmware}/project/*
     ${firmware}/examples/*)
embed_files(command embedded_kit BASE ${firmware} FILES ${kit})
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${firmware}/monitor/* ${firmware}/kit/startup.s)
embed_files(command embedded_sources BASE ${PROJECT_SOURCE_DIR} FILES ${sources})

include(debug/debug.cmake)
include(exec/exec.cmake)
include(web/web.cmake)
include(wasm/wasm.cmake)
