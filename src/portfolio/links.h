#pragma once

#include <string>
#include <vector>

#include "member/detected_member.h"

namespace cobfree {

/// What one member's words mean to other members.
struct Links {
  enum class Kind : std::uint8_t {
    Other,  ///< No COPY can mean it.
    Empty,
    Book,
    Program,
  };
  struct Copy {
    std::string name;
    std::string library;
    CallerFormat format;               ///< How the book is read there.
    bool included = false;             ///< By a precompiler or a library system.
    bool replacing = false;            ///< With a literal among the operands.
    bool followsOpenSentence = false;  ///< On cards, and no period stands before it.
    bool precedesHeader = false;       ///< On cards, and a section or paragraph in area A follows it.

    auto operator<=>(const Copy&) const = default;  // NOLINT(modernize-use-nullptr)
  };

  Kind kind = Kind::Other;
  std::vector<Copy> copies;
  std::vector<std::string> operands;  ///< The literals of its REPLACE statements and REPLACING phrases, in upper case.
  std::vector<std::string> replaced;  ///< The other words that those replace, likewise.
  bool replaces = false;              ///< It has a REPLACE with a literal, or cannot be read.
  bool debugs = false;                ///< It says WITH DEBUGGING MODE.
  bool embeds = false;                ///< A precompiler or a library system reads it.
  bool restsOnAreas = false;
  bool unreadable = false;        ///< So its reading is no guide to that of its books.
  bool declares = false;          ///< It opens with a SOURCE directive.
  bool opensWithHeader = false;   ///< Of a section or paragraph, in area A.
  bool endsOpen = false;          ///< No period ends its last sentence.
  bool needsOwnForm = false;      ///< It has no directive, and fixed form would misread it.
  bool needsFixedCaller = false;  ///< It has no directive, and free form would misread it.

  bool operator==(const Links&) const = default;
  [[nodiscard]] bool isCobol() const { return kind >= Kind::Empty; }
};

/// Why `copy` would misread a book with these links, in words that follow the book's name; empty if it would not.
std::string_view whyMisread(const Links::Copy& copy, const Links& book);

/// Whether a header in area A has no period before it where `copy` meets a book with these links.
inline bool lacksPeriod(const Links::Copy& copy, const Links& book) {
  return (copy.followsOpenSentence && book.opensWithHeader) || (copy.precedesHeader && book.endsOpen);
}

/// For a COPY of a book, or an INCLUDE.
std::optional<Links::Copy> copyOf(const Source& source, const Statement& statement);

Links linksOf(const DetectedMember& detected);

}  // namespace cobfree
