#include "reading/form_detection.h"

#include "format/directive.h"
#include "format/host_statements.h"
#include "format/margins.h"
#include "format/reader.h"
#include "format/vocabulary.h"
#include "reading/margins.h"
#include "text/ascii.h"
#include "text/block.h"

namespace cobfree {
namespace {

constexpr std::size_t kAreaAOffset = kSequenceWidth + 1;
/// So many lines that only fixed form has, with none against it, settle the question.
constexpr std::size_t kEnoughEvidence = 24;

struct Place {
  std::uint32_t number = 0;
  std::string_view line;
};

/// What the lines before the first SOURCE directive say for and against a sequence area.
struct Votes {
  std::size_t fixed = 0;   ///< Sequence numbers and indicators.
  std::size_t tagged = 0;  ///< Other text in columns 1-6, which may be an ID.
  std::size_t free = 0;    ///< Program text before column 8.
  std::size_t lines = 0;
  bool impossible = false;  ///< Some line with such text has no indicator in column 7 either.
  bool floatingComment = false;
  bool headerInAreaA = false;
  bool headerBeforeAreaA = false;
  Place firstFree;

  [[nodiscard]] bool mostlyFixed() const { return (fixed > 0 && headerInAreaA) || fixed >= 4 * free; }
  [[nodiscard]] bool clearlyWithoutSequenceArea() const {
    const bool nothingAgainst = fixed == 0 && free >= 2 * tagged;
    const bool convincing = floatingComment || (!headerInAreaA && (impossible || 2 * free >= lines));
    return (headerBeforeAreaA && !(mostlyFixed() && headerInAreaA)) || (nothingAgainst && convincing) ||
           free >= 4 * (fixed + tagged + 1);
  }
};

bool isSourceDirective(std::string_view text) {
  return startsDirective(text) && parseSourceDirective(trimRight(text.substr(0, text.find("*>")))).has_value();
}

bool startsHeader(std::string_view text) {
  const std::string_view word = takeField(text);
  return isUnitHeader(leadingWord(word)) ||
         (!word.empty() && startsIgnoringCase(trimLeft(text), "DIVISION") &&
          isOneOf(word, {"IDENTIFICATION", "ID", "ENVIRONMENT", "DATA", "PROCEDURE"}));
}

/// Whether text that starts before column 8 is COBOL rather than a tag and an indicator.
bool startsCode(std::string_view line, std::size_t begin) {
  const std::string_view text = line.substr(begin);
  if (text.starts_with("*>") || text.starts_with(">>")) return begin < kSequenceWidth;
  const std::string_view word = leadingWord(text);
  const std::string_view after = text.substr(word.size());
  const char indicator = line.size() > kSequenceWidth ? line[kSequenceWidth] : ' ';
  if (begin == kSequenceWidth) return startsCobolLine(word) || isLevelNumber(word);
  if (indicator == '*' || indicator == '/') return false;
  if (isLevelNumber(word) && !leadingWord(trimLeft(after)).empty()) {
    // In `01     MOVE` the digits are a tag; in `01 A` and `    05 A` they are a level number.
    return after.size() - trimLeft(after).size() <= 4 && !isVerb(leadingWord(trimLeft(after)));
  }
  if (startsCobolLine(word)) return begin + word.size() > kSequenceWidth || !after.starts_with("   ");
  if (trimRight(after) == "." && !word.empty() && !allDigits(word)) return indicator != '-' && upper(indicator) != 'D';
  return indicator != ' ' && indicator != '-' && indicator != '$' && upper(indicator) != 'D' &&
         !from(line, kAreaAOffset).starts_with(' ');
}

void vote(Votes& votes, Place place) {
  const std::string_view line = place.line;
  const std::size_t begin = skipSpaces(line, 0);
  if (begin == line.size() || hasHighBytes(line.substr(0, kAreaAOffset)) || isLibraryInclude(line) ||
      findOptionCard(line) || findBasis(line)) {
    return;
  }
  const char indicator = line.size() > kSequenceWidth ? line[kSequenceWidth] : ' ';
  votes.lines += line.starts_with('*') ? 0 : 1;
  const bool hasRightTag = line.size() > kStandardMargin && line.size() <= kStandardMargin + kIdentificationWidth &&
                           line.substr(kStandardMargin - 2, 2) == "  " && isAlphanumeric(line[kStandardMargin]) &&
                           begin >= kSequenceWidth;
  const bool numbered = hasRightTag || (line.size() >= kSequenceWidth && allDigits(line.substr(0, kSequenceWidth)));
  if (!numbered && begin < kAreaAOffset && startsCode(line, begin)) {
    if (votes.free++ == 0) votes.firstFree = place;
    votes.impossible = votes.impossible || line.size() <= kAreaAOffset || !contains(" -Dd", indicator);
    votes.floatingComment = votes.floatingComment || line.substr(begin).starts_with("*>");
    votes.headerBeforeAreaA = votes.headerBeforeAreaA || startsHeader(line.substr(begin));
    return;
  }
  if (line.starts_with('*')) return;  // A rule of asterisks is a comment in any format.
  const bool standsAlone = begin == kSequenceWidth && (indicator == '-' || from(line, kAreaAOffset).starts_with(' '));
  if (numbered || ((contains("*/", indicator) || standsAlone) && line.substr(kSequenceWidth, 2) != "*>")) {
    ++votes.fixed;
  } else if (begin < kSequenceWidth) {
    ++votes.tagged;
  }
  votes.headerInAreaA = votes.headerInAreaA || (indicator == ' ' && startsHeader(trimLeft(from(line, kAreaAOffset))));
}

/// The signs that column 1 is an indicator area.
struct Column1 {
  bool indicators = false;  ///< Some line makes sense in no other way.
  bool onlyIndicators = true;
  bool anyIndicator = false;
  bool anyInColumn2 = false;
  bool backslashD = false;
  Place shortOpenLiteral;
  Place pastMargin;
  std::size_t lines = 0;
  std::size_t wholeCards = 0;
  std::size_t atMargin = 0;  ///< Lines whose text ends where the margin of a trimmed card is.
};

bool endsInLiteral(std::string_view line) {
  char quote = 0;
  for (const char c : line) {
    if (isQuote(c) && (quote == 0 || quote == c)) quote = quote == 0 ? c : '\0';
  }
  return quote != 0;
}

Column1 inspectColumn1(std::string_view rest, std::size_t margin) {
  Column1 found;
  Place code;
  for (std::uint32_t number = 1; !rest.empty(); ++number) {
    const std::string_view line = takeLine(rest);
    const std::string_view text = trimRight(line);
    if (text.empty() || trimLeft(text).starts_with("*>") || isLibraryInclude(line)) continue;
    if (isSourceDirective(trimLeft(text))) break;
    ++found.lines;
    found.wholeCards += line.size() == margin + kIdentificationWidth || line.size() == margin ? 1 : 0;
    const bool debugging = startsIgnoringCase(text, "D ") && isVerb(leadingWord(trimLeft(text.substr(1))));
    found.backslashD = found.backslashD || startsIgnoringCase(text, "\\D");
    const bool mayBeDebugging = upper(text[0]) == 'D' && !startsCobolLine(leadingWord(text)) && found.anyInColumn2;
    found.onlyIndicators = found.onlyIndicators && (contains(" */-", text[0]) || debugging || mayBeDebugging);
    found.anyInColumn2 = found.anyInColumn2 || (text[0] == ' ' && text[1] != ' ');
    found.atMargin += text.size() == margin ? 1 : 0;
    found.anyIndicator = found.anyIndicator || text[0] != ' ';
    if (text[0] == '*' || text[0] == '/') {
      // Within a sentence it may be an operator of free form.
      const std::string_view before = trimRight(code.line.substr(0, margin));
      found.indicators =
          found.indicators || before.empty() || before.ends_with('.') || text.size() == 1 || text.starts_with("***");
      continue;
    }
    const bool continuesLiteral = text[0] == '-' && endsInLiteral(code.line.substr(0, margin));
    if (continuesLiteral && code.line.size() < margin && found.shortOpenLiteral.number == 0)
      found.shortOpenLiteral = code;
    if (text.size() > margin && found.pastMargin.number == 0) found.pastMargin = {number, line};
    found.indicators = found.indicators || continuesLiteral || found.backslashD || debugging;
    code = {number, line};
  }
  return found;
}

Form formWithoutSequenceArea(const Text& text, const FormatOptions& options, Diagnostics& diagnostics) {
  const Column1 column1 = inspectColumn1(text.chars, options.rightMargin - kSequenceWidth);
  const bool mayBeTrimmed = column1.onlyIndicators && column1.anyIndicator;
  if (mayBeTrimmed && 2 * column1.wholeCards > column1.lines) return Form::Trimmed;
  if (mayBeTrimmed && column1.atMargin > 1 && column1.pastMargin.number == 0) return Form::Trimmed;
  if (!column1.indicators && !mayBeTrimmed) return Form::Free;
  if (2 * column1.wholeCards > column1.lines) {
    diagnostics.add(diagnose(Code::AmbiguousFormat, {},
                             "the lines are cards without columns 1-6, but some start with no indicator"));
  }
  const Place doubt = column1.shortOpenLiteral;
  if (doubt.number != 0 && (mayBeTrimmed || !column1.backslashD)) {
    diagnostics.add(
        diagnose(Code::AmbiguousFormat, text.locate(doubt.number, doubt.line, kNone),
                 "this literal is padded if the margins were cut off (trimmed), but not in terminal format"));
  }
  if (mayBeTrimmed && column1.pastMargin.number == 0) return Form::Trimmed;
  return column1.backslashD ? Form::Terminal : Form::XOpen;
}

}  // namespace

Form initialFormOf(const Text& text, const FormatOptions& options, Diagnostics& diagnostics) {
  Votes votes;
  std::string_view rest = text.chars;
  for (std::uint32_t number = 1; !rest.empty() && (votes.fixed < kEnoughEvidence || votes.free > 0); ++number) {
    const std::string_view line = takeLine(rest);
    const std::size_t begin = skipSpaces(line, 0);
    if (isSourceDirective(line.substr(begin))) {
      // A member that opens with a directive before column 7 is written for a compiler that starts in free form.
      if (begin < kSequenceWidth && votes.fixed == 0 && !options.form) return Form::Free;
      if (number == 1 && begin >= kSequenceWidth) return Form::Fixed;
      break;
    }
    if (options.form && options.form != Form::Fixed) break;
    if (isSourceDirective(trimLeft(from(line, kSequenceWidth).substr(0, kStandardMargin - kSequenceWidth)))) break;
    if (options.column1Comments && line.starts_with('*')) continue;
    vote(votes, {number, line});
  }
  // Whatever the profile says, a member whose headers stand before column 7 has no sequence area to lose.
  if (options.form && !(options.form == Form::Fixed && votes.headerBeforeAreaA && votes.fixed == 0))
    return *options.form;
  if (votes.free == 0 || (votes.mostlyFixed() && !votes.headerBeforeAreaA)) return Form::Fixed;
  if (votes.clearlyWithoutSequenceArea()) return formWithoutSequenceArea(text, options, diagnostics);
  diagnostics.add(
      diagnose(Code::AmbiguousFormat, text.locate(votes.firstFree.number, votes.firstFree.line, 0),
               votes.firstFree.line.starts_with('*')
                   ? "the member looks fixed, but this line is a comment only under source.vendor_comments: [column-1]"
                   : "the member looks fixed, but this line has program text before column 8"));
  return Form::Fixed;
}

Source readAsShown(Text text, FormatOptions options, Diagnostics& diagnostics) {
  options.form = initialFormOf(text, options, diagnostics);
  Source source = read(std::move(text), options, diagnostics);
  if (diagnostics.failed()) return source;
  if (options.converted) {
    takeMargins(source, false);
  } else {
    judgeMargins(source, options, diagnostics);
  }
  return source;
}

}  // namespace cobfree
