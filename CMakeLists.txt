cmake_minimum_required(VERSION 3.20)
project(optinet VERSION 0.1.0 LANGUAGES CXX)

option(OPTINET_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)
option(OPTINET_TESTS "Configure the tests, the examples and the benchmark" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# The headers of ns-3 3.37 do not compile as C++20.
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_BUILD_RPATH_USE_ORIGIN ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
# Without fused multiply-add, a seed gives the same plan on every processor.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off)
if(OPTINET_WARNINGS_AS_ERRORS)
  add_compile_options(-Werror)
endif()

# Debian's CMake package and pkg-config files for ns-3 are unusable, so each module is looked up.
find_path(NS3_INCLUDE_DIR ns3/simulator.h REQUIRED)
function(optinet_link_ns3 target scope)
  foreach(module IN LISTS ARGN)
    find_library(NS3_${module}_LIBRARY ns3-${module} REQUIRED)
    target_link_libraries(${target} ${scope} ${NS3_${module}_LIBRARY})
  endforeach()
endfunction()
find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE module_sources CONFIGURE_DEPENDS model/*.cc helper/*.cc)
file(GLOB_RECURSE module_headers CONFIGURE_DEPENDS model/optinet-*.h helper/optinet-*.h)
file(GLOB command_sources CONFIGURE_DEPENDS helper/cli/*.cc)
list(REMOVE_ITEM module_sources ${command_sources})

# As in an ns-3 tree, a header that other folders use is included as "ns3/optinet-x.h".
set(forwarding_folder ${PROJECT_BINARY_DIR}/include/ns3)
file(GLOB stale_headers ${forwarding_folder}/*.h)
foreach(header IN LISTS module_headers)
  get_filename_component(name ${header} NAME)
  file(RELATIVE_PATH target ${forwarding_folder} ${header})
  file(GENERATE OUTPUT ${forwarding_folder}/${name} CONTENT "#include \"${target}\"\n")
  list(REMOVE_ITEM stale_headers ${forwarding_folder}/${name})
endforeach()
if(stale_headers)
  file(REMOVE ${stale_headers})
endif()

add_custom_target(optinet-check-includes
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR}
          -P ${PROJECT_SOURCE_DIR}/.tools/check-includes.cmake
  COMMENT "Checking includes" VERBATIM)

include(.tools/batches.cmake)
add_library(optinet SHARED ${module_sources})
optinet_compile_in_batches(optinet ${module_sources})
add_dependencies(optinet optinet-check-includes)
set_target_properties(optinet PROPERTIES OUTPUT_NAME ns3-optinet)
target_include_directories(optinet PUBLIC ${PROJECT_BINARY_DIR}/include)
target_include_directories(optinet SYSTEM PUBLIC ${NS3_INCLUDE_DIR})
target_link_libraries(optinet PRIVATE Boost::headers fmt::fmt nlohmann_json::nlohmann_json
                                      pugixml::pugixml Threads::Threads)
optinet_link_ns3(optinet PUBLIC core network internet)
# Results name what made them. A release of ns-3 says its number only in its libraries' names.
get_filename_component(ns3_core ${NS3_core_LIBRARY} REALPATH)
set(ns3_version "unknown")
if(ns3_core MATCHES "libns3\\.([0-9.]+)-core|libns3-core\\.so\\.([0-9]+)")
  set(ns3_version "3.${CMAKE_MATCH_1}${CMAKE_MATCH_2}")
endif()
set_property(SOURCE helper/collect-results.cc PROPERTY COMPILE_DEFINITIONS
  OPTINET_VERSION="${PROJECT_VERSION}" OPTINET_NS3_VERSION="${ns3_version}")
# The report's script is a file of its own, so that it can be linted.
set(script ${PROJECT_SOURCE_DIR}/helper/report/report.js)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${script})
file(READ ${script} script_text)
file(WRITE ${PROJECT_BINARY_DIR}/report-script.txt "R\"script(${script_text})script\"\n")
configure_file(${PROJECT_BINARY_DIR}/report-script.txt
               ${PROJECT_BINARY_DIR}/include/report-script.inc COPYONLY)
# Calls within the library may then be inlined, as on every hop of a frame.
target_compile_options(optinet PRIVATE -fno-semantic-interposition)
# A program that knows our objects only by their type names would otherwise lose the library.
target_link_options(optinet INTERFACE LINKER:--no-as-needed)

add_executable(optinet-command ${command_sources})
optinet_compile_in_batches(optinet-command ${command_sources})
set_target_properties(optinet-command PROPERTIES OUTPUT_NAME optinet)
target_compile_definitions(optinet-command PRIVATE OPTINET_VERSION="${PROJECT_VERSION}")
target_link_libraries(optinet-command PRIVATE optinet CLI11::CLI11 fmt::fmt)

if(OPTINET_TESTS)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(test)
endif()
