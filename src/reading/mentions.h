#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cobfree {

/// The books that a file may name, found without reading it as COBOL. It tells which members are worth reading when a
/// book's callers are sought, so it may say too much, but not too little.
struct Mentions {
  std::vector<std::string> keys = {};      ///< See `bookKey`.
  std::vector<std::string> suffixes = {};  ///< See `bookSuffix`. Both lists ascend.
  bool complete = false;                   ///< If not, only reading the file can tell.
  bool includes = true;                    ///< It may have an INCLUDE.

  [[nodiscard]] bool isEmpty() const { return complete && keys.empty(); }
};

Mentions mentionsIn(std::string_view bytes);

}  // namespace cobfree
