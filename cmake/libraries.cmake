# The libraries that cobfree uses: the machine's own, or the static ones that scripts/release has unpacked.
find_package(Threads REQUIRED)

if(NOT COBFREE_STATIC_LIBRARIES)
  find_package(Boost 1.74 REQUIRED COMPONENTS filesystem program_options)
  find_package(fmt REQUIRED)
  find_package(ICU REQUIRED COMPONENTS uc)
  find_package(nlohmann_json REQUIRED)
  find_package(OpenSSL REQUIRED COMPONENTS Crypto)
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(RE2 REQUIRED IMPORTED_TARGET re2)
  pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash)
  pkg_check_modules(YAML REQUIRED IMPORTED_TARGET yaml-cpp)
  return()
endif()

# Defines `target` as the archives that the further arguments name.
function(static_library target)
  list(TRANSFORM ARGN REPLACE ".+" "${COBFREE_STATIC_LIBRARIES}/usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/lib\\0.a")
  add_library(${target} INTERFACE IMPORTED)
  target_link_libraries(${target} INTERFACE ${ARGN})
endfunction()

include_directories(SYSTEM ${COBFREE_STATIC_LIBRARIES}/usr/include
                    ${COBFREE_STATIC_LIBRARIES}/usr/include/${CMAKE_LIBRARY_ARCHITECTURE})
static_library(Boost::filesystem boost_filesystem)
static_library(Boost::program_options boost_program_options)
static_library(ICU::uc icuuc icudata)
static_library(OpenSSL::Crypto crypto)
static_library(PkgConfig::RE2 re2)
static_library(PkgConfig::YAML yaml-cpp)
static_library(PkgConfig::XXHASH xxhash)
static_library(fmt::fmt)
static_library(nlohmann_json::nlohmann_json)
# Debian has no archive of fmt.
add_compile_definitions(FMT_HEADER_ONLY)
add_compile_options(-ffile-prefix-map=${PROJECT_SOURCE_DIR}=. -ffunction-sections -fdata-sections)
add_link_options(-static -s -Wl,--gc-sections)
