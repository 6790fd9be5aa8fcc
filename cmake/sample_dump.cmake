# The dump of docs/tutorial-dump.md is one of the tests' stand-ins, which need Python to build.
find_program(python3_program python3)
if(NOT python3_program)
  return()
endif()

set(standins ${PROJECT_SOURCE_DIR}/tests/standins)
file(GLOB sample_sources ${standins}/kv1770/* ${standins}/edid.inc)
add_custom_command(
  OUTPUT sample-dump.bin
  COMMAND ${python3_program} -B ${standins}/build.py ${standins}/kv1770 sample
  COMMAND ${CMAKE_COMMAND} -E copy sample/kv1770.bin sample-dump.bin
  DEPENDS ${standins}/build.py tests/nt6862/datasheet.inc ${sample_sources}
  COMMENT "Building the sample dump")
add_custom_target(
  sample_dump ALL
  DEPENDS sample-dump.bin
  COMMENT "Sample dump")
add_dependencies(product sample_dump)
