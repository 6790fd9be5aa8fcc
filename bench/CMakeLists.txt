# Each workload is built for every family, and for sim65.
set(images)
foreach(workload sieve.s sort.c)
  get_filename_component(name ${workload} NAME_WE)
  foreach(family ${families} sim6502)
    set(folder ${CMAKE_CURRENT_SOURCE_DIR}/6502)
    add_cc65_image(${name}-${family} ${family} SOURCES ${folder}/${workload} ${folder}/passes.c
                   ${folder}/${family}.s)
    list(APPEND images ${name}-${family}.bin)
  endforeach()
endforeach()

add_executable(bench bench.c ${images})
add_dependencies(bench command)
target_compile_definitions(bench PRIVATE _DEFAULT_SOURCE BUILD_DIR="${PROJECT_BINARY_DIR}")
