#include "member/detect/language.h"

#include <array>

#include "base/text/paths.h"
#include "cobol/grammar/vocabulary.h"
#include "cobol/lines/reference_format.h"

namespace cobfree {
namespace {

/// `Page 1` at the end of the first line.
bool isPageHeader(std::string_view text) {
  const std::string_view number = trailingWord(text);
  return allDigits(number) && std::stoi(std::string(number.substr(0, 6))) == 1 &&
         equalsIgnoringCase(trailingWord(trimRight(text.substr(0, text.size() - number.size()))), "PAGE");
}

Language signatureOfFirst(std::string_view line) {
  const std::string_view text = trim(line.substr(0, kStandardMargin));
  if (line.starts_with("//") || line.starts_with("/*JOB") || line.starts_with("* $$ JOB")) return Language::Jcl;
  if (text.starts_with("/*") && findIgnoringCase(text, "REXX") != kNone) return Language::Rexx;
  if (text.starts_with("/*") && !line.starts_with("      /") && !text.starts_with("/**")) return Language::Pli;
  if (isPageHeader(trimRight(line)) && !from(line, kSequenceWidth).starts_with('*')) return Language::Listing;
  const bool script =
      line.starts_with("#!") || line.starts_with("<?") || line.starts_with("<!") || line.starts_with("```");
  return script ? Language::Script : Language::Text;
}

/// `JOB INPUT ORDERS`, `ADD-UP. PROC`, `END-PROC`
bool isEasytrieve(std::string_view text) {
  const std::string_view first = takeField(text);
  const std::string_view second = takeField(text);
  return (first == "JOB" && leadingWord(second) == "INPUT") || (first == "END-PROC" && second.empty()) ||
         (first.ends_with('.') && second == "PROC" && trim(text).empty());
}

/// A record format: `A` in column 6, and `R` and its name in columns 17 and 19.
bool isDds(std::string_view line) {
  constexpr std::string_view kRecord = "A          R ";
  return line.size() > kSequenceWidth + kRecord.size() && line.substr(kSequenceWidth - 1).starts_with(kRecord) &&
         line[kSequenceWidth - 1 + kRecord.size()] != ' ';
}

Language signatureOfStatement(std::string_view line) {
  const std::string_view text = trim(line.substr(0, kStandardMargin));
  if (isEasytrieve(text)) return Language::Easytrieve;
  if (isDds(line)) return Language::Dds;
  if (!line.starts_with(' ')) takeField(line);  // An assembler label.
  const std::string_view operation = takeField(line);
  const std::string_view operand = takeField(line);
  if (isOneOf(operation, {"SORT", "MERGE"}) && operand.starts_with("FIELDS=")) return Language::SortCards;
  if (isOneOf(operation, {"DFHMSD", "DFHMDI", "DFHMDF"})) return Language::Bms;
  if (isOneOf(operation, {"CSECT", "DSECT", "RSECT", "MACRO", "MEND", "LTORG", "DBDGEN", "PSBGEN"}) ||
      (isOneOf(operation, {"DS", "DC", "EQU"}) && !isOneOf(operand, {"", "PIC", "TO", "=", "OF", "IN"})))
    return Language::Assembler;
  const bool declaration = isOneOf(leadingWord(text), {"DCL", "DECLARE"}) || contains(text, " CHAR(") ||
                           contains(text, " FIXED") || findIgnoringCase(text, ": PROC") != kNone;
  return declaration && (text.ends_with(';') || text.ends_with(',')) ? Language::Pli : Language::Text;
}

}  // namespace

Language signatureOf(std::string_view text) {
  constexpr std::size_t kLinesToJudge = 200;
  std::size_t lines = 0;
  while (!text.empty() && lines < kLinesToJudge) {
    const std::string_view line = takeLine(text);
    if (trimLeft(line).empty()) continue;
    const bool comment =
        line.starts_with('*') || (line.size() > kSequenceWidth && contains("*/", line[kSequenceWidth]));
    Language language = lines++ == 0 ? signatureOfFirst(line) : Language::Text;
    if (language == Language::Text && !comment) language = signatureOfStatement(line);
    if (language != Language::Text) return language;
  }
  return lines == 0 ? Language::Empty : Language::Text;
}

std::string_view nameOf(Language language) {
  constexpr std::array<std::string_view, 14> kNames{"cobol", "text",       "listing", "jcl",       "assembler",
                                                    "bms",   "pli",        "rexx",    "script",    "binary",
                                                    "empty", "easytrieve", "dds",     "sort-cards"};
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

std::set<char> siteIndicatorsIn(std::string_view text) {
  std::set<char> letters;
  std::size_t lettered = 0;
  std::size_t others = 0;
  while (!text.empty()) {
    const std::string_view line = takeLine(text);
    if (line.size() <= kSequenceWidth) continue;
    const char indicator = upper(line[kSequenceWidth]);
    if (contains(" */-D$>", indicator)) {
      ++others;
      continue;
    }
    const std::string_view sequence = trim(line.substr(0, kSequenceWidth));
    const std::string_view word = leadingWord(line.substr(kSequenceWidth));
    // `      PROCEDURE DIVISION` has slipped to the left.
    if (!isLetter(indicator) || (!sequence.empty() && !isDigit(sequence.back())) || isKeyword(word) ||
        startsHeader(trimLeft(line.substr(kSequenceWidth + 1))))
      return {};
    letters.insert(indicator);
    ++lettered;
  }
  return lettered > 1 && lettered < others ? letters : std::set<char>();
}

}  // namespace cobfree
