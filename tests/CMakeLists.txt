add_library(test_invariants STATIC support/both_ways.cpp support/invariants.cpp)
target_include_directories(test_invariants PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_invariants PUBLIC cobfree_members)

# Without libFuzzer the targets are still compiled, so that they are checked like all other code.
add_custom_target(fuzzers)
foreach(name decode read syntax convert merge format)
  if(COBFREE_FUZZERS)
    add_executable(fuzz-${name} fuzz/fuzz_${name}.cpp)
    target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz-${name} OBJECT fuzz/fuzz_${name}.cpp)
  endif()
  set_target_properties(fuzz-${name} PROPERTIES UNITY_BUILD OFF)
  target_link_libraries(fuzz-${name} PRIVATE test_invariants cobfree_runs)
  add_dependencies(fuzzers fuzz-${name})
endforeach()
if(NOT COBFREE_TESTS)
  return()
endif()

find_package(benchmark REQUIRED)
find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(cobfree-tests ${sources} support/examples.cpp support/main.cpp support/scratch.cpp)
if(NOT COBFREE_LARGE_UNITS)
  set_target_properties(cobfree-tests PROPERTIES UNITY_BUILD_BATCH_SIZE 10)
endif()
target_compile_options(cobfree-tests PRIVATE -O0)
target_link_libraries(cobfree-tests PRIVATE test_invariants cobfree_runs GTest::gmock rapidcheck)
include(GoogleTest)
gtest_discover_tests(cobfree-tests DISCOVERY_MODE PRE_TEST)

# The scans choose their vectors at run time, so the tests that read text run again on a processor that has no AVX2.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64 AND NOT COBFREE_SANITIZE)
  add_test(NAME without-avx2 COMMAND qemu-x86_64-static -cpu qemu64 $<TARGET_FILE:cobfree-tests> --gtest_brief=1
           --gtest_filter=PlainLines.*:Utf8*:Columns.*:Encoding.*:Storage.*:Reader.*:Logical.*:Margins.*:Continuation.*)
endif()

add_executable(cobfree-structure tools/structure.cpp)
target_link_libraries(cobfree-structure PRIVATE test_invariants)

add_executable(cobfree-benchmarks bench/stages.cpp)
target_link_libraries(cobfree-benchmarks PRIVATE test_invariants benchmark::benchmark_main)

add_test(NAME review-model COMMAND node ${CMAKE_CURRENT_SOURCE_DIR}/report/review_model.test.js)

# The end-to-end tests use the system's Python, for which the distribution's packages are installed.
find_program(SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB suites CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/cli cli/test_*.py)
foreach(suite IN LISTS suites)
  add_test(NAME cli/${suite} COMMAND ${SYSTEM_PYTHON} -B -m unittest ${suite} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  set_tests_properties(cli/${suite} PROPERTIES ENVIRONMENT COBFREE=$<TARGET_FILE:cobfree> TIMEOUT 600)
endforeach()
