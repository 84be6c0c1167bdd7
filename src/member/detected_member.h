#pragma once

#include <optional>

#include "member/member.h"

namespace cobfree {

/// What a file was found to be.
struct Identity {
  Language language = Language::Text;
  bool isCobol = false;
  bool passedOver = false;  ///< It is skipped, but may well be the COBOL that a COPY of its name gets.
};

/// A member's bytes, recognised and read.
struct DetectedMember : Choice, Identity {};

class Decision;

/// Decides by profile, suffix and content whether `bytes` are COBOL, and reads them if so. The result may point into
/// `bytes`. It asks `neighbours` only what the member's own text leaves open.
/// `decision` is the one that was made of them before, or null.
DetectedMember detectMember(std::string_view bytes, const Member& member, const Neighbours& neighbours,
                            const Decision* decision = nullptr);

/// All of a detected member but its text. A run reads each member for its links and again to convert it, and decides
/// once.
class Decision {
 public:
  using Asked = std::pair<Neighbours::Question, std::string>;

  /// `asked` are the questions that `detected` put to its neighbours.
  Decision(std::string_view bytes, const DetectedMember& detected, std::vector<Asked> asked);

  /// The same as `detectMember`, if `neighbours` answer as they did, or now know of a replaced word.
  [[nodiscard]] DetectedMember detectAgain(std::string_view bytes, const Member& member,
                                           const Neighbours& neighbours) const;

 private:
  Digest digest_;
  ReadingOutcome outcome_;
  Identity identity_;
  std::optional<Reading> reading_;
  std::optional<PrecompiledText> precompiled_;
  std::vector<Asked> asked_;
};

/// Whether a file of which only the `start` is known would be taken for COBOL.
bool startsAsCobol(std::string_view start, const Member& member);

ColumnUses columnUsesOf(const DetectedMember& detected);
ShownReading shownReadingOf(const DetectedMember& detected);

}  // namespace cobfree
