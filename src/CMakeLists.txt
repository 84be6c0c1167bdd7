# Adds the folders that follow to the library `target`. docs/developers/architecture.md has their order.
function(add_folders target)
  add_library(${target} STATIC)
  target_include_directories(${target} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
  foreach(folder IN LISTS ARGN)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
    target_sources(${target} PRIVATE ${sources})
    string(MAKE_C_IDENTIFIER ${folder} unit)
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${unit})
  endforeach()
  if(NOT COBFREE_LARGE_UNITS)
    set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  endif()
endfunction()

# Compiles the files that match `pattern` into `target`, as the array embedded::`name` in `header`.
function(embed target header name pattern)
  file(GLOB files CONFIGURE_DEPENDS ${pattern})
  string(REPLACE ";" "|" joined "${files}")
  add_custom_command(
    OUTPUT ${header}
    COMMAND ${CMAKE_COMMAND} -DNAME=${name} -DOUTPUT=${header} "-DFILES=${joined}" -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
    DEPENDS ${files} ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
    VERBATIM)
  target_sources(${target} PRIVATE ${header})
endfunction()

# These see every line. The others are built with -O2, which is as fast there and compiles sooner.
add_folders(cobfree_members base/diagnostics base/text cobol/grammar cobol/lexer cobol/lines cobol/syntax profile
            member/detect member/rewrite member/indent member/verify member)
target_link_libraries(cobfree_members PUBLIC fmt::fmt ICU::uc PkgConfig::RE2 PkgConfig::XXHASH PkgConfig::YAML)
target_compile_options(cobfree_members PRIVATE $<$<CONFIG:Release>:-O3>
                       $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=200>)
target_compile_definitions(cobfree_members PRIVATE COBFREE_VERSION="${PROJECT_VERSION}")
embed(cobfree_members embedded_rules.h kRules ${PROJECT_SOURCE_DIR}/rules/*.yaml)
embed(cobfree_members embedded_grammar.h kGrammar cobol/grammar/cobol.*)

# A nightly run redoes its members, and drops its caches, when the program's sources have changed. The one file that has
# their hash is a unit of its own, since every change rebuilds it.
file(GLOB_RECURSE all_sources CONFIGURE_DEPENDS * ${PROJECT_SOURCE_DIR}/rules/*)
add_custom_command(
  OUTPUT source_hash.h
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=source_hash.h "-DFOLDERS=${CMAKE_CURRENT_SOURCE_DIR}|${PROJECT_SOURCE_DIR}/rules"
          -P ${PROJECT_SOURCE_DIR}/cmake/hash_sources.cmake
  DEPENDS ${all_sources} ${PROJECT_SOURCE_DIR}/cmake/hash_sources.cmake
  VERBATIM)
target_sources(cobfree_members PRIVATE source_hash.h)
set_source_files_properties(member/version.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# <windows.h> defines many common words as macros, so what includes it never shares a unit with the rest.
if(WIN32)
  add_folders(cobfree_system base/system base/system/windows)
  target_link_libraries(cobfree_system PUBLIC cobfree_members Threads::Threads PRIVATE bcrypt)
else()
  add_folders(cobfree_system base/system base/system/posix)
  target_link_libraries(cobfree_system PUBLIC cobfree_members Threads::Threads PRIVATE Boost::filesystem OpenSSL::Crypto)
endif()

add_folders(cobfree_runs compare portfolio portfolio/compiler output sync report report/review report/scan cli)
target_link_libraries(cobfree_runs PUBLIC cobfree_system Boost::program_options nlohmann_json::nlohmann_json)
embed(cobfree_runs embedded_assets.h kAssets report/assets/*)

include(CheckCXXSymbolExists)
set(CMAKE_REQUIRED_LIBRARIES PkgConfig::XXHASH)
check_cxx_symbol_exists(XXH3_128bits_dispatch xxh_x86dispatch.h HAVE_XXHASH_DISPATCH)
target_compile_definitions(cobfree_members PRIVATE $<$<BOOL:${HAVE_XXHASH_DISPATCH}>:COBFREE_XXHASH_DISPATCH>)

add_executable(cobfree cli/main.cpp)
target_link_libraries(cobfree PRIVATE cobfree_runs)

file(GLOB sources CONFIGURE_DEPENDS cli/manual/*.cpp)
add_executable(cobfree-manual ${sources})
target_link_libraries(cobfree-manual PRIVATE cobfree_runs)
