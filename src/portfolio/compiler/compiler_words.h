#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cobfree {

/// The next few words of each side, from the first in which they differ.
struct WordsDifference {
  std::vector<std::string> before, after;
  std::string file;  ///< Where the original has the first of them, as the compiler names it.
  std::uint32_t line = 0;

  [[nodiscard]] std::string text() const;
};

/// Where two outputs of a compiler's preprocessor first have different words. A literal in pieces counts as one. This
/// shares no code with cobfree's reader, whose faults it is there to find.
std::optional<WordsDifference> differenceInWords(std::string_view original, std::string_view converted);

}  // namespace cobfree
