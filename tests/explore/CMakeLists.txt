set(command CRTMCU=$<TARGET_FILE:command>)
add_python_test(explore_traits traits.py ${command})
add_python_test(explore_dumps score.py ${command})
set_property(TEST explore_dumps PROPERTY SKIP_RETURN_CODE 77)

file(GLOB facts_files CONFIGURE_DEPENDS ../standins/*/facts.json)
set(long_tests)
foreach(facts ${facts_files})
  get_filename_component(folder ${facts} DIRECTORY)
  get_filename_component(name ${folder} NAME)
  add_python_test(explore_standin_${name} score.py ${command}
                  DUMP=${PROJECT_BINARY_DIR}/standins/${name}.bin)
  list(APPEND long_tests explore_standin_${name})
endforeach()

# These are the builds that the chips run by default.
foreach(name nt6862 nt68p61a nt68p61a-8k nt68p61a-4k wt6016)
  add_python_test(explore_reference_${name} reference.py ${command}
                  IMAGE=${PROJECT_BINARY_DIR}/firmware/${name}.bin)
  list(APPEND long_tests explore_reference_${name})
endforeach()

# The smallest stand-in stays in the quick loop, since a change to any layer can blind the explorer.
list(REMOVE_ITEM long_tests explore_standin_or1450)
set_property(TEST ${long_tests} explore_dumps PROPERTY LABELS slow unsanitized)
set_property(TEST explore_traits PROPERTY LABELS slow)
