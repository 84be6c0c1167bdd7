#pragma once

#include <boost/core/noncopyable.hpp>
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

/// Two texts of a member, and which lines of the first became which of the second.
struct TextChange {
  std::array<std::string_view, 2> bytes = {};
  std::array<const Source*, 2> sources = {};  ///< The second is null if nothing changes, and both if it is no text.
  std::span<const Edit> edits = {};
  bool isPatchable = false;  ///< The bytes are lines of text. Otherwise a diff is of the decoded texts.
  bool isNew = false;        ///< There was no such file.
};

/// A file of any kind as lines of UTF-8. One that is no text is a line that stands for its bytes.
std::string shownText(std::string_view bytes, const TextOptions& options);

/// Some lines in UTF-8.
std::string shownLines(const Source& source, Span lines);

/// Two files of any kind, compared line by line. It stays in its place.
class FileDiff : boost::noncopyable {
 public:
  /// `before` is null for a file that is new.
  FileDiff(std::optional<std::string_view> before, std::string_view after, const TextOptions& options);

  [[nodiscard]] const TextChange& change() const { return change_; }
  [[nodiscard]] std::string hunks() const { return hunksOf(versions_[0], versions_[1]); }

 private:
  std::array<std::string, 2> bytes_;
  std::array<std::string, 2> texts_;
  std::array<Source, 2> sources_;
  Settings settings_;
  std::array<Version, 2> versions_;
  std::vector<Edit> edits_;
  TextChange change_;
};

}  // namespace cobfree
