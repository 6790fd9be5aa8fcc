# Only libedit's headers: debug/terminal.c loads the library when needed.
pkg_check_modules(LIBEDIT REQUIRED libedit)
target_include_directories(command SYSTEM PRIVATE ${LIBEDIT_INCLUDE_DIRS})
