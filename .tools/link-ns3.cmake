# Links a target with modules of an installed ns-3. Debian's CMake package and pkg-config files for
# it are unusable, so each is looked up.
function(optinet_link_ns3 target scope)
  find_path(NS3_INCLUDE_DIR ns3/simulator.h)
  foreach(module IN LISTS ARGN)
    find_library(NS3_${module}_LIBRARY ns3-${module})
    if(NOT NS3_INCLUDE_DIR OR NOT NS3_${module}_LIBRARY)
      message(FATAL_ERROR "optinet needs the module '${module}' of ns-3. Install Debian's "
                          "libns3-dev, or put optinet in contrib/ of an ns-3 tree.")
    endif()
    target_link_libraries(${target} ${scope} $<BUILD_INTERFACE:${NS3_${module}_LIBRARY}>)
  endforeach()
  target_include_directories(${target} SYSTEM ${scope} $<BUILD_INTERFACE:${NS3_INCLUDE_DIR}>)
endfunction()
