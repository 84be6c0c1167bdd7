#include "member/detect/recognition.h"

#include <re2/re2.h>

#include "cobol/lines/directive.h"
#include "member/detect/storage.h"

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

/// Sequence numbers and comment lines, but no word that settles it.
bool hasCardLayout(std::string_view text) {
  const std::string_view line = takeLine(text);
  return line.size() > kSequenceWidth && (line[kSequenceWidth] == '*' || line.size() >= kStandardMargin) &&
         (allDigits(line.substr(0, kSequenceWidth)) || line.starts_with("      *"));
}

bool liesInCopyLibrary(std::string_view path) {
  const std::string name = upperCase(fileNameOf(folderOf(path)));
  return contains(name, "COPY") || contains(name, "CPY");
}

/// Short keys stand where sequence numbers would, so a file without code must have a comment line.
bool showsReservedWordOrComment(const Source& source) {
  const std::span<const Token> tokens = source.tokens();
  if (tokens.empty()) return std::ranges::any_of(source.lines, [](const Line& line) { return line.hasComment; });
  return tokens.back().is(Symbol::Period) &&
         std::ranges::any_of(tokens, [&](const Token& token) { return isKeyword(source.textOf(token)); });
}

/// As every result does, however little else it has.
bool opensWithSourceDirective(std::string_view text) {
  const std::string_view line = trim(takeLine(text));
  return startsDirective(line) && parseSourceDirective(line);
}

/// The more that speaks for a file (its suffix, its folder, a COPY of it), the less its text must show.
bool showsCobol(std::string_view text, Resemblance resemblance, bool cards, const Circumstances& file) {
  using enum Circumstances::Copied;
  using enum Resemblance;
  const bool vouched = suffixOf(file.path) == Suffix::Cobol || file.named;
  return opensWithSourceDirective(text) || resemblance >= (vouched ? Traces : Sure) ||
         (cards && resemblance == Fragment && liesInCopyLibrary(file.path)) ||
         file.isCopied(vouched || resemblance == Fragment ? ByStem : ByName);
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

bool Circumstances::claimCobol() const {
  return wasConverted || (settings.include.empty() ? suffixOf(path) == Suffix::Cobol : settings.include.matches(path));
}

Resemblance resemblanceOf(const Trial& trial, bool isUsual) {
  if (trial.faults.has(Code::Basis)) return Resemblance::Sure;
  const ParseResult& parsed = trial.parsed;
  const bool complete =
      trial.wrongs() == 0 && parsed.missingPeriods.empty() && !parsed.beginsMidway && !parsed.endsMidway;
  const bool mostlyFollowed = 4 * parsed.followed >= 3 * parsed.tokens;
  const bool hasHeader = trial.source && !trial.source->outline().units.empty() && parsed.proofs > 0;
  if (complete ? parsed.phrases + parsed.proofs > 0
               : (mostlyFollowed && parsed.proofs > 2 * trial.wrongs()) || (hasHeader && trial.makesSense()))
    return Resemblance::Sure;
  if (trial.wrongs() == 0 && (isUsual || parsed.tokens == 0 || (parsed.phrases > 0 && mostlyFollowed)))
    return (isUsual && parsed.phrases > 0 && mostlyFollowed) || showsReservedWordOrComment(trial.source.value())
               ? Resemblance::Fragment
               : Resemblance::Words;
  // A dialect may have any statement, so a few that are COBOL's do not show that a file is.
  return (trial.makesSense() ? parsed.pictures : parsed.proofs) > 0 || (parsed.phrases > 0 && mostlyFollowed)
             ? Resemblance::Traces
             : Resemblance::None;
}

Recognition recognise(std::string_view text, Resemblance resemblance, const Circumstances& file) {
  using enum Circumstances::Copied;
  using enum Resemblance;
  const Suffix suffix = suffixOf(file.path);
  const Language language = resemblance == Sure && !text.starts_with("//") ? Language::Cobol : signatureOf(text);
  const auto skip = [&](std::string doubt = {}) { return Recognition{language, false, std::move(doubt)}; };
  Recognition cobol{Language::Cobol, true};
  if (language == Language::Empty) return skip();
  if (file.wasConverted || !file.settings.include.empty())
    return file.claimCobol()
               ? cobol
               : skip(language == Language::Cobol ? "members.include does not list it, although its text is COBOL"
                                                  : "");
  if (language != Language::Cobol && language != Language::Text) {
    if (suffix == Suffix::Cobol)
      return skip(fmt::format("it has the suffix of a member, but its content is {}", nameOf(language)));
    return skip(language == Language::Jcl && contains(text, " PROGRAM-ID.")
                    ? "it is a job with a COBOL program in-stream; move that into a member of its own to convert it"
                    : "");
  }
  if (suffix == Suffix::Other && !file.named) {
    if (file.isCopied(ByName)) return cobol;
    return skip(resemblance == Sure && findIgnoringCase(file.path, ".md") == kNone
                    ? "its text is COBOL, but its suffix is that of a backup, a listing or another language"
                    : "");
  }
  const bool cards = resemblance >= Words && resemblance != Sure && hasCardLayout(text);
  if (showsCobol(text, resemblance, cards, file)) return cobol;
  const bool headed = contains(upperCase(text.substr(0, 1 << 15)), "PROGRAM-ID");
  if (suffix == Suffix::Cobol)
    return headed ? cobol
                  : skip("it has the suffix of a member, but no header, entry or statement of COBOL was found in it");
  if (resemblance == Traces && headed) return skip("it has a PROGRAM-ID, but most of its lines are not COBOL");
  if (resemblance == Traces && mentionsCobol(text) && file.isCopied(ByStem))
    return skip("a COPY has its name, but it does not parse as a copybook");
  return skip(cards && resemblance == Fragment
                  ? "it is laid out like cards, but has no whole statement or entry, and no COPY names it"
                  : "");
}

bool mentionsCobol(std::string_view bytes) {
  static const RE2 sign(R"( DIVISION\.|PROGRAM-ID\.|\d +[\w:-]+ +PIC +[XS9])", RE2::Latin1);
  const std::string text = upperCase(roughAscii(bytes, 16384));
  return !text.starts_with("//") && RE2::PartialMatch(text, sign);
}

}  // namespace cobfree
