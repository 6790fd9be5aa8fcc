cmake_minimum_required(VERSION 3.20)
project(
  crtmcu
  VERSION 0.1.0
  LANGUAGES C)

option(CRTMCU_COMMAND "Build the command (needs cc65 and Jansson)" ON)
option(CRTMCU_TESTS "Build the tests and the benchmark (needs cmocka)" ON)
option(CRTMCU_SANITIZE "Build with ASan and UBSan" OFF)
option(CRTMCU_FUZZ "Build the libFuzzer targets, with ASan and UBSan (needs clang)" OFF)
option(CRTMCU_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE RelWithDebInfo)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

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

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.c)
add_library(crtmcu STATIC ${library_sources})
target_include_directories(
  crtmcu
  PUBLIC include
  PRIVATE src)
target_compile_definitions(crtmcu PRIVATE CRTMCU_VERSION="${PROJECT_VERSION}")

if(CRTMCU_COMMAND)
  add_executable(describe tools/describe.c)
  target_include_directories(describe PRIVATE src)
  target_link_libraries(describe crtmcu)
  set(families nt6862 nt68p61a wt6016)
  include(firmware/cc65.cmake)
  add_subdirectory(firmware)
  add_subdirectory(app)
endif()

if(CRTMCU_COMMAND AND CRTMCU_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()

if(CRTMCU_COMMAND AND (CRTMCU_TESTS OR CRTMCU_FUZZ))
  add_subdirectory(fuzz)
endif()
