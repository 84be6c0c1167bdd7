#pragma once

#include <cassert>
#include <cstdint>
#include <string_view>

#include "format/reference_format.h"

namespace cobfree {

enum class LineKind : std::uint8_t {
  Blank,
  Comment,
  Code,          ///< Starts a logical line.
  Continuation,  ///< Its text is part of an earlier line's logical line.
  Directive,
  SourceDirective,
  LibraryInclude,  ///< Librarian or Panvalet.
};

enum class CommentKind : std::uint8_t {
  Plain,
  PageEject,
  PageDirective,
  Entry,
  Listing,       ///< A listing statement or an option card, as the compiler would see it.
  WasListing,    ///< One that an earlier conversion made a comment.
  WasDebugging,  ///< Likewise, a debugging line.
};

/// Offsets into a line.
struct Span {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  Span() = default;
  Span(std::size_t first, std::size_t last)
      : begin(static_cast<std::uint32_t>(first)), end(static_cast<std::uint32_t>(last)) {
    assert(first <= last);
  }
  [[nodiscard]] bool empty() const { return begin == end; }
  [[nodiscard]] std::size_t size() const { return end - begin; }
};

/// One physical line without its prefix, classified.
struct Line {
  const char* data = nullptr;
  std::uint32_t size = 0;
  /// From 1, its entry among the source's joined lines; 0 if its logical line is `code`.
  std::uint32_t joined = 0;
  Span area;                       ///< The program text area, up to the margin.
  Span code;                       ///< The program text, without comment, `>>D` and outer spaces.
  Span comment;                    ///< Without its indicator, marks and trailing spaces.
  std::uint16_t padding : 14 = 0;  ///< The columns by which the line stops short of the margin.
  bool inBranch : 1 = false;       ///< It is free form inside >>IF or its like, which may be off and hold any text.
  bool scanned : 1 = false;        ///< It may hold a literal.
  std::uint8_t sequenceSize = 0;
  LineKind kind = LineKind::Blank;
  CommentKind commentKind : 3 = CommentKind::Plain;
  std::uint8_t prefixSize : 4 = 0;  ///< The bytes before `data` that the reading's prefix takes.
  bool patched : 1 = false;         ///< `data` is a copy, in which odd spaces have become blanks.
  ReferenceFormat format;
  bool hasComment : 1 = false;
  bool floatingComment : 1 = false;  ///< The comment follows `*>`.
  bool overflows : 1 = false;        ///< The comment is, or runs into, text outside the margins.
  bool debugging : 1 = false;
  bool floatingDebugging : 1 = false;
  bool floatingContinuation : 1 = false;
  bool embedded : 1 = false;  ///< Part of it lies in an EXEC block.
  bool notable : 1 = false;   ///< It has a word that the outline needs, or is continued.

  [[nodiscard]] std::string_view raw() const { return {data, size}; }
  [[nodiscard]] std::string_view prefix() const { return {data - prefixSize, prefixSize}; }
  [[nodiscard]] std::string_view slice(Span span) const {
    assert(span.end <= size);
    return {data + span.begin, span.size()};
  }
  [[nodiscard]] std::string_view codeText() const { return slice(code); }
  [[nodiscard]] std::string_view commentText() const { return slice(comment); }
  [[nodiscard]] std::string_view sequenceArea() const { return {data, sequenceSize}; }
  [[nodiscard]] std::string_view pastMargin() const { return slice({area.end, size}); }
  [[nodiscard]] std::size_t indent() const { return code.begin - area.begin; }
  [[nodiscard]] bool hasProgramText() const { return kind == LineKind::Code || kind == LineKind::Continuation; }
  [[nodiscard]] bool isPageEject() const {
    return commentKind == CommentKind::PageEject || commentKind == CommentKind::PageDirective;
  }
};

}  // namespace cobfree
