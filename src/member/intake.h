#pragma once

#include <optional>

#include "member/member.h"
#include "reading/language.h"
#include "rewrite/rewrite.h"

namespace cobfree {

/// A member's bytes, recognised and read.
struct Intake {
  Language language = Language::Unknown;
  bool isCobol = false;
  std::optional<Source> source;  ///< Incomplete if `diagnostics` has an error.
  Diagnostics diagnostics;
};

/// Decides by profile, suffix and content whether `bytes` are COBOL, and reads them if so. The result may point into
/// `bytes`. Only a text that could be a copybook but shows no COBOL makes it ask `neighbours`.
Intake takeIn(std::string_view bytes, const Member& member, Neighbours& neighbours);

Links linksOf(const Intake& intake);

/// The neighbours of a member that stands alone: no book is known, and the member itself is wanted.
class NoNeighbours : public Neighbours {
 public:
  bool ask(Question question, std::string_view /*book*/) override {
    return question == Question::BookMayReplace || question == Question::Copied;
  }
};

}  // namespace cobfree
