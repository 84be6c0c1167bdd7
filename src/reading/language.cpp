#include "reading/language.h"

#include <array>
#include <optional>

#include "format/directive.h"
#include "format/host_statements.h"
#include "format/vocabulary.h"
#include "format/words.h"
#include "reading/names.h"
#include "text/ascii.h"
#include "text/block.h"
#include "text/paths.h"

namespace cobfree {
namespace {

constexpr std::size_t kLinesToJudge = 200;
constexpr std::size_t kLinesPerSuggestion = 5;

/// The first words of a line. Each is cut when it is first asked for.
class Opening {
 public:
  explicit Opening(std::string_view text) : reader_(text) {}

  const TextWord& operator[](std::size_t index) {
    for (; count_ <= index; ++count_) words_.at(count_) = reader_.next().value_or(TextWord{});
    return words_.at(index);
  }
  bool has(std::initializer_list<std::string_view> wanted) {
    (*this)[words_.size() - 1];
    return std::ranges::any_of(words_, [&](const TextWord& word) { return isOneOf(word.text, wanted); });
  }

 private:
  WordReader reader_;
  std::array<TextWord, 8> words_;
  std::size_t count_ = 0;
};

bool provesCobol(std::string_view text) {
  if (startsDirective(text)) return parseSourceDirective(text).has_value();
  if (findFirst(text, 0, [](Block block) { return (block | 0x20) == 'd'; }) == text.size()) return false;
  Opening words(text);
  return (words[1].is("DIVISION") && (words[2].is(".") || words[2].is("USING")) && startsCobolLine(words[0].text)) ||
         (isUnitHeader(words[0].text) && words[1].is("."));
}

/// Whether a line has a shape that utility control cards, SQL scripts and prose do not have.
bool suggestsCobol(std::string_view text) {
  Opening words(text);
  const std::string_view first = words[0].text;
  if (isLevelNumber(first)) {
    const bool nameAlone =
        (words[2].text.empty() || (words[2].is(".") && words[3].text.empty())) && contains(words[1].text, '-');
    return isDataClause(words[1].text) || isDataClause(words[2].text) || words.has({"PIC", "PICTURE"}) ||
           (nameAlone && isLetter(words[1].text[0]));
  }
  if (isOneOf(first, {"PIC", "PICTURE"})) return contains(words[1].text, '(') || words[2].is(".");
  if (isOneOf(first, {"MOVE", "ADD", "SUBTRACT", "COMPUTE", "MULTIPLY", "DIVIDE"})) {
    return isOneOf(words[2].text, {"TO", "FROM", "=", "BY", "INTO", "ROUNDED", "(", "OF"});
  }
  if (isOneOf(first, {"DISPLAY", "CALL"})) return words[1].isLiteral();
  if (isOneOf(first, {"COPY", "PERFORM", "FD", "SD"})) {
    return words[2].is(".") || words.has({"REPLACING", "THRU", "UNTIL", "VARYING", "RECORD", "RECORDS"});
  }
  return (words[0].is("GO") && words[1].is("TO") && words[4].text.empty()) ||
         (words[0].is("SELECT") && words.has({"ASSIGN"})) ||
         (words[0].is("EXEC") && isEmbeddedLanguage(words[1].text)) || (words[1].is("SECTION") && words[2].is(".")) ||
         isOneOf(first, {"END-IF", "END-PERFORM", "END-EVALUATE", "END-EXEC", "GOBACK"});
}

std::string_view withoutPrefix(std::string_view line) {
  const auto width = static_cast<std::size_t>(Prefix::NumberAndDate);
  return line.size() >= width && allDigits(line.substr(0, width)) ? line.substr(width) : line;
}

/// `Page 1` at the end of the first line.
bool isPageHeader(std::string_view text) {
  const std::string_view number = trailingWord(text);
  return allDigits(number) && std::stoi(std::string(number.substr(0, 6))) == 1 &&
         equalsIgnoringCase(trailingWord(trimRight(text.substr(0, text.size() - number.size()))), "PAGE");
}

/// Whether a line that is no comment opens as no line of COBOL does, in any format.
bool isProse(std::string_view line) {
  const auto opensLikeCobol = [](std::string_view text) {
    const std::string_view word = leadingWord(text);
    return word.empty() || isReserved(word) || isLevelNumber(word) || isOptionWord(word) || !contains(text, ' ') ||
           contains(word, '-') || isDigit(word[0]);
  };
  if (line.starts_with(';') || line.starts_with('[') || line.starts_with("# ")) return true;
  return !findOptionCard(line) && !opensLikeCobol(trim(line)) && !hasShapeOfId(leadingWord(line));
}

std::optional<Language> foreignLanguageOf(std::string_view line, bool first) {
  const std::string_view text = trim(line.substr(0, kStandardMargin));
  if (first) {
    if (line.starts_with("//") || line.starts_with("/*JOB") || line.starts_with("* $$ JOB")) return Language::Jcl;
    if (text.starts_with("/*") && findIgnoringCase(text, "REXX") != kNone) return Language::Rexx;
    if (text.starts_with("/*") && !line.starts_with("      /") && !text.starts_with("/**")) return Language::Pli;
    if (isPageHeader(trimRight(line)) && !from(line, kSequenceWidth).starts_with('*')) return Language::Listing;
    if (line.starts_with("#!") || line.starts_with("<?") || line.starts_with("<!") || line.starts_with("```"))
      return Language::Markup;
  }
  if (line.starts_with('*') ||
      contains("*/", from(line, kSequenceWidth).substr(0, 1).empty() ? ' ' : line[kSequenceWidth])) {
    return std::nullopt;
  }
  std::string_view rest = line;
  if (!rest.starts_with(' ')) takeField(rest);  // An assembler label.
  const std::string_view operation = takeField(rest);
  const std::string_view operand = takeField(rest);
  if (isOneOf(operation, {"DFHMSD", "DFHMDI", "DFHMDF"})) return Language::Bms;
  if (isOneOf(operation, {"CSECT", "DSECT", "RSECT", "MACRO", "MEND", "LTORG", "DBDGEN", "PSBGEN"}) ||
      (isOneOf(operation, {"DS", "DC", "EQU"}) && !operand.empty() &&
       !isOneOf(operand, {"PIC", "TO", "=", "OF", "IN"}))) {
    return Language::Assembler;
  }
  if (isOneOf(leadingWord(text), {"DCL", "DECLARE"}) && (text.ends_with(';') || text.ends_with(',')))
    return Language::Pli;
  if ((text.ends_with(';') || text.ends_with(',')) && isLevelNumber(leadingWord(text)) &&
      (contains(text, " CHAR(") || contains(text, " FIXED")))
    return Language::Pli;
  if (contains(text, ": ") && findIgnoringCase(text, ": PROC") != kNone && findIgnoringCase(text, "OPTIONS") != kNone)
    return Language::Pli;
  return std::nullopt;
}

/// What the first lines of a file have shown so far.
struct Impression {
  std::size_t lines = 0;
  std::size_t suggestions = 0;
  std::size_t comments = 0;
  std::size_t prose = 0;
  bool laidOut = true;

  /// The language, if `line` settles it.
  std::optional<Language> add(std::string_view line) {
    const char indicator = line.size() > kSequenceWidth ? line[kSequenceWidth] : ' ';
    const std::string_view whole = trim(line.substr(0, kLongestFreeLine));
    const std::string_view inArea = indicator == ' ' ? trim(from(line.substr(0, kStandardMargin), kSequenceWidth)) : "";
    const auto either = [&](auto test) { return test(whole) || (inArea != whole && !inArea.empty() && test(inArea)); };
    if (suggestions == 0) {
      const std::optional<Language> foreign = foreignLanguageOf(line, lines + comments == 0);
      if (foreign && !suggestsCobol(inArea)) return foreign;
    }
    if (indicator == '*' || indicator == '/' || whole.starts_with('*')) {
      ++comments;
      return std::nullopt;
    }
    if (either(provesCobol) || (lines == 0 && findBasis(line))) return prose > 1 ? Language::Prose : Language::Cobol;
    // One line may be a card of some library; two are the start of a text about COBOL.
    prose += suggestions == 0 && isProse(line) ? 1 : 0;
    ++lines;
    suggestions += either(suggestsCobol) ? 1 : 0;
    laidOut = laidOut && contains(" -Dd", indicator);
    return std::nullopt;
  }

  /// Whether it is COBOL whatever follows, in a text of at most `mostLines`.
  [[nodiscard]] bool isSure(std::size_t mostLines) const {
    return prose <= 1 && suggestions > 0 && kLinesPerSuggestion * suggestions >= mostLines;
  }

  [[nodiscard]] Language likeliest() const {
    if (lines + comments == 0) return Language::Empty;
    if (prose > 1 && !laidOut) return suggestions > 0 ? Language::Prose : Language::Unknown;
    if (suggestions > 0 && kLinesPerSuggestion * suggestions >= lines) return Language::Cobol;
    return laidOut || suggestions > 0 ? Language::Fragment : Language::Unknown;
  }
};

}  // namespace

Language languageOf(std::string_view text) {
  constexpr std::size_t kShortText = 80 * kLinesToJudge;
  const std::size_t mostLines =
      text.size() < kShortText ? std::min(kLinesToJudge, countLineEnds(text) + 1) : kLinesToJudge;
  Impression impression;
  while (!text.empty() && impression.lines < kLinesToJudge) {
    const std::string_view line = withoutPrefix(takeLine(text));
    if (trimLeft(line).empty()) continue;
    if (const std::optional<Language> settled = impression.add(line)) return *settled;
    if (impression.isSure(mostLines)) return Language::Cobol;
  }
  return impression.likeliest();
}

bool isMostlyCobol(std::string_view text) {
  const auto opens = [](std::string_view part) { return provesCobol(part) || suggestsCobol(part); };
  std::size_t lines = 0;
  std::size_t cobol = 0;
  while (!text.empty() && lines < kLinesToJudge) {
    const std::string_view line = withoutPrefix(takeLine(text)).substr(0, kLongestFreeLine);
    const std::string_view inArea = trim(from(line.substr(0, kStandardMargin), kSequenceWidth + 1));
    if (trim(line).empty() || trimLeft(line).starts_with('*') || from(line, kSequenceWidth).starts_with('*')) continue;
    ++lines;
    cobol += opens(trim(line)) || opens(inArea) ? 1 : 0;
  }
  return 3 * cobol >= lines;
}

std::string_view nameOf(Language language) {
  constexpr std::array<std::string_view, 13> kNames{"cobol", "text", "text", "text",   "listing", "jcl",  "assembler",
                                                    "bms",   "pli",  "rexx", "script", "binary",  "empty"};
  return kNames.at(static_cast<std::size_t>(language));
}

Suffix suffixOf(std::string_view path) {
  const std::string_view name = fileNameOf(path);
  const std::size_t dot = name.rfind('.');
  if (dot == kNone) return Suffix::Undecided;
  const std::string_view suffix = name.substr(dot + 1);
  if (isOneOf(suffix, {"cbl", "cob", "cobol", "cpy", "copy", "cbk", "cpb", "ccp", "sqb", "pco", "scb", "eco", "dclgen",
                       "cblle", "sqlcblle", "sqlcbl"})) {
    return Suffix::Cobol;
  }
  const bool other = isOneOf(
      suffix, {"jcl", "prc", "proc", "asm",  "mac", "bms",  "mfs",  "pli", "pl1", "rex",  "rexx", "clist", "dat",
               "csv", "sql", "ddl",  "md",   "rst", "json", "yaml", "yml", "xml", "html", "sh",   "bat",   "py",
               "c",   "h",   "cpp",  "java", "js",  "lst",  "lis",  "prn", "log", "bak",  "orig", "patch", "diff"});
  return other || name.ends_with('~') || findIgnoringCase(name, ".lst.") != kNone ? Suffix::Other : Suffix::Undecided;
}

}  // namespace cobfree
