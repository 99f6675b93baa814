# What `cmake --install` and the Debian package hold.

# Each of these is a lasting promise, and docs/api.md is made from them.
file(STRINGS plugin/cmake/public_headers.txt headers)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS plugin/cmake/public_headers.txt)
if(NOT SOCLE_SOLVER)
  list(FILTER headers INCLUDE REGEX "^(elements|verification)/")
endif()

# They are installed with the headers that they include.
set(installed)
while(headers)
  list(POP_FRONT headers header)
  if(NOT header IN_LIST installed)
    list(APPEND installed ${header})
    cmake_path(GET header PARENT_PATH folder)
    install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/socle/${folder})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
    file(STRINGS ${header} includes REGEX "^#include <socle/")
    list(TRANSFORM includes REPLACE "^#include <socle/(.*)>.*" "\\1")
    list(APPEND headers ${includes})
  endif()
endwhile()

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/socle)
install(TARGETS ${SOCLE_LIBRARIES} EXPORT socleTargets)
install(EXPORT socleTargets NAMESPACE socle:: DESTINATION ${package_dir})
configure_file(plugin/cmake/socleConfig.cmake.in package/socleConfig.cmake @ONLY)
write_basic_package_version_file(package/socleConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/package/socleConfig.cmake ${PROJECT_BINARY_DIR}/package/socleConfigVersion.cmake
              plugin/cmake/deal_ii.cmake DESTINATION ${package_dir})

# `socle verify` looks for the cases beside its own folder, in ../share/socle/cases.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
install(DIRECTORY verification/cases examples DESTINATION share/socle OPTIONAL REGEX "/build$" EXCLUDE)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md LICENSE plugin/package/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR})
if(SOCLE_PROGRAM)
  execute_process(COMMAND gzip -9n INPUT_FILE ${PROJECT_SOURCE_DIR}/plugin/package/socle.1
                  OUTPUT_FILE ${PROJECT_BINARY_DIR}/package/socle.1.gz COMMAND_ERROR_IS_FATAL ANY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS plugin/package/socle.1)
  install(FILES ${PROJECT_BINARY_DIR}/package/socle.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

# dpkg-shlibdeps finds what the program loads. A program that links the library needs its development packages
# as well, and MUMPS is four times slower without OpenBLAS.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The socle developers")
set(CPACK_PACKAGE_DESCRIPTION "The socle program for buildings and their foundations, as a C++ library and for Python too.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/plugin/package/prerm)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS "libdeal.ii-dev (>= ${DEAL_II_VERSION})" "libeigen3-dev (>= 3.4)" libopenblas0
       openmpi-bin libmumps-dev libsuitesparse-dev libgmsh-dev libmuparser-dev libtomlplusplus-dev libfmt-dev libdxflib-dev)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "cmake, g++, make, python3-numpy")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS paraview)
include(CPack)
