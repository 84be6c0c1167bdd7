#pragma once

#include <boost/core/noncopyable.hpp>
#include <functional>
#include <optional>
#include <span>

#include "compare/version.h"
#include "member/conversion.h"

namespace cobfree {

/// The bytes of one version of a member, read. They, the member and its neighbours must outlive it.
class VersionText {
 public:
  /// `decision` is the one that was made of it before, or null.
  VersionText(std::string_view bytes, const Member& member, const Neighbours& neighbours = kNoNeighbours,
              const Decision* decision = nullptr);
  /// For a member that has been taken in already.
  VersionText(std::string_view bytes, const Member& member, const Neighbours& neighbours, DetectedMember detected)
      : bytes_(bytes), member_(&member), neighbours_(&neighbours), detected_(std::move(detected)) {}

  [[nodiscard]] std::string_view bytes() const { return bytes_; }
  [[nodiscard]] const Member& member() const { return *member_; }
  [[nodiscard]] const Neighbours& neighbours() const { return *neighbours_; }
  [[nodiscard]] const DetectedMember& detected() const { return detected_; }
  [[nodiscard]] DetectedMember release() && { return std::move(detected_); }
  /// Null if it is no COBOL, or has an error.
  [[nodiscard]] const Source* source() const {
    return detected_.source && !detected_.diagnostics.failed() ? &*detected_.source : nullptr;
  }

  /// Holds the text in the encoding of `lead`. A guess at its own encoding yields to what is known of that.
  /// False, with the text as it was, if that encoding lacks one of its characters.
  bool follow(const VersionText& lead);
  /// Holds the text in `encoding`, with the same proviso.
  bool holdIn(const Encoding& encoding) { return readWith(*member_->settings, nullptr, encoding); }
  /// Forgets the amendment IDs that `isDropped` picks.
  void dropIds(const std::function<bool(const AmendmentId&)>& isDropped) {
    if (detected_.source) std::erase_if(detected_.source->ids, isDropped);
  }

 private:
  bool readWith(Settings settings, const Encoding* stored, const Encoding& held);
  [[nodiscard]] DetectedMember detectWith(const Settings& settings) const;

  std::string_view bytes_;
  const Member* member_;
  const Neighbours* neighbours_;
  DetectedMember detected_;
};

/// A profile's `source` keys describe the host's members, and not what a conversion made of them.
Settings withoutSourceKeys(Settings settings);

/// Whether `source` is in free form, or says so first.
bool isFreeForm(const Source& source);

enum class Shape : std::uint8_t { Cards, Dual, Free };
Shape shapeOf(const VersionText& text);

/// Formats `text`, if it has a source, and reads the result as a later run would.
Formatting formatVersion(const VersionText& text);

/// Holds two texts in one encoding, for comparing them.
void holdAlike(VersionText& one, VersionText& other);

/// The same, and both forget the commonest date of an IBM i member. Only its first line has that as an ID, so the ID
/// moves with an edit of that line, and is no edit itself.
void holdForComparing(VersionText& one, VersionText& other);

/// Whether two versions of `member` say the same. Files that cannot be read as COBOL must have the same bytes.
bool sayTheSame(VersionText one, VersionText other);

/// A version with its bytes, as one of the texts that another is made of. It stays in its place.
class Side : boost::noncopyable {
 public:
  /// `text` must outlive it. One that has no source is compared line by line.
  explicit Side(const VersionText& text);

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

/// An error for the first line among the edited `rows` of `side` that is a card pasted into free form.
std::optional<Diagnostic> findRawCard(const Side& side, Span rows);

}  // namespace cobfree
