#pragma once

#include <set>
#include <string>
#include <vector>

#include "member/verify/terms.h"

namespace cobfree {

/// What a member says in one place: a logical line with all its parts and pieces, a comment, or a blank line.
struct Row {
  Span lines;             ///< Physical ones. Lines that only set the form lie between rows.
  std::uint64_t key = 0;  ///< Equal only for rows with the same text, whatever their form, indentation and numbering.
  bool conditional = false;  ///< It stands in the `>>IF` that makes debugging lines of its kind.
  bool isCode = false;
};

/// What some rows say besides their terms, however that is spaced and broken into lines.
struct Remarks {
  static constexpr char kEmptyComment = '\4';
  static constexpr char kBlankLine = '\5';

  std::string text;         ///< Comments and blank lines.
  std::uint64_t idSum = 0;  ///< Of hashes, since joining lines moves IDs past each other.
  std::size_t idCount = 0;

  [[nodiscard]] bool hasIdsOf(const Remarks& other) const { return idSum == other.idSum && idCount == other.idCount; }
  /// The text without blank lines and empty comments.
  [[nodiscard]] std::string words() const;
  bool operator==(const Remarks&) const = default;
};

/// What makes two rows the same.
enum class Sameness : std::uint8_t {
  Text,  ///< All that they say.
  Code,  ///< The same but for IDs, the comments on lines of code, and letter case where it does not count.
};

/// One text of a member, as rows. Versions that are compared must be held in one encoding.
class Version {
 public:
  /// Both must outlive it.
  Version(const Source& source, const Settings& settings, Sameness sameness = Sameness::Text);

  [[nodiscard]] const Terms& terms() const { return terms_; }
  [[nodiscard]] const Source& source() const { return terms_.source(); }
  [[nodiscard]] const Settings& settings() const { return terms_.settings(); }
  [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  [[nodiscard]] const Line& firstLine(std::size_t row) const { return source().lines[rows_[row].lines.begin]; }
  [[nodiscard]] Span linesOf(Span rows) const {
    return rows.empty() ? Span() : Span(rows_[rows.begin].lines.begin, rows_[rows.end - 1].lines.end);
  }
  [[nodiscard]] std::span<const AmendmentId> idsOf(Span lines) const;

  [[nodiscard]] Terms::Reader termsOf(Span rows) const { return {terms_, linesOf(rows)}; }
  void addRemarks(Span rows, Remarks& remarks) const;
  [[nodiscard]] bool isSame(const Term& one, const Term& other) const;
  [[nodiscard]] bool hasCode(Span rows) const;
  [[nodiscard]] Sameness sameness() const { return sameness_; }

 private:
  [[nodiscard]] bool isBare(std::size_t index) const;
  [[nodiscard]] std::uint64_t keyOf(const Row& row, std::span<const AmendmentId> ids) const;
  [[nodiscard]] std::uint64_t keyOfCode(const Row& row) const;

  Terms terms_;
  Sameness sameness_;
  std::vector<Row> rows_;
};

/// Some rows of a version.
struct Excerpt {
  const Version* version;
  Span rows;
};

/// Whether the excerpts `parts`, one after another, have the terms of `whole`, by its sameness.
bool haveSameTerms(std::span<const Excerpt> parts, Excerpt whole);
inline bool haveSameTerms(Excerpt one, Excerpt other) { return haveSameTerms({&one, 1}, other); }
Remarks remarksIn(std::span<const Excerpt> parts);
inline Remarks remarksIn(Excerpt excerpt) { return remarksIn({&excerpt, 1}); }
/// The words of each row's comments.
std::set<std::string> commentsIn(Excerpt excerpt);
using IdSet = std::set<std::pair<AmendmentId::Field, std::string_view>>;
/// An ID that stands on each card of a broken line counts once.
IdSet idsIn(Excerpt excerpt);
bool sayTheSame(Excerpt one, Excerpt other);

/// Whether `bytes` have more lines than a member may have.
bool hasTooManyLines(std::string_view bytes);

/// A file that is no COBOL, as a source whose lines are compared as they are. It points into `bytes`, which must not
/// have too many lines.
Source plainSource(std::string_view bytes);

}  // namespace cobfree
