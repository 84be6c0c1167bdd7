#pragma once

#include <functional>

#include "member/detect/pins.h"
#include "member/detect/recognition.h"
#include "member/detect/trial.h"

namespace cobfree {

/// What the members that copy one say of it.
struct Callers {
  std::vector<CallerFormat> formats = {};  ///< Empty if there are none, or if all are read in the usual way.
  /// Whether there are any. It is asked only where that matters.
  std::function<bool()> exist = [] { return false; };
};

/// What came of choosing a member's reading.
struct ReadingOutcome {
  Diagnostics diagnostics;
  std::vector<Assumption> assumptions;
  std::vector<Assumption> questions;  ///< The open ones, for which it is refused. Each has two of its answers.
  std::vector<Pin> pins;  ///< The keys in which the reading is not the usual one, or that would end a refusal.
  std::string reason;     ///< Why it is not.
  Resemblance resemblance = Resemblance::None;
  MarginVerdicts margins;
  Diagnostics dialect;  ///< A warning for each place that the note `dialect` sums up, and each missing period.
};

/// A member, read.
struct Choice : ReadingOutcome {
  std::optional<Source> source;  ///< Null if the bytes cannot be decoded; incomplete if `diagnostics` has an error.
};

/// Chooses the reading of a member, whose bytes were decoded to `text`, by the rules of docs/reading.md. `decoding` is
/// what was said then.
Choice chooseReading(const Subject& subject, Text text, const Diagnostics& decoding = {}, const Callers& callers = {});

/// The same, with the decoding.
Choice readMember(std::string_view bytes, const Settings& settings, std::string_view path = {});

}  // namespace cobfree
