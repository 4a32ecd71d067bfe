# Holds each folder to what it may use (doc/architecture.md), since include paths cannot.
# Usage: cmake -DROOT=<source folder> -P check-includes.cmake
cmake_minimum_required(VERSION 3.20)

# "folder: what it may use". An entry covers the folders below it, and the longest one applies.
# "ns-3" stands for ns-3's own headers; a header's name allows that header alone.
set(data "model/system model/network model/plan model/results")
set(text "${data} model/formats/text")
set(tables "${text} model/formats/builder model/formats/tables")
set(report "${data} model/formats helper/report/text")
set(model "model/system model/network model/plan model/results model/formats model/search")
set(simulated "ns-3 ${model} model/forecast model/simulation")
set(layer "ns-3 model/simulation/link optinet-delay-histogram.h")
set(experiment "model helper/install helper/measure helper/experiment optinet-simulate.h")
set(solver "model/network model/plan model/search optinet-method.h")
set(availability "optinet-availability.h optinet-availability-figures.h")
set(rules
  "model/system:"
  "model/network: optinet-random.h"
  "model/plan: model/network"
  "model/results: model/network model/plan"
  "model/formats/text: ${data}"
  "model/formats/builder: ${text}"
  "model/formats/tables: ${tables}"
  "model/formats/topologies: ${tables}"
  "model/formats/documents: ${tables} model/formats/topologies"
  "model/formats: ${data} model/formats"
  "model/forecast: model/network model/plan model/results optinet-random.h optinet-interrupt.h"
  "model/search: model/system"
  "model/arrivals: model/network model/plan model/results optinet-random.h"
  "model/solvers: model/solvers ${solver} optinet-stopwatch.h ${availability}"
  "model/simulation/link: ns-3"
  "model/simulation/sonet: ${layer}"
  "model/simulation/wdm: ${layer}"
  "model/simulation/mpls: ${layer} optinet-igp.h"
  "model/simulation/traffic: ${layer}"
  "model/simulation/control: ns-3 model/simulation model/network"
  "helper/install: ${simulated} helper/install"
  "helper/measure: ${simulated} helper/install"
  "helper: ${simulated} helper/install helper/measure"
  "helper/report/text: ${report}"
  "helper/report/plots: ${report}"
  "helper/report/maps: ${report} helper/report/plots"
  "helper/report/page: ${report} helper/report/plots helper/report/maps"
  "helper/report: ${report} helper/report optinet-availability.h"
  "helper/experiment: ${experiment}"
  "helper/arrivals: ${simulated} model/arrivals"
  "helper/options: ns-3 ${experiment} helper/arrivals helper/report helper/options"
  "helper/study: ${experiment} helper/report helper/options helper/study"
  "helper/commands: ns-3 model helper"
  "helper/cli: ns-3 model helper"
  "helper/python: ns-3 model helper")

# The subfolders of a solver, in order: each may use those before it, and `uses`.
function(add_stages problem uses)
  foreach(stage IN LISTS ARGN)
    list(APPEND rules "model/solvers/${problem}/${stage}: ${solver} ${uses}")
    string(APPEND uses " model/solvers/${problem}/${stage}")
  endforeach()
  set(rules "${rules}" PARENT_SCOPE)
endfunction()
add_stages(mpls "" problem search bounds protection dimensioning design matrices methods)
add_stages(rwa "optinet-best-of-runs.h optinet-coloring-methods.h"
           problem bounds search design methods)
set(lower "optinet-rwa-methods.h optinet-spectrum.h optinet-mpls-methods.h")
add_stages(grooming "${lower} optinet-grooming-methods.h"
           problem bounds search exchange provisioning methods)

function(find_allowed folder result)
  set(longest "")
  foreach(rule IN LISTS rules)
    string(REGEX MATCH "^([^:]+):(.*)" ignored "${rule}")
    set(owner "${CMAKE_MATCH_1}")
    set(uses "${CMAKE_MATCH_2}")
    if("${folder}/" MATCHES "^${owner}/" AND owner STRGREATER longest)
      set(longest "${owner}")
      separate_arguments(allowed UNIX_COMMAND "${uses}")
    endif()
  endforeach()
  if(NOT longest)
    message(SEND_ERROR "${folder}: this folder has no rule in .tools/check-includes.cmake")
  endif()
  # Any message may name an option, and any folder may use the generic algorithms.
  set(${result} ${allowed} optinet-option-name.h optinet-ranges.h optinet-sorting.h PARENT_SCOPE)
endfunction()

function(check_include file folder allowed header)
  get_filename_component(name "${header}" NAME)
  if(header MATCHES "^(ns3/optinet-|model/|helper/)")
    get_filename_component(home "${header}" DIRECTORY)
    if(home STREQUAL "ns3")
      set(home "${home_of_${name}}")
    elseif(file MATCHES "/optinet-[^/]*\\.h$")
      message(SEND_ERROR "${file}: an installed header may not include the private ${header}")
    endif()
    foreach(use IN LISTS allowed)
      if("${home}/" MATCHES "^${use}/" OR name STREQUAL use)
        return()
      endif()
    endforeach()
    message(SEND_ERROR "${file}: may not use ${name} of ${home}")
  elseif(header MATCHES "^ns3/")
    if(NOT "ns-3" IN_LIST allowed)
      message(SEND_ERROR "${file}: may not use ns-3, as in ${header}")
    endif()
  elseif(header MATCHES
         "^(boost/|CLI/|fmt/|nlohmann/|pugixml|rapidjson/|toml|unicode/|minizip/|freexl)")
    if(file MATCHES "/optinet-[^/]*\\.h$")
      message(SEND_ERROR "${file}: an installed header may not include ${header}")
    endif()
  elseif(header MATCHES "(^|/)\\.\\./"
         OR (header MATCHES "/" AND EXISTS "${ROOT}/${folder}/${header}"))
    message(SEND_ERROR "${file}: ${header} has to be named from the top of the project")
  elseif(file MATCHES "/optinet-[^/]*\\.h$" AND NOT header MATCHES "^optinet-"
         AND EXISTS "${ROOT}/${folder}/${header}")
    message(SEND_ERROR "${file}: an installed header may not include the private ${header}")
  endif()
endfunction()

file(GLOB_RECURSE files RELATIVE "${ROOT}"
     "${ROOT}/model/*.h" "${ROOT}/model/*.cc" "${ROOT}/helper/*.h" "${ROOT}/helper/*.cc")
foreach(file IN LISTS files)
  get_filename_component(name "${file}" NAME)
  if(name MATCHES "^optinet-.*\\.h$" AND DEFINED home_of_${name})
    message(SEND_ERROR "${file}: ${home_of_${name}} has a header of this name too")
  endif()
  get_filename_component(home_of_${name} "${file}" DIRECTORY)
endforeach()
foreach(file IN LISTS files)
  get_filename_component(folder "${file}" DIRECTORY)
  find_allowed("${folder}" allowed)
  file(STRINGS "${ROOT}/${file}" lines REGEX "^ *# *include")
  foreach(line IN LISTS lines)
    string(REGEX REPLACE "^[^\"<]*[\"<]([^\">]+).*" "\\1" header "${line}")
    check_include("${file}" "${folder}" "${allowed}" "${header}")
  endforeach()
endforeach()
