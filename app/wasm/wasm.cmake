# The target `web`: the workbench in one file. Only that target needs clang, lld and wasi-libc.
set(CRTMCU_WASM_COMPILER
    clang
    CACHE STRING "The clang that builds crtmcu.html")
set(CRTMCU_WASI_SYSROOT
    /usr
    CACHE PATH "Where wasi-libc is")

set(here ${CMAKE_CURRENT_LIST_DIR})
set(app ${PROJECT_SOURCE_DIR}/app)
set(wasm_target --target=wasm32-wasi --sysroot=${CRTMCU_WASI_SYSROOT})
set(wasm_objects "")

# Compiles the files that follow, with the folders of the list INCLUDES, into wasm_objects.
function(compile_to_wasm includes)
  list(TRANSFORM includes PREPEND -I)
  foreach(source ${ARGN})
    string(REPLACE ${PROJECT_BINARY_DIR} built name ${source})
    string(REPLACE ${PROJECT_SOURCE_DIR}/ "" name ${name})
    string(REPLACE / - name ${name})
    set(object ${CMAKE_CURRENT_BINARY_DIR}/wasm/${name}.o)
    # WebAssembly has no computed goto, so the CPU takes its plain switch.
    add_custom_command(
      OUTPUT ${object}
      COMMAND
        ${CMAKE_C_COMPILER_LAUNCHER} ${CRTMCU_WASM_COMPILER} ${wasm_target} -std=c11 -O2
        -Werror=implicit-function-declaration -D_XOPEN_SOURCE=700
        -DCRTMCU_PLAIN_SWITCH -DCRTMCU_VERSION="${PROJECT_VERSION}" -I${PROJECT_SOURCE_DIR}/include
        ${includes} -MD -MF ${object}.d -c ${source} -o ${object}
      DEPENDS ${source}
      DEPFILE ${object}.d
      COMMENT "Compiling ${name} to WebAssembly"
      VERBATIM)
    list(APPEND wasm_objects ${object})
  endforeach()
  set(wasm_objects
      ${wasm_objects}
      PARENT_SCOPE)
endfunction()

file(GLOB_RECURSE wasm_library CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/*.c)
file(GLOB wasm_app CONFIGURE_DEPENDS ${here}/*.c ${app}/web/*.c ${app}/setup/*.c ${app}/debug/*.c)
# These need the operating system, and this folder stands in for what the page uses of them.
list(FILTER wasm_app EXCLUDE REGEX "/web/(http|background)\\.c$")
list(FILTER wasm_app EXCLUDE REGEX "/debug/(terminal|completion)\\.c$")
list(
  APPEND
  wasm_app
  ${app}/common/error.c
  ${app}/live/adapter.c
  ${app}/live/monitor.c
  ${app}/report/activity.c
  ${app}/report/findings.c
  ${app}/report/json.c
  ${app}/script/board_source.c
  ${app}/script/lua_text.c
  ${app}/script/osd_file.c)
foreach(table firmware page sources)
  list(APPEND wasm_app ${CMAKE_CURRENT_BINARY_DIR}/embedded_${table}.c)
endforeach()

file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/wasm)
compile_to_wasm(${PROJECT_SOURCE_DIR}/src ${wasm_library}
                ${PROJECT_BINARY_DIR}/reference_firmware_files.c)
compile_to_wasm("${app};${here}/include" ${wasm_app})

# The stack comes first in memory, so that its overflow traps.
set(module ${CMAKE_CURRENT_BINARY_DIR}/wasm/crtmcu.wasm)
add_custom_command(
  OUTPUT ${module}
  COMMAND
    ${CRTMCU_WASM_COMPILER} ${wasm_target} -mexec-model=reactor ${wasm_objects} -o ${module}
    -Wl,--strip-all,--stack-first,-z,stack-size=4194304,--allow-undefined-file=${here}/imports.txt
    -Wl,--export=malloc,--export=free,--export=wasm_start,--export=wasm_tick,--export=wasm_request
    -Wl,--export=wasm_explore,--export=wasm_hear_explorer
  DEPENDS ${wasm_objects} ${here}/imports.txt
  COMMENT "Linking crtmcu.wasm"
  VERBATIM)

file(GLOB wasm_page CONFIGURE_DEPENDS ${here}/page/*.js ${here}/worker/*.js)
add_custom_command(
  OUTPUT ${PROJECT_BINARY_DIR}/crtmcu.html
  COMMAND python3 -B ${here}/bundle.py ${module} ${PROJECT_BINARY_DIR}/crtmcu.html
  DEPENDS ${here}/bundle.py ${module} ${page_files} ${wasm_page}
  COMMENT "Writing crtmcu.html"
  VERBATIM)
add_custom_target(
  web
  DEPENDS ${PROJECT_BINARY_DIR}/crtmcu.html
  COMMENT "The workbench in one file")
add_dependencies(web crtmcu_firmware firmware)
