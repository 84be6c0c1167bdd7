#include "compare/version_text.h"

#include "cobol/lines/directive.h"
#include "compare/alignment.h"
#include "member/verify/verify.h"

namespace cobfree {

Settings withoutSourceKeys(Settings settings) {
  settings.text = {.encoding = settings.text.targetEncoding, .targetEncoding = settings.text.targetEncoding};
  settings.format = {.form = {},
                     .prefix = {},
                     .rightMargin = settings.format.rightMargin,
                     .variableMargin = {},
                     .usualVariableMargin = settings.format.usualVariableMargin,
                     .commentIndicators = {},
                     .vendorComments = {},
                     .amendments = settings.format.amendments,
                     .statements = settings.format.statements};
  return settings;
}

bool isFreeForm(const Source& source) {
  if (!source.declaresFormat()) return source.reading.form == Form::Free;
  const auto first = std::ranges::find(source.lines, LineKind::SourceDirective, &Line::kind);
  return parseSourceDirective(first->codeText()).value_or(SourceDirective()).format.isFree();
}

Shape shapeOf(const VersionText& text) {
  const Source* source = text.source();
  if (source == nullptr) return Shape::Cards;
  if (isFreeForm(*source)) return Shape::Free;
  const bool floats = std::ranges::any_of(source->lines, [](const Line& line) {
    return line.floatingComment || line.floatingDebugging || line.codeText().ends_with('&');
  });
  return source->reading.form == Form::Fixed && floats && hasFloatingMargins(*source) ? Shape::Dual : Shape::Cards;
}

VersionText::VersionText(std::string_view bytes, const Member& member, const Neighbours& neighbours,
                         const Decision* decision)
    : VersionText(bytes, member, neighbours, detectMember(bytes, member, neighbours, decision)) {
  const Settings& settings = *member.settings;
  const bool described = settings.format.form || settings.format.prefix || settings.text.records != Records::Auto ||
                         settings.text.encoding != nullptr;
  const bool doubtful =
      source() == nullptr || detected_.diagnostics.has(Code::SuspectText) || detected_.diagnostics.has(Code::Dialect);
  const bool recoded =
      !doubtful && settings.text.targetEncoding != nullptr && !source()->text.ascii && isFreeForm(*source());
  if (!(described && doubtful) && !recoded) return;
  DetectedMember other = detectWith(withoutSourceKeys(settings));
  const bool sound = other.source && !other.diagnostics.failed() && !other.diagnostics.has(Code::SuspectText);
  // Only a text that needs no guess at its layout can be what a conversion wrote.
  if (sound && (other.pins.empty() || isFreeForm(*other.source))) detected_ = std::move(other);
}

DetectedMember VersionText::detectWith(const Settings& settings) const {
  Member member = *member_;
  member.settings = &settings;
  return detectMember(bytes_, member, *neighbours_);
}

bool VersionText::readWith(Settings settings, const Encoding* stored, const Encoding& held) {
  if (source() != nullptr && isFreeForm(*source())) settings = withoutSourceKeys(settings);
  if (stored == nullptr && detected_.source) stored = detected_.source->text.storage.encoding;
  settings.text.encoding = stored;
  settings.text.targetEncoding = &held;
  settings.text.targetRecords = TargetRecords::Lines;
  DetectedMember other = detectWith(settings);
  if (!other.source || other.diagnostics.failed()) return false;
  detected_ = std::move(other);
  return true;
}

bool VersionText::follow(const VersionText& lead) {
  if (lead.source() == nullptr || !detected_.source || lead.source()->text.ascii || detected_.source->text.ascii)
    return true;
  const Text& known = lead.source()->text;
  const Text& own = detected_.source->text;
  const Encoding* stored = own.storage.encoding;
  const Encoding* likely = stored->family == Encoding::Family::Ebcdic ? known.storage.encoding : known.encoding;
  if (own.storage.guessed && likely->family == stored->family && !likely->isUnicode() && !likely->is(*stored) &&
      readWith(*member_->settings, likely, *known.encoding))
    return true;
  return own.encoding->is(*known.encoding) || holdIn(*known.encoding);
}

Formatting formatVersion(const VersionText& text) {
  if (text.source() == nullptr) return {};
  return formatText(text.bytes(), *text.source(), *text.member().settings,
                    [&](std::string_view bytes, Diagnostics& errors) {
                      VersionText result(bytes, text.member(), text.neighbours());
                      errors = result.detected().diagnostics;
                      return result.source() == nullptr ? std::nullopt : std::move(result).release().source;
                    });
}

void holdAlike(VersionText& one, VersionText& other) {
  if (one.source() == nullptr && other.source() == nullptr) return;
  const bool otherLeads = one.source() == nullptr ||
                          (other.source() != nullptr && isFreeForm(*one.source()) && !isFreeForm(*other.source()));
  if (otherLeads ? one.follow(other) : other.follow(one)) return;
  one.holdIn(utf8());
  other.holdIn(utf8());
}

void holdForComparing(VersionText& one, VersionText& other) {
  holdAlike(one, other);
  for (const Source* source : {one.source(), other.source()}) {
    if (source == nullptr || source->commonestDate.empty()) continue;
    for (VersionText* text : {&one, &other})
      text->dropIds([&](const AmendmentId& id) {
        return id.field == AmendmentId::Field::Left && id.text == source->commonestDate;
      });
  }
}

bool sayTheSame(VersionText one, VersionText other) {
  if (one.bytes() == other.bytes()) return true;
  holdForComparing(one, other);
  if (one.source() == nullptr || other.source() == nullptr) return false;
  const Settings& settings = *one.member().settings;
  return editedRows(align(Version(*one.source(), settings), Version(*other.source(), settings))) == 0;
}

Side::Side(const VersionText& text)
    : text_(text),
      plain_(text.source() == nullptr ? std::optional(plainSource(text.bytes())) : std::nullopt),
      version_(plain_ ? *plain_ : *text.source(), *text.member().settings) {}

const StoredLines& Side::stored() const {
  return stored_ ? *stored_ : stored_.emplace(text_.bytes(), source().text.storage);
}

ReferenceFormat Side::formatAt(std::size_t index) const {
  if (index == 0) return {source().reading.form};
  if (index < source().lines.size()) return source().lines[index].format;
  const Line& before = source().lines[index - 1];
  if (before.kind != LineKind::SourceDirective) return before.format;
  return parseSourceDirective(before.codeText()).value_or(SourceDirective{before.format, {}, {}}).format;
}

std::optional<Diagnostic> findRawCard(const Side& side, Span rows) {
  for (std::size_t index = side.lineOf(rows.begin); index < side.gapBefore(rows.end); ++index) {
    if (std::optional<Diagnostic> error = checkForRawCard(side.source(), index)) return error;
  }
  return std::nullopt;
}

}  // namespace cobfree
