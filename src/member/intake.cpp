#include "member/intake.h"

#include "reading/column_choice.h"
#include "reading/encodings.h"
#include "reading/storage.h"
#include "text/ascii.h"
#include "text/glob.h"
#include "text/paths.h"

namespace cobfree {
namespace {

bool isForeign(Language language) {
  return language != Language::Cobol && language != Language::Fragment && language != Language::Unknown;
}

/// For bytes that cannot be decoded, and so cannot be judged line by line.
bool mentionsCobol(std::string_view bytes) {
  const std::string text = upperCase(roughAscii(bytes, 16384));
  return !text.starts_with("//") && (contains(text, " DIVISION.") || contains(text, "PROGRAM-ID.") ||
                                     contains(text, " PIC X") || contains(text, " PIC 9") || contains(text, " PIC S9"));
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

/// Whether the text is to be converted. If it is not, `why` may say why that deserves a warning.
bool decide(const Text& text, Language language, const Member& member, Neighbours& neighbours, std::string& why) {
  const Suffix suffix = suffixOf(member.path);
  if (language == Language::Empty) return false;
  if (!member.settings->include.empty()) {
    if (language == Language::Cobol) why = "members.include does not list it";
    return matchesAny(member.settings->include, member.path);
  }
  if (suffix == Suffix::Cobol) {
    why = fmt::format("its content is {}", nameOf(language));
    return !isForeign(language);
  }
  if (language == Language::Jcl && contains(text.chars, " PROGRAM-ID."))
    why = "it is a job, with the program in-stream";
  if (suffix == Suffix::Other && !member.named) {
    if (language == Language::Cobol && findIgnoringCase(member.path, ".md") == kNone) why = "its suffix says otherwise";
    return false;
  }
  if (language != Language::Fragment) return language == Language::Cobol;
  if (hasCardLayout(text.chars)) {
    if (liesInCopyLibrary(member.path)) return true;
    why = "it shows no COBOL statement, and no COPY names it";
  }
  return (member.named && suffix != Suffix::Other) || neighbours.ask(Neighbours::Question::Copied, {});
}

}  // namespace

Intake takeIn(std::string_view bytes, const Member& member, Neighbours& neighbours) {
  const Settings& settings = *member.settings;
  const bool claimed =
      settings.include.empty() ? suffixOf(member.path) == Suffix::Cobol : matchesAny(settings.include, member.path);
  Intake intake;
  if (looksBinary(bytes) && !(claimed && mentionsCobol(bytes))) {
    intake.language = Language::Binary;
    if (claimed) intake.diagnostics.add(diagnose(Code::LooksLikeCobol, {}, "its content is binary"));
    return intake;
  }
  Diagnostics decoding;
  std::optional<Text> text = decodeAsStored(bytes, settings.text, decoding);
  if (!text) {
    intake.isCobol =
        claimed || (settings.include.empty() && suffixOf(member.path) != Suffix::Other && mentionsCobol(bytes));
    if (intake.isCobol) intake.diagnostics = std::move(decoding);
    return intake;
  }
  intake.language = languageOf(text->chars);
  std::string why;
  intake.isCobol = decide(*text, intake.language, member, neighbours, why);
  if (intake.isCobol) {
    intake.diagnostics = std::move(decoding);
    intake.source = readChoosingColumns(std::move(*text), bytes, settings.text, settings.format, intake.diagnostics);
  } else if (!why.empty()) {
    intake.diagnostics.add(diagnose(Code::LooksLikeCobol, {}, why));
  }
  return intake;
}

Links linksOf(const Intake& intake) {
  Links links;
  links.replaces = intake.diagnostics.failed();
  if (!intake.source) return links;
  const Outline& outline = intake.source->outline;
  for (const Statement& statement : outline.statements) {
    const std::string& name = statement.kind == Statement::Kind::Copy ? statement.name : statement.include;
    if (!name.empty() && std::ranges::find(links.books, name) == links.books.end()) links.books.push_back(name);
    if (!statement.literals.empty() && statement.kind == Statement::Kind::Replace) links.replaces = true;
    if (!statement.literals.empty() && statement.kind == Statement::Kind::Copy) links.replacedBooks.push_back(name);
    // Free form after a directive is left out: an in-place run that was cut short leaves just that beside a fixed book.
    const Form form = intake.source->lines[statement.firstLine].format.form;
    const bool wide = form == Form::Variable ||
                      (form == Form::Free && !intake.source->declaresFormat() && intake.source->initialForm == form);
    if (wide && statement.kind == Statement::Kind::Copy) links.wideBooks.push_back(name);
  }
  links.debugs = !outline.debuggingModeLines.empty();
  return links;
}

}  // namespace cobfree
