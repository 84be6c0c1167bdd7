#pragma once

#include <string>
#include <vector>

#include "member/indent/misleading.h"
#include "profile/settings.h"

namespace cobfree {

/// How many sentences there are, and why some of them stay as they are.
struct SentenceCounts {
  std::size_t all = 0;
  std::size_t doubtful = 0;  ///< Their structure is not certain.
  std::size_t tooWide = 0;
  std::size_t misleading = 0;  ///< They mislead, or would if their neighbours alone were moved.

  SentenceCounts& operator+=(const SentenceCounts& other);
};

/// A member's layout, as the rules of docs/formatting.md want it.
struct Tidying {
  std::vector<std::string> lines;  ///< The new text of each line; empty for one that stays.
  std::vector<Span> joined;        ///< Lines of which the first stands for all.
  std::vector<MisleadingPlace> misleading;
  SentenceCounts sentences;

  [[nodiscard]] bool changesNothing() const { return std::ranges::all_of(lines, &std::string::empty); }
};

Tidying tidy(const Source& source, const Settings& settings);

}  // namespace cobfree
