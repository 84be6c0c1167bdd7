cmake_minimum_required(VERSION 3.21)
# The manifest keeps the version, and a nightly run redoes all members when it changes. So raise it with every change
# that can alter a result or a message.
project(cobfree VERSION 2.0.0 LANGUAGES CXX
        DESCRIPTION "Converts COBOL from fixed to free reference format, and verifies each member")

option(COBFREE_TESTS "Build the tests and benchmarks" OFF)
option(COBFREE_FUZZERS "Build the libFuzzer targets (needs clang)" OFF)
option(COBFREE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(COBFREE_WERROR "Treat warnings as errors" OFF)
option(COBFREE_LARGE_UNITS "Compile each library as one unit, which halves the work of a first build" OFF)
set(COBFREE_STATIC_LIBRARIES "" CACHE PATH "Link statically, with the libraries that are unpacked here")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# One translation unit for each folder: the per-line helpers inline across files, and the build is several times faster.
set(CMAKE_UNITY_BUILD ON CACHE BOOL "Compile each folder as one unit")
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${COBFREE_WERROR}>:-Werror>)
# A plain char is unsigned on ARM and IBM Z.
add_compile_options(-fsigned-char)
# GCC 12 sees uninitialised strings in the clean-up code of aggregate initialisers, where there are none.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
if(COBFREE_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()
if(COBFREE_FUZZERS)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

include(cmake/libraries.cmake)
add_subdirectory(src)
include(cmake/install.cmake)
if(COBFREE_TESTS OR COBFREE_FUZZERS)
  enable_testing()
  add_subdirectory(tests)
endif()
