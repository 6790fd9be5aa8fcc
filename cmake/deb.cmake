# `cpack` in the build folder makes one .deb of all that install.cmake installs.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The crtmcu authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_PACKAGE_DESCRIPTION
    "A cycle-exact, pin-level simulator, debugger and firmware kit for Novatek's
NT68F62, NT6862, NT68P61A and NT6861, and Weltrend's WT6016. This package has
the command, and the C library with its headers.")

# dpkg-shlibdeps finds what is linked. These are loaded with dlopen. Later releases of Debian have
# the t64 names.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(loaded libedit2 "libpng16-16 | libpng16-16t64" "libmicrohttpd12 | libmicrohttpd12t64"
           "libzip4 | libzip4t64 | libzip5" libumockdev0 umockdev)
list(JOIN loaded ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
# What builds the projects of `crtmcu new`.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "cc65, make")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, ddcutil, lcov, sigrok-cli")

include(CPack)
