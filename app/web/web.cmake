# What `serve` and --screenshot add to the command. Of the two libraries it
# takes only the headers: they are loaded when needed.
pkg_check_modules(PNG REQUIRED libpng16)
pkg_check_modules(MICROHTTPD REQUIRED libmicrohttpd>=0.9.73)
target_include_directories(command SYSTEM PRIVATE ${PNG_INCLUDE_DIRS}
                                                  ${MICROHTTPD_INCLUDE_DIRS})
target_link_libraries(command m)

set(page ${CMAKE_CURRENT_LIST_DIR}/page)
file(GLOB page_files CONFIGURE_DEPENDS ${page}/*.html ${page}/*.css
     ${page}/*.js ${page}/*.svg)
embed_files(command embedded_page BASE ${page} FILES ${page_files})
