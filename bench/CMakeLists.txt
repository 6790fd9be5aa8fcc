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

add_executable(bench bench.c measure.c ${images})
add_dependencies(bench command)
target_compile_definitions(bench PRIVATE _DEFAULT_SOURCE BUILD_DIR="${PROJECT_BINARY_DIR}")

add_executable(step_back step_back.c)
target_link_libraries(step_back crtmcu)
add_dependencies(step_back firmware)
target_compile_definitions(step_back PRIVATE _DEFAULT_SOURCE BUILD_DIR="${PROJECT_BINARY_DIR}")

add_executable(system_calls system_calls.c measure.c)
add_dependencies(system_calls command)
target_compile_definitions(system_calls PRIVATE _DEFAULT_SOURCE BUILD_DIR="${PROJECT_BINARY_DIR}"
                                                SOURCE_DIR="${PROJECT_SOURCE_DIR}")
