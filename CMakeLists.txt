cmake_minimum_required(VERSION 3.20)
project(
  crtmcu
  VERSION 0.1.0
  DESCRIPTION "Simulator of the 6502 microcontrollers in CRT monitors"
  LANGUAGES C)

# As part of another project, this is only the library.
string(COMPARE EQUAL ${CMAKE_SOURCE_DIR} ${PROJECT_SOURCE_DIR} top_level)
option(CRTMCU_COMMAND "Build the command (needs cc65 and Jansson)" ${top_level})
option(CRTMCU_FIRMWARE "Without the command, still build the reference firmware (needs cc65)" OFF)
option(CRTMCU_TESTS "Build the tests and the benchmark (needs cmocka)" ${top_level})
option(CRTMCU_INSTALL "Add the install rules" ${top_level})
option(CRTMCU_SANITIZE "Build with ASan and UBSan" OFF)
option(CRTMCU_FUZZ "Build the libFuzzer targets, with ASan and UBSan (needs clang)" OFF)
option(CRTMCU_WERROR "Treat compiler warnings as errors" OFF)

if(top_level)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE RelWithDebInfo)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)

if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  add_compile_options(
    -Wall
    -Wextra
    -Wpedantic
    -Wshadow
    -Wconversion
    -Wstrict-prototypes
    -Wmissing-prototypes
    -Wvla)
  if(CRTMCU_WERROR)
    add_compile_options(-Werror)
  endif()
  if(CRTMCU_FUZZ)
    add_compile_options(-fsanitize=fuzzer-no-link)
  endif()
  if(CRTMCU_SANITIZE OR CRTMCU_FUZZ)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                        -fno-omit-frame-pointer)
    add_link_options(-fsanitize=address,undefined)
  endif()
endif()

include(cmake/library.cmake)

if(CRTMCU_COMMAND)
  # For this project's own programs: the same objects, with the internal symbols in reach.
  add_library(crtmcu STATIC ${objects})
  target_include_directories(crtmcu PUBLIC include)
  set_property(TARGET crtmcu PROPERTY OUTPUT_NAME crtmcu_internal)

  add_subdirectory(app)
  hide_build_paths(command)
endif()

if(CRTMCU_INSTALL)
  include(cmake/install.cmake)
  if(CRTMCU_COMMAND AND top_level)
    include(cmake/deb.cmake)
  endif()
endif()

if(CRTMCU_COMMAND AND top_level)
  # This is what `make` builds, even in a folder where `make check` has turned the tests on.
  add_custom_target(product COMMENT "The command and the libraries")
  add_dependencies(product command describe crtmcu_shared crtmcu_static)
  include(cmake/sample_dump.cmake)
  if(CRTMCU_INSTALL)
    add_dependencies(product man_page)
  endif()
endif()

if(CRTMCU_COMMAND AND CRTMCU_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()

if(CRTMCU_COMMAND AND (CRTMCU_TESTS OR CRTMCU_FUZZ))
  add_subdirectory(fuzz)
endif()
