#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "cobol/lexer/token.h"
#include "cobol/lines/source_lines.h"

namespace cobfree {

/// A statement that is carried out before the compiler proper sees the text.
struct Statement {
  enum class Kind : std::uint8_t { Copy, Replace, Exec };

  Kind kind = Kind::Copy;
  std::size_t firstLine = 0;
  std::size_t lastLine = 0;  ///< Physical, so the last continuation line if there is one.
  std::size_t offset = 0;    ///< Of its first word, in the logical line that `firstLine` starts.
  Position end = {};         ///< After its last word.
  bool wellFormed = true;
  std::string name = {};                   ///< The copybook, if it names one, or the language of an EXEC block.
  std::string library = {};                ///< After OF or IN.
  std::string include = {};                ///< The member of an EXEC SQL INCLUDE.
  std::vector<std::string> literals = {};  ///< The values of the literals among its operands, in upper case.
  std::vector<std::string> replaced = {};  ///< The first word of each operand before BY, in upper case.

  [[nodiscard]] bool copiesBook() const { return kind == Kind::Copy && !name.empty(); }
};

struct Unit {
  std::string kind;  ///< program, function, class, interface or method.
  std::string name;
  std::string externalName;
  bool prototype = false;
  std::size_t line = 0;
};

/// Text that only a precompiler or a library system takes.
struct PrecompiledText {
  std::string words;  ///< Those that it starts with: `EXEC SQL`, `COPY IDMS`. None for a library's.
  std::size_t line = 0;
  std::size_t offset = 0;
};

/// The top layer of a member's structure: what the parser must know before it starts, and all that a plain conversion
/// needs. It comes from the tokens of the lines that the reader found notable.
struct Outline {
  std::vector<Statement> statements;  ///< In order, not overlapping but for shared lines.
  std::vector<Unit> units;
  std::vector<std::size_t> debuggingModeLines;
  std::optional<PrecompiledText> precompiled;  ///< The first.

  /// The COPY or REPLACE statement that starts before line `index` and has not ended before it; else null.
  [[nodiscard]] const Statement* manipulationAround(std::size_t index) const;
  /// Whether a precompiler or a library system reads the member.
  [[nodiscard]] bool embeds() const { return precompiled.has_value(); }
  /// Whether line `index` holds a part of a COPY or REPLACE statement.
  [[nodiscard]] bool manipulates(std::size_t index) const;
  /// The line of the last WITH DEBUGGING MODE up to line `index`; npos if there is none.
  [[nodiscard]] std::size_t debuggingModeBefore(std::size_t index) const;
};

Outline outlineOf(const SourceLines& source);

/// The key under which a COPY finds its members: the file name in upper case, without folders and suffix.
std::string bookKey(std::string_view nameOrPath);

/// Whether a COPY of `name` may mean the member at `path`, which has its key: it spells no suffix, or the member's.
bool fitsSuffix(std::string_view name, std::string_view path);

/// The rest of that file name, from its period on, in upper case.
std::string bookSuffix(std::string_view nameOrPath);

}  // namespace cobfree
