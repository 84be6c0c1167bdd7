#pragma once

#include <functional>

#include "reading/pins.h"
#include "reading/trial.h"

namespace cobfree {

/// How the members that copy a book read it. It is asked only where the book's own text leaves a doubt.
using AskCallers = std::function<std::vector<Habit>()>;

/// A member, read.
struct Choice {
  std::optional<Source> source;  ///< Null if the bytes cannot be decoded; incomplete if `diagnostics` has an error.
  Diagnostics diagnostics;
  std::vector<std::string> pins;  ///< The keys in which the reading is not the usual one, or that would end a doubt.
  std::string reason;             ///< Why it is not.
  bool inherited = false;         ///< The callers decided.
};

/// Chooses the reading of `bytes`, which were decoded to `text`, by the rules of docs/reading.md.
Choice chooseReading(std::string_view bytes, Text text, const Settings& settings, const AskCallers& callers = {},
                     Margins margins = Margins::Judged);

/// The same, with the decoding.
Choice readMember(std::string_view bytes, const Settings& settings);

}  // namespace cobfree
