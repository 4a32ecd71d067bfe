# The build in contrib/optinet of an ns-3 tree. What is amiss leaves the rest of the tree alone.
get_filename_component(optinet_folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
if(NOT optinet_folder STREQUAL "optinet")
  message(WARNING "optinet is not built, since its folder has to be named optinet")
  return()
endif()
if(NS3_VER MATCHES "^3\\." AND NS3_VER VERSION_LESS 3.37 OR CMAKE_VERSION VERSION_LESS 3.20)
  message(WARNING "optinet is not built, since with CMake it needs ns-3.37 and CMake 3.20 or later;"
                  " this is ns-${NS3_VER} with CMake ${CMAKE_VERSION}")
  return()
endif()
if(NOT NS3_VER MATCHES "^3\\." OR NS3_VER VERSION_GREATER_EQUAL 3.49)
  message(STATUS "optinet is known to build up to ns-3.48, and this is ns-${NS3_VER}")
endif()

include(${CMAKE_CURRENT_LIST_DIR}/module.cmake)
optinet_find_dependencies(WARNING)
if(optinet_missing)
  return()
endif()
optinet_generate_includes(${NS3_VER})

string(REPLACE "${optinet_root}/" "" optinet_relative_headers "${optinet_headers}")
build_lib(
  LIBNAME optinet
  SOURCE_FILES ${optinet_sources}
  HEADER_FILES ${optinet_relative_headers}
  LIBRARIES_TO_LINK ${optinet_ns3_modules}
  TEST_SOURCES test/optinet-test-suite.cc)
target_link_libraries(${liboptinet} PRIVATE ${optinet_libraries})
# Early releases compile a module's sources in a target of their own.
set(optinet_objects ${liboptinet})
if(TARGET ${liboptinet}-obj)
  set(optinet_objects ${liboptinet}-obj)
  target_link_libraries(${optinet_objects} PRIVATE ${optinet_libraries})
endif()
optinet_compile(${optinet_objects} ${optinet_sources})

build_exec(
  EXECNAME optinet-command
  SOURCE_FILES ${optinet_command_sources}
  LIBRARIES_TO_LINK ${liboptinet} CLI11::CLI11 fmt::fmt
  EXECUTABLE_DIRECTORY_PATH ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/contrib/optinet/)
optinet_compile(optinet-command ${optinet_command_sources})
