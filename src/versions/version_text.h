#pragma once

#include <functional>
#include <span>

#include "member/formatting.h"
#include "member/intake.h"
#include "versions/version.h"

namespace cobfree {

/// The bytes of one version of a member, read. They, the member and its neighbours must outlive it.
class VersionText {
 public:
  /// `decision` is the one that was made of it before, or null.
  VersionText(std::string_view bytes, const Member& member, Neighbours& neighbours, const Decision* decision = nullptr);
  /// For a member that has been taken in already.
  VersionText(std::string_view bytes, const Member& member, Neighbours& neighbours, DetectedMember detected)
      : bytes_(bytes), member_(&member), neighbours_(&neighbours), detected_(std::move(detected)) {}

  [[nodiscard]] std::string_view bytes() const { return bytes_; }
  [[nodiscard]] const Member& member() const { return *member_; }
  [[nodiscard]] Neighbours& neighbours() const { return *neighbours_; }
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
  Neighbours* neighbours_;
  DetectedMember detected_;
};

/// A profile's `source` keys describe the host's members, and not what a conversion made of them.
Settings withoutSourceKeys(Settings settings);

/// Whether `source` is in free form, or says so first.
bool isFreeForm(const Source& source);

/// Formats `text`, if it has a source, and reads the result as a later run would.
Formatting formatVersion(const VersionText& text);

/// Holds two texts in one encoding, for comparing them.
void holdAlike(VersionText& one, VersionText& other);

/// The same, and both forget the commonest date of an IBM i member. Only its first line has that as an ID, so the ID
/// moves with an edit of that line, and is no edit itself.
void holdForComparing(VersionText& one, VersionText& other);

/// Whether two versions of `member` say the same. Files that cannot be read as COBOL must have the same bytes.
bool sayTheSame(VersionText one, VersionText other);

}  // namespace cobfree
