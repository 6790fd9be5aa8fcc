# What is installed names no absolute path, so the prefix can be chosen after the build.
include(CMakePackageConfigHelpers)

install(TARGETS crtmcu_shared crtmcu_static EXPORT crtmcu)
install(DIRECTORY include/crtmcu TYPE INCLUDE)
install(FILES LICENSE TYPE DOC)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/crtmcu)
install(
  EXPORT crtmcu
  NAMESPACE crtmcu::
  FILE crtmcuConfig.cmake
  DESTINATION ${package_dir})
write_basic_package_version_file(crtmcuConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/crtmcuConfigVersion.cmake DESTINATION ${package_dir})

file(RELATIVE_PATH pc_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" pc_prefix ${pc_prefix})
file(RELATIVE_PATH pc_libdir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH pc_includedir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/crtmcu.pc.in crtmcu.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/crtmcu.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(NOT CRTMCU_COMMAND)
  return()
endif()

install(TARGETS command)
install(
  FILES cmake/completion.bash
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
  RENAME crtmcu)

add_custom_command(
  OUTPUT crtmcu.1
  COMMAND ${PROJECT_SOURCE_DIR}/scripts/man.sh $<TARGET_FILE:command> > crtmcu.1
  DEPENDS command scripts/man.sh
  COMMENT "Writing the man page")
add_custom_target(
  man_page ALL
  DEPENDS crtmcu.1
  COMMENT "Man page")
install(FILES ${PROJECT_BINARY_DIR}/crtmcu.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

# The command has its own copy of the kit and the board. These are for other build systems.
set(data_dir ${CMAKE_INSTALL_DATADIR}/crtmcu)
install(DIRECTORY firmware/kit firmware/examples boards DESTINATION ${data_dir})
foreach(family ${families})
  install(FILES ${firmware_headers_dir}/${family}.h ${firmware_headers_dir}/${family}.inc
          DESTINATION ${data_dir}/kit)
endforeach()
# `make install` and `make deb` build it first. With CMake alone, that is the target `web`.
install(
  FILES ${PROJECT_BINARY_DIR}/crtmcu.html
  DESTINATION ${data_dir}
  OPTIONAL)
install(
  FILES ${PROJECT_BINARY_DIR}/sample-dump.bin
  DESTINATION ${data_dir}
  OPTIONAL)
install(FILES editors/vscode/package.json DESTINATION ${data_dir}/editors/vscode)
install(PROGRAMS editors/vscode/adapter.sh DESTINATION ${data_dir}/editors/vscode)

install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)
