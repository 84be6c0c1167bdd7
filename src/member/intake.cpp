#include "member/intake.h"

#include <fmt/format.h>

#include "reading/encodings.h"
#include "reading/recognition.h"
#include "reading/storage.h"
#include "text/ascii.h"

namespace cobfree {
namespace {

std::vector<Habit> habitsIn(std::string_view text) {
  std::vector<Habit> habits;
  while (!text.empty()) habits.push_back(Habit::of(takeField(text)));
  return habits;
}

/// The language of a large file shows in its first lines, so the rest of most such files is never decoded.
std::optional<Text> decodeStart(std::string_view bytes, const TextOptions& options) {
  constexpr std::size_t kStartSize = std::size_t{80} * 400;
  const std::size_t lineEnd = bytes.rfind('\n', kStartSize);
  Diagnostics ignored;
  return decodeAsStored(bytes.substr(0, lineEnd == kNone || !isAsciiLines(bytes) ? kStartSize : lineEnd + 1), options,
                        ignored);
}

}  // namespace

Intake takeIn(std::string_view bytes, const Member& member, Neighbours& neighbours) {
  using enum Neighbours::Question;
  const Settings& settings = *member.settings;
  Intake intake;
  intake.standsAlone = true;
  const auto isCopied = [&](Circumstances::Copied how) {
    const bool byName = how == Circumstances::Copied::ByName;
    const bool copied = neighbours.ask(byName ? CopiedByName : Copied);
    intake.cobolIfNamed = intake.cobolIfNamed || byName;
    intake.standsAlone = intake.standsAlone && copied != byName;
    return copied;
  };
  const Circumstances file{member.path, settings, member.named, isCopied};
  const bool claimed = file.claimCobol();
  if (looksBinary(bytes) && !(claimed && mentionsCobol(bytes))) {
    intake.language = Language::Binary;
    if (claimed) intake.diagnostics.add(diagnose(Code::LooksLikeCobol, {}, "its content is binary"));
    return intake;
  }
  constexpr std::size_t kLargeFile = std::size_t{1} << 16;
  if (const std::optional<Text> start =
          !claimed && bytes.size() > kLargeFile ? decodeStart(bytes, settings.text) : std::nullopt) {
    intake.language = languageOf(start->chars);
    const Recognition early = recognise(start->chars, intake.language, file);
    if (!early.isCobol && early.doubt.empty() && intake.language != Language::Empty &&
        intake.language != Language::Fragment)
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
  Recognition recognition = recognise(text->chars, intake.language, file);
  if (recognition.isCobol) {
    Choice choice =
        chooseReading(bytes, std::move(*text), settings, [&] { return habitsIn(neighbours.tell(CallersHabits, {})); });
    const bool senseless = (choice.diagnostics.failed() && !choice.diagnostics.has(Code::Basis)) ||
                           choice.diagnostics.has(Code::SuspectText);
    if (!recognition.byContentAlone || !senseless || !choice.source || isMostlyCobol(choice.source->text.chars) ||
        isCopied(Circumstances::Copied::ByStem)) {
      static_cast<Choice&>(intake) = std::move(choice);
      intake.isCobol = true;
      intake.standsAlone = intake.standsAlone && !intake.inherited;
      intake.diagnostics.add(decoding);
      return intake;
    }
    intake.language = Language::Prose;
    recognition.doubt = "most of its lines are no COBOL";
  }
  intake.passedOver = !settings.include.empty() && suffixOf(member.path) != Suffix::Other &&
                      (intake.language == Language::Cobol || intake.language == Language::Fragment);
  if (!recognition.doubt.empty()) intake.diagnostics.add(diagnose(Code::LooksLikeCobol, {}, recognition.doubt));
  return intake;
}

bool startsAsCobol(std::string_view start, const Member& member) {
  const Circumstances file{member.path, *member.settings, member.named, [](Circumstances::Copied) { return false; }};
  const std::optional<Text> text =
      file.claimCobol() || looksBinary(start) ? std::nullopt : decodeStart(start, member.settings->text);
  return file.claimCobol() || (text && recognise(text->chars, languageOf(text->chars), file).isCobol);
}

ShownReading shownReadingOf(const Intake& intake) {
  if (!intake.source) return {};
  auto values = valuesOf(intake.source->reading);
  if (intake.source->text.ascii) values[0] = "ascii";
  return {fmt::to_string(fmt::join(values, " ")), fmt::to_string(fmt::join(intake.pins, "\n")), intake.reason};
}

}  // namespace cobfree
