#include "reading/recognition.h"

#include "reading/encodings.h"
#include "text/glob.h"
#include "text/paths.h"

namespace cobfree {
namespace {

bool isForeign(Language language) {
  return language != Language::Cobol && language != Language::Fragment && language != Language::Unknown &&
         language != Language::Prose;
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

}  // namespace

bool Circumstances::claimCobol() const {
  return settings.include.empty() ? suffixOf(path) == Suffix::Cobol : matchesAny(settings.include, path);
}

Recognition recognise(std::string_view text, Language language, const Circumstances& file) {
  using enum Circumstances::Copied;
  const Suffix suffix = suffixOf(file.path);
  if (language == Language::Empty) return {};
  if (!file.settings.include.empty()) {
    return {file.claimCobol(), false, language == Language::Cobol ? "members.include does not list it" : ""};
  }
  if (suffix == Suffix::Cobol)
    return {!isForeign(language), language == Language::Prose, fmt::format("its content is {}", nameOf(language))};
  if (language == Language::Jcl && contains(text, " PROGRAM-ID."))
    return {.doubt = "it is a job, with the program in-stream"};
  if (isForeign(language)) return {};
  if (language == Language::Cobol && (suffix == Suffix::Undecided || file.named)) return {true, !file.named};
  if (language == Language::Fragment && suffix == Suffix::Undecided) {
    const bool cards = hasCardLayout(text);
    if (file.named || (cards && liesInCopyLibrary(file.path)) || file.isCopied(ByStem)) return {true};
    return {.doubt = cards ? "it shows no COBOL statement, and no COPY names it" : ""};
  }
  if (file.isCopied(ByName)) return {true};
  return {.doubt = language == Language::Cobol && findIgnoringCase(file.path, ".md") == kNone
                       ? "its suffix says otherwise"
                       : ""};
}

bool mentionsCobol(std::string_view bytes) {
  const std::string text = upperCase(roughAscii(bytes, 16384));
  return !text.starts_with("//") && (contains(text, " DIVISION.") || contains(text, "PROGRAM-ID.") ||
                                     contains(text, " PIC X") || contains(text, " PIC 9") || contains(text, " PIC S9"));
}

}  // namespace cobfree
