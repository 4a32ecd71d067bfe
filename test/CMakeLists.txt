find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB benchmark_sources CONFIGURE_DEPENDS benchmarks/*.cc)
add_executable(optinet-bench ${benchmark_sources})
target_compile_definitions(optinet-bench PRIVATE OPTINET_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(optinet-bench PRIVATE optinet fmt::fmt)
optinet_link_ns3(optinet-bench PRIVATE point-to-point flow-monitor)
