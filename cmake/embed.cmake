# Script mode: writes OUTPUT, a header with the array embedded::NAME of (file name, content) for the FILES.
string(REPLACE "|" ";" FILES "${FILES}")
set(entries "")
foreach(path IN LISTS FILES)
  cmake_path(GET path FILENAME name)
  file(READ "${path}" content)
  string(APPEND entries "    File{\"${name}\", R\"embedded(${content})embedded\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "#pragma once

#include <array>
#include <string_view>
#include <utility>

namespace cobfree::embedded {
using File = std::pair<std::string_view, std::string_view>;
inline constexpr std::array ${NAME}{
${entries}};
}  // namespace cobfree::embedded
")
