# Each folder with a facts.json is a stand-in for a factory dump. README.md describes them.
set(output ${PROJECT_BINARY_DIR}/standins)
file(GLOB facts_files CONFIGURE_DEPENDS */facts.json)
file(GLOB register_files ${PROJECT_SOURCE_DIR}/tests/*/datasheet.inc)
set(dumps)
foreach(facts ${facts_files})
  get_filename_component(folder ${facts} DIRECTORY)
  get_filename_component(name ${folder} NAME)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*)
  add_custom_command(
    OUTPUT ${output}/${name}.bin ${output}/${name}.lua ${output}/${name}.json
    COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/build.py ${folder} ${output}
    DEPENDS build.py edid.inc ${register_files} ${sources}
    COMMENT "Building the stand-in ${name}")
  list(APPEND dumps ${output}/${name}.bin)
  add_python_test(standins_${name} check.py CRTMCU=$<TARGET_FILE:command>
                  DUMP=${output}/${name}.bin)
endforeach()
add_custom_target(
  standins ALL
  DEPENDS ${dumps}
  COMMENT "Stand-ins for factory dumps")
