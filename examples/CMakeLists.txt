foreach(example IN ITEMS optinet-mpls-tcp optinet-ring-rules optinet-sonet-rings
                         optinet-stack-protection optinet-until-holds optinet-wdm-grooming)
  add_executable(${example} ${example}.cc)
  target_compile_definitions(${example} PRIVATE NSFNET_DIR="${CMAKE_CURRENT_SOURCE_DIR}/nsfnet")
  target_link_libraries(${example} PRIVATE optinet)
  optinet_link_ns3(${example} PRIVATE applications)
endforeach()
