#include "upkeep/checks.h"

#include "member/conversion.h"
#include "verify/traps.h"
#include "versions/markers.h"
#include "versions/side.h"

namespace cobfree {
namespace {

/// The reader's other remarks are about what a conversion would do.
bool mattersInPlace(Code code) {
  return code == Code::SuspectText || code == Code::MissingPeriod || code == Code::LongFreeLine ||
         code == Code::TextPastMargin || code == Code::LooksLikeCobol;
}

Diagnostics rawCardsIn(const Source& source) {
  Diagnostics errors;
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    if (source.lines[index].inBranch) continue;
    if (std::optional<Diagnostic> error = checkForRawCard(source, index)) errors.add(std::move(*error));
  }
  return errors;
}

/// A copybook is read in the form of its caller, so only a program needs a directive.
void checkDirective(const Source& source, const Settings& settings, Diagnostics& errors) {
  if (source.outline().units.empty() || settings.format.form == Form::Free) return;
  const std::string_view fault = whyUnannounced(source, settings);
  if (fault.empty()) return;
  const auto first = std::ranges::find_if(source.lines, [](const Line& line) {
    return line.kind == LineKind::SourceDirective || line.kind == LineKind::Code;
  });
  errors.add(
      diagnose(Code::DirectiveMissing, source.locate(static_cast<std::size_t>(first - source.lines.begin())), fault));
}

void checkFormChoice(const VersionText& text, const Source& source, Diagnostics& errors) {
  if (!isFreeForm(source)) return;
  const Settings& settings = *text.member().settings;
  const FormReason reason =
      chooseForm(Direction::ToFree, settings, columnUsesOf(text.detected()), text.neighbours()).reason;
  if (reason == FormReason::None || isInDualForm(text.bytes(), source, settings)) return;
  const std::optional<PrecompiledText>& words = source.outline().precompiled;
  errors.add(diagnose(Code::DualFormNeeded, words ? source.locate(words->line) : Location(), explain(reason)));
}

}  // namespace

void Findings::addMisleading(const Source& source, std::span<const MisleadingPlace> places) {
  for (const MisleadingPlace& place : places.first(std::min(places.size(), Diagnostics::kMostPerCode))) {
    Diagnostic warning = describeMisleading(source, place);
    warning.severity = Severity::Warning;
    causes[warning.location.line] = source.locate(place.condition);
    diagnostics.add(std::move(warning));
  }
}

Diagnostics errorsOfForm(const VersionText& text) {
  const DetectedMember& detected = text.detected();
  Diagnostics errors;
  if (!detected.isCobol && !detected.diagnostics.has(Code::LooksLikeCobol)) return errors;
  if (const auto line = static_cast<std::uint32_t>(findMarker(text.bytes())); line != 0) {
    errors.add(diagnose(Code::ConflictMarker, {line, 1}));
    return errors;
  }
  // The reader may have stumbled over such a card, and does not know it for one.
  if (detected.source && (text.source() != nullptr || detected.source->declaresFormat()))
    errors = rawCardsIn(*detected.source);
  if (!errors.empty()) return errors;
  for (const Diagnostic& said : detected.diagnostics) {
    if (said.severity == Severity::Error) errors.add(said);
  }
  return errors;
}

Findings checkMember(const VersionText& text) {
  Findings findings{errorsOfForm(text), {}};
  Diagnostics& found = findings.diagnostics;
  if (found.failed()) return findings;
  for (const Diagnostic& said : text.detected().diagnostics) {
    if (mattersInPlace(said.code)) found.add(said);
  }
  const Source* source = text.source();
  if (source == nullptr) return findings;
  const Settings& settings = *text.member().settings;
  found.add(text.detected().dialect);
  checkDirective(*source, settings, found);
  checkFormChoice(text, *source, found);
  if (const std::optional<Difference> trap = findTrap(*source, settings))
    found.add(diagnose(trap->code, trap->converted, trap->detail));
  if (text.detected().diagnostics.has(Code::MisleadingIndentation))
    findings.addMisleading(*source, findMisleading(*source));
  return findings;
}

}  // namespace cobfree
