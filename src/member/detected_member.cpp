#include <fmt/ranges.h>

#include "member/conversion.h"

namespace cobfree {
namespace {

/// The language of a large file shows in its first lines, so the rest of most such files is never decoded.
constexpr std::size_t kStartSize = std::size_t{80} * 400;

/// Cut after a line or a fixed record, whose length may show only in the size of the whole file.
std::string_view startOf(std::string_view bytes, const TextOptions& options) {
  if (bytes.size() <= kStartSize) return bytes;
  if (const std::size_t lineEnd = bytes.rfind('\n', kStartSize); lineEnd != kNone && isAsciiLines(bytes))
    return bytes.substr(0, lineEnd + 1);
  Diagnostics ignored;
  const std::optional<Storage> storage = detectStorage(bytes, options, ignored);
  const bool fixed = storage && storage->framing.records == Records::Fixed;
  return bytes.substr(0, kStartSize - (fixed ? kStartSize % storage->framing.length : 0));
}

/// What the first lines of a file show it to be. Null if they cannot be decoded alone, as when they end inside a
/// record.
std::optional<Recognition> recogniseStart(std::string_view bytes, const Circumstances& file) {
  const std::string_view start = startOf(bytes, file.settings.text);
  Diagnostics ignored;
  std::optional<Text> text = decodeAsStored(start, file.settings.text, ignored);
  if (!text) return std::nullopt;
  const std::string chars(text->chars);
  // Under a suffix of another language, only a warning depends on the grammar.
  const bool worthReading = suffixOf(file.path) != Suffix::Other || file.named || mentionsCobol(start);
  return recognise(
      chars, worthReading ? chooseReading({start, file.settings}, std::move(*text)).resemblance : Resemblance::None,
      file);
}

ReadingKeys keysThatMatterTo(const Source& source) {
  const auto needsItsMargin = [](const Line& line) {
    return !line.format.isFree() &&
           (line.joined != 0 || (line.size > kStandardMargin && trimmedSize(line.raw()) > kStandardMargin &&
                                 (line.hasProgramText() || !line.overflows)));
  };
  const auto mayBeVendors = [](const Line& line) {
    return line.size > 0 && (line.data[0] == '*' ? !line.raw().starts_with("*>")
                                                 : line.format.isFree() &&
                                                       (line.data[0] == '/' || startsIgnoringCase(line.raw(), "D ")));
  };
  const bool declaresFormat = !source.lines.empty() && source.lines[0].kind == LineKind::SourceDirective &&
                              source.lines[0].code.begin >= kSequenceWidth;
  ReadingKeys keys;
  const auto set = [&](std::string_view key, bool matters) {
    keys[static_cast<std::size_t>(std::ranges::find(kReadingKeys, key) - kReadingKeys.begin())] = matters;
  };
  set("prefix", true);
  set("tab_width", !source.text.tabs.empty());
  set("format", !declaresFormat);
  set("right_margin", std::ranges::any_of(source.lines, needsItsMargin));
  set("columns", !source.text.ascii);
  set("vendor_comments", contains(source.text.chars, '|') || std::ranges::any_of(source.lines, mayBeVendors));
  return keys;
}

DetectedMember skipped(const Recognition& recognition, const Member& member) {
  DetectedMember detected;
  detected.language = recognition.language;
  const bool leftOut = !member.settings->include.empty() && suffixOf(member.path) != Suffix::Other;
  detected.passedOver = (leftOut || !recognition.doubt.empty()) &&
                        (detected.language == Language::Cobol || detected.language == Language::Text);
  if (!recognition.doubt.empty()) detected.diagnostics.add(diagnose(Code::LooksLikeCobol, {}, recognition.doubt));
  return detected;
}

}  // namespace

DetectedMember detectMember(std::string_view bytes, const Member& member, const Neighbours& neighbours,
                            const Decision* decision) {
  if (decision != nullptr) return decision->detectAgain(bytes, member, neighbours);
  using enum Neighbours::Question;
  const Settings& settings = *member.settings;
  const auto isCopied = [&](Circumstances::Copied how) {
    return neighbours.ask(how == Circumstances::Copied::ByName ? CopiedByName : NameIsCopied);
  };
  const Circumstances file{member.path, settings, member.named, isCopied, member.wasConverted};
  const bool claimed = file.claimCobol();
  if (looksBinary(bytes) && !(claimed && mentionsCobol(bytes)))
    return skipped({Language::Binary, false, claimed ? "it has the name of a member, but its content is binary" : ""},
                   member);
  if (!claimed && (bytes.size() > 2 * kStartSize || suffixOf(member.path) == Suffix::Other)) {
    const std::optional<Recognition> early = recogniseStart(bytes, file);
    const bool settled = early && !early->isCobol && (early->doubt.empty() || suffixOf(member.path) == Suffix::Other);
    if (settled && (early->language != Language::Empty || bytes.size() <= kStartSize)) return skipped(*early, member);
  }
  DetectedMember detected;
  Diagnostics decoding;
  std::optional<Text> text = decodeAsStored(bytes, settings.text, decoding);
  if (!text) {
    detected.isCobol =
        claimed || (settings.include.empty() && ((suffixOf(member.path) != Suffix::Other && mentionsCobol(bytes)) ||
                                                 file.isCopied(Circumstances::Copied::ByName)));
    if (detected.isCobol) detected.diagnostics = std::move(decoding);
    return detected;
  }
  static_cast<Choice&>(detected) =
      chooseReading({bytes, settings, member.path, false,
                     [&](std::string_view word) { return neighbours.ask(WordIsReplaced, word); }, member.keepsBytes},
                    std::move(*text), decoding,
                    {neighbours.tell(CallersFormats, {}).formats, [&] { return neighbours.ask(NameIsCopied); }});
  const Recognition recognition =
      recognise(detected.source ? detected.source->text.chars : bytes, detected.resemblance, file);
  if (!recognition.isCobol) return skipped(recognition, member);
  detected.language = Language::Cobol;
  detected.isCobol = true;
  if (detected.source && !detected.diagnostics.failed()) {
    for (const MisleadingPlace& place : findMisleading(*detected.source))
      detected.diagnostics.add(describeMisleading(*detected.source, place));
  }
  return detected;
}

Decision::Decision(std::string_view bytes, const DetectedMember& detected, std::vector<Asked> asked)
    : digest_(digestOf(bytes)), outcome_(detected), identity_(detected), asked_(std::move(asked)) {
  if (!detected.source) return;
  reading_ = detected.source->reading;
  precompiled_ = detected.source->outline().precompiled;
}

DetectedMember Decision::detectAgain(std::string_view bytes, const Member& member, const Neighbours& neighbours) const {
  // The file may have changed meanwhile.
  if (outcome_.diagnostics.failed() || digestOf(bytes) != digest_) return detectMember(bytes, member, neighbours);
  for (const auto& [question, name] : asked_) {
    if (question != Neighbours::Question::WordIsReplaced) {
      neighbours.tell(question, name);
    } else if (neighbours.ask(question, name)) {
      return detectMember(bytes, member, neighbours);
    }
  }
  DetectedMember detected{{outcome_, {}}, identity_};
  if (!reading_) return detected;
  Source& source =
      detected.source.emplace(readAgain({bytes, *member.settings, member.path}, *reading_, outcome_.margins));
  if (precompiled_) source.notePrecompiled(*precompiled_);
  return detected;
}

bool startsAsCobol(std::string_view start, const Member& member) {
  const Circumstances file{member.path, *member.settings, member.named, [](Circumstances::Copied) { return false; }};
  if (file.claimCobol()) return true;
  if (looksBinary(start)) return false;
  const std::optional<Recognition> early = recogniseStart(start, file);
  return early ? early->isCobol : suffixOf(member.path) != Suffix::Other && mentionsCobol(start);
}

ColumnUses columnUsesOf(const DetectedMember& detected) {
  return {detected.source && detected.source->outline().embeds(),
          std::ranges::any_of(detected.diagnostics, restsOnAreaA, &Diagnostic::code)};
}

ShownReading shownReadingOf(const DetectedMember& detected) {
  if (!detected.source) return {};
  ReadingValues values = valuesOf(detected.source->reading);
  if (detected.source->text.ascii) values.encoding = "ascii";
  return {std::move(values), detected.pins, detected.reason, keysThatMatterTo(*detected.source)};
}

}  // namespace cobfree
