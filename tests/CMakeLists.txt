# Each tests/GROUP/NAME.c is a cmocka program, and the CTest test GROUP_NAME.
find_package(PkgConfig REQUIRED)
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC . ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(test_support PUBLIC crtmcu PkgConfig::CMOCKA PkgConfig::JANSSON m)
target_compile_definitions(test_support PUBLIC _XOPEN_SOURCE=700 SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                               BUILD_DIR="${PROJECT_BINARY_DIR}")

# Sets the variable RESULT to the label that a comment in FILE gives, or to nothing.
function(read_label file result)
  file(STRINGS ${file} line REGEX "CTest label: ")
  string(REGEX REPLACE ".*CTest label: ([a-z]+).*" "\\1" label "${line}")
  set(${result}
      "${label}"
      PARENT_SCOPE)
endfunction()

file(
  GLOB test_sources
  RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
  CONFIGURE_DEPENDS */*.c)
list(FILTER test_sources EXCLUDE REGEX "^(support|released)/")
foreach(source ${test_sources})
  string(REGEX REPLACE "(.*)/(.*)\\.c" "\\1_\\2" name ${source})
  add_executable(${name} ${source})
  target_link_libraries(${name} test_support)
  add_test(NAME ${name} COMMAND ${name})
  read_label(${source} label)
  set_property(TEST ${name} PROPERTY LABELS ${label})
endforeach()

# This test makes the system refuse executable memory.
target_link_options(cpu_native PRIVATE LINKER:--wrap=mmap,--wrap=mprotect)

# The example is linked with the library, and with what a build without cc65 gives.
set(example ${PROJECT_SOURCE_DIR}/examples/monitor/brightness.c)
add_executable(example_brightness ${example})
target_link_libraries(example_brightness crtmcu::static)
add_firmware_table(no_firmware)
add_executable(example_brightness_bare ${example} $<TARGET_OBJECTS:no_firmware>)
target_link_libraries(example_brightness_bare crtmcu_without_firmware)
add_dependencies(monitor_example example_brightness example_brightness_bare)

# One set of scenarios runs on every chip. Helper modules among them add no tests. Those marked slow
# are sweeps, which repeat one scenario with hundreds of timings.
file(GLOB scenario_files CONFIGURE_DEPENDS scenarios/*.lua)
set(scenarios)
set(sweeps)
foreach(file ${scenario_files})
  read_label(${file} label)
  if(label STREQUAL slow)
    list(APPEND sweeps ${file})
  else()
    list(APPEND scenarios ${file})
  endif()
endforeach()
foreach(chip nt68f62 nt6862 nt68p61a wt6016)
  add_test(
    NAME scenarios_${chip}
    COMMAND
    command test ${scenarios} --chip ${chip})
  add_test(
    NAME sweeps_${chip}
    COMMAND
    command test ${sweeps} --chip ${chip})
  # CTest starts the costliest tests first.
  set_property(TEST scenarios_${chip} PROPERTY COST 10)
  set_property(TEST sweeps_${chip} PROPERTY COST 20)
  if(chip STREQUAL nt68f62)
    set_property(TEST sweeps_${chip} PROPERTY LABELS slow)
  else()
    set_property(TEST scenarios_${chip} PROPERTY LABELS slow)
    set_property(TEST sweeps_${chip} PROPERTY LABELS slow unsanitized)
  endif()
endforeach()

# The reference firmware must depend on no reading. One chip stands for each family.
foreach(chip nt68f62 nt68p61a wt6016)
  add_test(
    NAME each_reading_${chip}
    COMMAND
    command test ${scenarios} --chip ${chip} --each-reading)
  set_tests_properties(each_reading_${chip} PROPERTIES LABELS "slow;unsanitized" COST 30)
  foreach(seed 1 2 3)
    set(name mixture_${seed}_${chip})
    add_test(
      NAME ${name}
      COMMAND
      command test ${scenarios} --chip ${chip} --reading mix=${seed})
    set_property(TEST ${name} PROPERTY LABELS slow unsanitized)
  endforeach()
endforeach()

# Adds the test NAME, which runs a Python SCRIPT with any further arguments as its environment.
function(add_python_test name script)
  add_test(NAME ${name} COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/${script})
  set_property(TEST ${name} PROPERTY ENVIRONMENT CC=${CMAKE_C_COMPILER} NM=${CMAKE_NM} ${ARGN})
endfunction()

add_python_test(structure_layers structure/layers.py)
add_python_test(structure_symbols structure/symbols.py STATIC_LIBRARY=$<TARGET_FILE:crtmcu_static>)
add_python_test(clone_real_monitors clone/real_monitors.py CRTMCU=$<TARGET_FILE:command>)
add_subdirectory(released)
add_subdirectory(standins)
add_subdirectory(explore)
