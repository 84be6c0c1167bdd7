#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "member/detect/margins.h"
#include "profile/settings.h"

// What a trial comes to, in words.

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

/// Adds the faults of `trial` that the grammar cannot see, since it takes any unknown word for a name: where a border
/// of the format parts a word or a character, and where the reading makes code of what only a card has.
void findFaults(Trial& trial, const Settings& settings, Names& names);

/// One of them: the lines with wide characters end where cards do under another count of columns.
void findMiscountedColumns(Trial& trial, const Settings& settings, Names& names);

/// The line before `joint`, if it ends in an open literal that is filled with blanks up to the margin; else null.
const Line* paddedLineBefore(const Source& source, const Joint& joint);

/// Moves the places that no layout could have caused from the syntax errors of `trial` to its dialect. No grammar knows
/// every vendor and every site's macros. A place at a word that another member replaces is dropped.
void sortSyntaxErrors(Trial& trial, const Subject& subject);

/// Whether most of its places lie within their lines, so that it is worth following the member to its end.
bool mayBeDialect(const Trial& trial);

/// The text past the margin that may be what `error` lacks; null if there is none.
const Outside::Text* cutBefore(const Trial& trial, const SyntaxError& error);

/// The readings that differ from that of `trial` in one way, and that its text suggests. What `settings` pin is not
/// varied. Where rivals give the same words, the earlier one is taken.
std::vector<Reading> rivalsOf(const Trial& trial, const Settings& settings);

/// Those of them that may give other words than `trial`, which stands.
std::vector<Reading> doubtsAbout(const Trial& trial, const Settings& settings);

/// How the words of a member differ under a second reading.
struct ReadingDifference {
  Location first;
  bool onlyAddsPeriods = true;
  bool onlyInDebuggingLines = true;
  bool onlyInFilledLiterals = true;  ///< Those that are continued, and so filled with blanks up to the margin.
  std::vector<std::size_t> addedPeriods = {};  ///< Their lines.
};

/// Null if they do not.
std::optional<ReadingDifference> differenceOf(const Source& one, const Source& other);

/// Whether the trial has no fault, and no more than a few places that no layout explains.
bool hasOnlyOwnMistakes(const Trial& trial);

/// What is wrong with the member under that reading: warnings for its own mistakes, else errors.
Diagnostics wrongsOf(const Trial& trial);

/// What else there is to say if the reading is taken.
Diagnostics remarksOn(const Trial& trial);
/// The error for a member that makes sense in both readings, which first differ at `place`.
Diagnostic ambiguityOf(const Reading& one, const Reading& other, const Location& place);
/// The error for the first text that depends on whether variable format ends at column 250 or 500.
std::optional<Diagnostic> findVariableMargin(const Source& source);
/// The first character of a literal in which the EBCDIC pages differ.
std::optional<Location> findLiteralOfCodePage(const Source& source);

/// The first thing that speaks against the reading, which must have a fault, a place, a broken debugging line or a
/// lacking period.
std::pair<Location, std::string> objectionTo(const Trial& trial);

/// A warning for each place that does not count against the reading, and has no remark of its own.
Diagnostics warningsOfDialect(const Trial& trial);

}  // namespace cobfree
