# The library is compiled once, and linked as crtmcu::shared and crtmcu::static. Both show only the
# symbols that begin with crtmcu_.
include(CheckCCompilerFlag)
include(GNUInstallDirs)
include(${CMAKE_CURRENT_LIST_DIR}/embed.cmake)

# Keeps the folders of this machine out of TARGET's debug information.
function(hide_build_paths target)
  check_c_compiler_flag(-ffile-prefix-map=a=b CRTMCU_HAS_PREFIX_MAP)
  if(CRTMCU_HAS_PREFIX_MAP)
    target_compile_options(${target} PRIVATE "-ffile-prefix-map=${PROJECT_SOURCE_DIR}=."
                                             "-ffile-prefix-map=${CMAKE_BINARY_DIR}=./build")
  endif()
endfunction()

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.c)
add_library(crtmcu_objects OBJECT ${library_sources})
target_include_directories(crtmcu_objects PRIVATE include src)
target_compile_definitions(crtmcu_objects PRIVATE CRTMCU_VERSION="${PROJECT_VERSION}")
set_property(TARGET crtmcu_objects PROPERTY POSITION_INDEPENDENT_CODE ON)
# A parent project's preset would hide the public symbols too.
set_property(TARGET crtmcu_objects PROPERTY C_VISIBILITY_PRESET default)
hide_build_paths(crtmcu_objects)

# Makes the object library TARGET, which holds the reference firmware's files that follow, if any.
function(add_firmware_table target)
  add_library(${target} OBJECT)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/include
                                               ${PROJECT_SOURCE_DIR}/src)
  set_property(TARGET ${target} PROPERTY POSITION_INDEPENDENT_CODE ON)
  hide_build_paths(${target})
  embed_files(
    ${target}
    reference_firmware_files
    TYPE
    source
    HEADER
    monitor/reference_firmware.h
    FILES
    ${ARGN})
endfunction()

if(CRTMCU_COMMAND OR CRTMCU_FIRMWARE)
  # The firmware's headers come from the chips' tables, so this program cannot hold the firmware.
  add_library(crtmcu_without_firmware STATIC $<TARGET_OBJECTS:crtmcu_objects>)
  target_include_directories(crtmcu_without_firmware PUBLIC include)
  add_executable(describe tools/describe.c)
  target_include_directories(describe PRIVATE src)
  target_link_libraries(describe crtmcu_without_firmware)
  set(families nt6862 nt68p61a wt6016)
  include(firmware/cc65.cmake)
  add_subdirectory(firmware)
  add_firmware_table(crtmcu_firmware ${firmware_for_library})
  add_dependencies(crtmcu_firmware firmware)
else()
  add_firmware_table(crtmcu_firmware)
endif()

set(objects $<TARGET_OBJECTS:crtmcu_objects> $<TARGET_OBJECTS:crtmcu_firmware>)
add_library(crtmcu_shared SHARED ${objects})
if(CMAKE_EXECUTABLE_FORMAT STREQUAL ELF AND CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  # Without the first, -fPIC would stop inlining. objcopy cannot hide the symbols of LTO objects.
  target_compile_options(crtmcu_objects PRIVATE -fno-semantic-interposition -fno-lto)
  target_compile_options(crtmcu_firmware PRIVATE -fno-lto)

  set(exports ${CMAKE_CURRENT_LIST_DIR}/exports.map)
  target_link_options(crtmcu_shared PRIVATE "LINKER:--version-script=${exports}")
  set_property(TARGET crtmcu_shared PROPERTY LINK_DEPENDS ${exports})

  # An archive's members see each other only through global symbols, so this one has one member.
  add_custom_command(
    OUTPUT crtmcu.o
    COMMAND ${CMAKE_LINKER} -r -o crtmcu.o ${objects}
    COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=crtmcu_* crtmcu.o
    DEPENDS crtmcu_objects crtmcu_firmware ${objects}
    COMMENT "Hiding the library's internal symbols"
    COMMAND_EXPAND_LISTS VERBATIM)
  add_library(crtmcu_static STATIC ${PROJECT_BINARY_DIR}/crtmcu.o)
else()
  message(STATUS "crtmcu: with this toolchain the library's internal symbols stay visible")
  add_library(crtmcu_static STATIC ${objects})
endif()

# SOVERSION is not the release's major number: it stays while old programs keep working.
set_target_properties(crtmcu_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)

foreach(kind shared static)
  add_library(crtmcu::${kind} ALIAS crtmcu_${kind})
  set_target_properties(
    crtmcu_${kind}
    PROPERTIES OUTPUT_NAME crtmcu
               EXPORT_NAME ${kind}
               LINKER_LANGUAGE C)
  target_include_directories(
    crtmcu_${kind} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()
