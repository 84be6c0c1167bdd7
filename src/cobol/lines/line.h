#pragma once

#include <cassert>
#include <cstdint>
#include <numeric>
#include <string_view>

#include "cobol/lines/reference_format.h"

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
  [[nodiscard]] bool isRemark() const { return kind == LineKind::Comment || kind == LineKind::Blank; }
  [[nodiscard]] bool hasProgramText() const { return kind == LineKind::Code || kind == LineKind::Continuation; }
  [[nodiscard]] bool isPageEject() const {
    return commentKind == CommentKind::PageEject || commentKind == CommentKind::PageDirective;
  }
};

// The first look at a line: where its areas lie.

/// The offset of the first character that starts after `columns` columns. `widths` is null if bytes are columns.
inline std::size_t offsetAfter(std::string_view line, const std::uint8_t* widths, std::size_t columns) {
  if (widths == nullptr) return std::min(columns, line.size());
  std::size_t at = 0;
  std::size_t seen = 0;
  constexpr std::size_t kStride = 8;
  for (; at + kStride <= line.size(); at += kStride) {
    const std::size_t next = std::accumulate(widths + at, widths + at + kStride, seen);
    if (next >= columns) break;
    seen = next;
  }
  for (; at < line.size() && (seen < columns || widths[at] == 0); ++at) seen += widths[at];
  return at;
}

/// `splitAreas` for any line.
char splitAnyAreas(Line& line, const std::uint8_t* widths, const Layout& layout);

/// Fills in the areas of `line`, and returns its indicator: a space if it has none, `D` for any debugging mark.
inline char splitAreas(Line& line, const std::uint8_t* widths, const Layout& layout) {
  if (widths != nullptr || layout.indicator == Layout::Indicator::Optional || line.size <= layout.sequenceWidth)
      [[unlikely]] {
    return splitAnyAreas(line, widths, layout);
  }
  const bool indicated = layout.indicator == Layout::Indicator::Always;
  line.sequenceSize = static_cast<std::uint8_t>(layout.sequenceWidth);
  line.area = {layout.sequenceWidth + (indicated ? 1 : 0),
               layout.margin == 0 ? line.size : std::min(line.size, layout.margin)};
  line.padding = static_cast<std::uint16_t>(layout.pads ? layout.margin - std::min(line.size, layout.margin) : 0);
  return indicated ? line.data[layout.sequenceWidth] : ' ';
}

}  // namespace cobfree
