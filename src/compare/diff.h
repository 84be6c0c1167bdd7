#pragma once

#include <string>

#include "compare/version.h"
#include "member/rewrite/free_writer.h"

namespace cobfree {

/// Spells the rows of a version in free form and UTF-8, for people to read. No line is too long for it.
class FreeText {
 public:
  explicit FreeText(const Version& version);

  /// Appends the rows `span` with `sign` before each line. Returns the number of lines.
  std::size_t spell(Span span, std::string_view sign, std::string& text);

 private:
  void write(const Row& row);

  const Version& version_;
  Settings settings_;
  Output output_;
  FreeWriter writer_;
};

/// The hunks of a unified diff, spelled in free form, with each side's own line numbers; empty if both say the same.
std::string hunksOf(const Version& from, const Version& to);

}  // namespace cobfree
