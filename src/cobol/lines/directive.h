#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "cobol/lines/reference_format.h"

namespace cobfree {

/// Whether program text that starts so is a directive: `>>` but not `>>D`, or `$` and a known word.
bool startsDirective(std::string_view text);

/// `>>D` and a space, or alone.
bool startsFloatingDebugging(std::string_view text);

/// The word after `>>` or `$`.
std::string_view directiveName(std::string_view directive);

/// What the directive of that name does to conditional compilation.
enum class Branching : std::uint8_t { None, Opens, Switches, Closes };
Branching branchingOf(std::string_view name);

struct SourceDirective {
  ReferenceFormat format;
  std::string rest;  ///< What a `$SET` sets besides the format, as a directive; empty if nothing.
  std::string fault;
  std::size_t faultOffset = 0;
  bool previous = false;  ///< isCOBOL's PREVIOUS: the format before the last directive holds again.
};

/// Null if `directive`, which has no comment, does not set the reference format.
std::optional<SourceDirective> parseSourceDirective(std::string_view directive);

}  // namespace cobfree
