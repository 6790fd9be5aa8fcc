find_package(PkgConfig REQUIRED)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)

# The workloads are built for every family, and the busy ones for sim65 too.
set(folder ${CMAKE_CURRENT_SOURCE_DIR}/6502)
set(images)
foreach(family ${families} sim6502)
  set(common ${folder}/passes.c ${folder}/${family}.s)
  add_cc65_image(sieve-${family} ${family} SOURCES ${folder}/sieve.s ${common})
  add_cc65_image(sort-${family} ${family} SOURCES ${folder}/sort.c ${common})
  add_cc65_image(interrupts-${family} ${family} DEFINE INTERRUPTS SOURCES ${folder}/sort.c
                 ${common})
  list(APPEND images sieve-${family}.bin sort-${family}.bin interrupts-${family}.bin)
endforeach()
foreach(family ${families})
  add_cc65_image(polling-${family} ${family} SOURCES ${folder}/polling.c ${folder}/${family}.s)
  list(APPEND images polling-${family}.bin)
endforeach()

# The NT6862's memory map also fits a BBC Micro, with the image as its operating system.
set(common ${folder}/passes.c ${folder}/sim6502.s)
add_cc65_image(sieve-beebjit nt6862 DEFINE BEEBJIT SOURCES ${folder}/sieve.s ${common})
add_cc65_image(sort-beebjit nt6862 DEFINE BEEBJIT SOURCES ${folder}/sort.c ${common})
list(APPEND images sieve-beebjit.bin sort-beebjit.bin)

add_executable(bench beebjit.c bench.c measure.c ${images})
add_dependencies(bench command standins)
target_link_libraries(bench PkgConfig::JANSSON)
target_compile_definitions(bench PRIVATE _DEFAULT_SOURCE BUILD_DIR="${PROJECT_BINARY_DIR}"
                                         SOURCE_DIR="${PROJECT_SOURCE_DIR}")

add_executable(step_back step_back.c)
target_link_libraries(step_back crtmcu)
add_dependencies(step_back firmware)
target_compile_definitions(step_back PRIVATE _DEFAULT_SOURCE BUILD_DIR="${PROJECT_BINARY_DIR}")

add_executable(system_calls system_calls.c measure.c)
add_dependencies(system_calls command)
target_compile_definitions(system_calls PRIVATE _DEFAULT_SOURCE BUILD_DIR="${PROJECT_BINARY_DIR}"
                                                SOURCE_DIR="${PROJECT_SOURCE_DIR}")
