#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "cobol/lines/source_lines.h"

// Statements of the host's compiler and library systems that stand among the COBOL.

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

/// Rules out nearly every line by its first two characters.
inline bool mayBeListingStatement(std::string_view code) {
  if (code.size() < 4) return false;
  const int second = code[1] | 0x20;
  return second == 'j' || second == 'k' || code[0] == '*' || (second == 'i' && (code[0] | 0x20) == 't');
}

/// Whether program text is EJECT, SKIP1-3, TITLE, *CBL or *CONTROL, and nothing else.
bool isListingStatement(std::string_view code);

/// The offset at which an option card, or a header card of a library, starts in `line`, if it is one. It may start in
/// column 1.
std::optional<std::size_t> findOptionCard(std::string_view line);

/// What IEBPTPCH, VSE's librarian, Librarian and Panvalet put before or after a member.
bool isHeaderCard(std::string_view card);

/// Whether the precompiler of IDMS takes a comment line with this text for an option.
bool isIdmsOption(std::string_view comment);

/// The member that a BASIS statement in `line` names, if it is one.
std::optional<std::string_view> findBasis(std::string_view line);

/// `-INC` in column 1, or `++INCLUDE` in column 8.
bool isLibraryInclude(std::string_view line);

/// The member that such a statement names.
std::string_view includedName(std::string_view statement);

/// Rules out nearly every line as a library statement, a NonStop directive or a conditional line.
inline bool mayBeHostLine(std::string_view line) {
  return !line.empty() && (line[0] == '-' || line[0] == '?' || line[0] == '\\' || line[0] == '#' ||
                           (line.size() > 7 && (line[7] == '+' || line[6] == '?')));
}

/// The offset of the question mark, if `line` holds directives of the NonStop compiler.
std::optional<std::size_t> findNonStopLine(std::string_view line, const Layout& layout);
/// The directive of such a line that changes what is compiled; empty if there is none.
std::string_view nonStopSwitchIn(std::string_view directives, bool beforeProgram);

/// OpenVMS's `\A` to `\Z`, but for `\D`, which is a debugging line.
bool isConditionalLine(std::string_view line, const Layout& layout);

/// What a line with `$` in the indicator area is. Micro Focus has directives there, and HP and Unisys have options, but
/// also cards such as `$INCLUDE` and `$SET OMIT`, which change what is compiled.
enum class DollarCard : std::uint8_t { Directive, Option, Unknown };
DollarCard dollarCardOf(std::string_view text);

/// Ingres's EQUEL marks the lines of its precompiler with `##`. Before plain COBOL in its area, that is a tag.
bool isEquelLine(std::string_view line);

/// Whether `code` may go on with the options of a PROCESS card, which on IBM i run on to a period.
bool continuesOptions(std::string_view code);

/// Whether a line of the kind `CommentKind::Listing` is a card for the compiler or the library.
bool isHostCard(const Line& line);
/// The same, or a conversion made a marked comment of such a card.
bool isOrWasHostCard(const Line& line);

/// Whether `word` is a token of the program text `code`.
bool hasWord(std::string_view code, std::string_view word);

}  // namespace cobfree
