#include "member/detect/recognition.h"

#include <re2/re2.h>

#include "base/text/glob.h"
#include "base/text/paths.h"
#include "cobol/lines/directive.h"
#include "member/detect/encodings.h"

namespace cobfree {
namespace {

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

bool Circumstances::claimCobol() const {
  return settings.include.empty() ? suffixOf(path) == Suffix::Cobol : settings.include.matches(path);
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
  if (!file.settings.include.empty())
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
    return skip("a COPY has its name, but it makes no sense as a copybook");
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
