# Each NAME.c here is a libFuzzer program, fuzz_NAME, which may call the library and the command.
file(GLOB fuzz_sources CONFIGURE_DEPENDS *.c)

add_library(fuzz_support STATIC support/fuzz.c)
target_include_directories(fuzz_support PUBLIC . ${PROJECT_SOURCE_DIR}/app
                                               ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(fuzz_support PUBLIC _XOPEN_SOURCE=700)

if(NOT CRTMCU_FUZZ)
  # Only so that the compiler and the linters see them.
  target_sources(fuzz_support PRIVATE ${fuzz_sources})
  target_include_directories(
    fuzz_support PRIVATE $<TARGET_PROPERTY:command,INCLUDE_DIRECTORIES>)
  return()
endif()

# An executable with exports hands on the libraries that it links.
set_property(TARGET command PROPERTY ENABLE_EXPORTS ON)
target_link_libraries(fuzz_support PUBLIC command)

# The command's own objects, but for its main(), since libFuzzer has one.
set(main ${PROJECT_SOURCE_DIR}/app/cmd/main.c)
target_sources(fuzz_support PRIVATE ${main}
                                    "$<FILTER:$<TARGET_OBJECTS:command>,EXCLUDE,/main[.]c[.]o$>")
set_property(SOURCE ${main} PROPERTY COMPILE_OPTIONS -Dmain=command_main -Wno-missing-prototypes)

foreach(source ${fuzz_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(fuzz_${name} ${source})
  target_link_libraries(fuzz_${name} fuzz_support)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endforeach()
