#pragma once

#include <optional>

#include "text/stored_lines.h"
#include "versions/version_text.h"

namespace cobfree {

/// A version with its bytes, as one of the texts that another is made of. It stays in its place.
class Side {
 public:
  /// `text` must outlive it. One that has no source is compared line by line.
  explicit Side(const VersionText& text);
  Side(const Side&) = delete;
  Side& operator=(const Side&) = delete;
  ~Side() = default;

  [[nodiscard]] const VersionText& text() const { return text_; }
  [[nodiscard]] bool isPlain() const { return plain_.has_value(); }
  [[nodiscard]] const Version& version() const { return version_; }
  /// The same rows, by their code.
  [[nodiscard]] const Version& code() const {
    return code_ ? *code_ : code_.emplace(source(), version_.settings(), Sameness::Code);
  }
  [[nodiscard]] Excerpt whole() const { return {&version_, {0, version_.size()}}; }
  [[nodiscard]] const Source& source() const { return version_.source(); }
  [[nodiscard]] const StoredLines& stored() const;
  /// The format that holds where line `index` starts, or for the number of lines, at the end.
  [[nodiscard]] ReferenceFormat formatAt(std::size_t index) const;
  /// The first line of `row`; after the last row, the number of lines.
  [[nodiscard]] std::size_t lineOf(std::size_t row) const {
    return row < version_.size() ? version_.rows()[row].lines.begin : source().lines.size();
  }
  /// The line after the row before `row`.
  [[nodiscard]] std::size_t gapBefore(std::size_t row) const {
    return row == 0 ? 0 : version_.rows()[row - 1].lines.end;
  }

 private:
  const VersionText& text_;
  std::optional<Source> plain_;
  Version version_;
  mutable std::optional<Version> code_;
  mutable std::optional<StoredLines> stored_;
};

/// An error if line `index` is a card that was pasted into free form.
std::optional<Diagnostic> checkForRawCard(const Source& source, std::size_t index);

/// An error for the first line among the edited `rows` of `side` that is a card pasted into free form.
std::optional<Diagnostic> findRawCard(const Side& side, Span rows);

}  // namespace cobfree
