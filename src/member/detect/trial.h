#pragma once

#include <functional>
#include <optional>

#include "member/detect/margins.h"
#include "profile/settings.h"

namespace cobfree {

/// A member to be read.
struct Subject {
  std::string_view bytes;
  const Settings& settings;
  std::string_view path = {};
  bool isResult = false;  ///< Of a conversion, so that its margins hold IDs only.
  /// Whether another member replaces a word of it, or a part of that. The word is in upper case.
  std::function<bool(std::string_view)> isReplaced = {};
  bool keepsBytes = false;  ///< Its text stays in its encoding, so the code page cannot change it.
};

/// A reading to be tried.
struct Candidate {
  Reading reading;
  bool formIsGiven = false;  ///< By the profile or a directive.
};

/// A member under one reading, and what is wrong with it then.
struct Trial : Candidate {
  std::optional<Source> source = {};  ///< Null if the bytes cannot be decoded; incomplete after an error of the reader.
  ParseResult parsed = {};            ///< Its syntax errors are the places that count.
  std::vector<SyntaxError> dialect = {};  ///< The places that no layout could have caused.
  Outside outside = {};
  Diagnostics faults = {};               ///< Breaches of the format. Each rules the reading out.
  Diagnostics remarks = {};              ///< What the reader has to say if this reading is taken.
  Columns otherColumns = Columns::Auto;  ///< The count that fits as well, if that is among the faults.

  bool isUsual = false;      ///< It is the one that was tried first.
  bool isInherited = false;  ///< A caller of the member is read so.

  [[nodiscard]] bool makesSense() const { return faults.empty() && parsed.syntaxErrors.empty(); }
  [[nodiscard]] std::size_t syntaxErrorCount() const { return parsed.syntaxErrors.size() + dialect.size(); }
  [[nodiscard]] std::size_t wrongs() const { return faults.size() + syntaxErrorCount(); }
};

/// What `settings` and the first line of the text say, and for the rest fixed form to column 72.
Candidate usualReading(const Text& text, const Settings& settings);

/// Fills in `trial`: reads `text`, which was decoded under its reading, and leads it through the grammar.
void carryOut(Trial& trial, Text text, const Subject& subject, std::size_t mostErrors = kMostSyntaxErrors);

/// The source that a trial of `reading` had, which must have been without fault. It only cuts the text into lines.
Source readAgain(const Subject& subject, const Reading& reading, const MarginVerdicts& verdicts);

}  // namespace cobfree
