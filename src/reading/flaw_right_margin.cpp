#include "format/margins.h"
#include "reading/flaws.h"

namespace cobfree {
namespace {

bool isContinued(const Source& source, std::size_t index) {
  const auto rest = std::span(source.lines).subspan(index + 1);
  const auto next = std::ranges::find_if(rest, &Line::hasProgramText);
  return next != rest.end() && next->kind == LineKind::Continuation;
}

}  // namespace

void findCutWords(const Exhibit& exhibit, Diagnostics& flaws) {
  const Source& source = exhibit.source;
  for (const Outside::Text& right : exhibit.outside.right) {
    const Line& line = source.lines[right.line];
    if (!right.couldBeCode || line.code.empty() || line.code.end < line.area.end || isContinued(source, right.line) ||
        line.debugging)
      continue;
    const std::string_view half = trailingWord(line.codeText());
    const std::string_view rest = leadingWord(right.text);
    if (half.empty() || rest.empty() || allDigits(half) || half == "-") continue;
    const std::string whole = std::string(half).append(rest);
    const bool wholeIsKnown = isReserved(whole) || exhibit.names.uses(whole) > 0;
    const bool halfIsKnown = isReserved(half) || exhibit.names.uses(half) > 1;
    if (half.ends_with('-') || (wholeIsKnown && !halfIsKnown)) {
      flaws.add(diagnose(Code::MarginCutsText, source.locate(right.line, line.area.end - half.size()),
                         fmt::format("the margin cuts {} in two", cited(source, whole))));
    }
  }
}

/// A line that is empty up to the margin follows a word that cannot stand alone, and its text is no tag.
void findLostOperands(const Exhibit& exhibit, Diagnostics& flaws) {
  const Source& source = exhibit.source;
  for (const Outside::Text& right : exhibit.outside.right) {
    if (right.isId || right.line == 0 || !source.lines[right.line].code.empty()) continue;
    const Line& before = source.lines[right.line - 1];
    if (!before.hasProgramText() || before.embedded) continue;
    const std::string_view text = before.codeText();
    const std::string_view last = text.substr(text.rfind(' ') + 1);
    const bool opensEntry =
        isLevelNumber(last) && (last == text || trimRight(text.substr(0, text.size() - last.size())).ends_with('.'));
    if (needsOperand(last) || opensEntry || isUnitHeader(leadingWord(last))) {
      flaws.add(diagnose(Code::MarginCutsText, source.locate(right.line - 1, before.code.end - last.size()),
                         fmt::format("the margin cuts off the operand of {}", cited(source, last))));
    }
  }
}

/// After one tab of four columns and two blanks comes column 7. A wider tab makes a word of the D that stands there.
void findIndicatorsPushedByTabs(const Exhibit& exhibit, Diagnostics& flaws) {
  constexpr std::size_t kNarrowTab = 4;
  const Source& source = exhibit.source;
  if (exhibit.settings.text.tabWidth || source.reading.storage.tabWidth <= kNarrowTab) return;
  for (const Text::Tab& tab : source.text.tabs) {
    const Line& line = source.lines[tab.line];
    const bool inColumn7 =
        tab.offset < kNarrowTab && line.code.begin == tab.offset + tab.blanks + kSequenceWidth - kNarrowTab;
    if (inColumn7 && line.kind == LineKind::Code && !line.format.isFree() && startsIgnoringCase(line.codeText(), "D "))
      flaws.add(diagnose(Code::SuspectText, source.locate(tab.line),
                         "this D stands where narrower tabs would have an indicator"));
  }
}

/// Nobody types code past the margin that they see, so where tabs put it there, they were meant to be narrower.
void findTextPushedByTabs(const Exhibit& exhibit, Diagnostics& flaws) {
  const Source& source = exhibit.source;
  if (exhibit.settings.text.tabWidth) return;
  for (const Outside::Text& right : exhibit.outside.right) {
    if (!right.couldBeCode || !std::ranges::binary_search(source.text.tabs, right.line, {}, &Text::Tab::line)) continue;
    flaws.add(diagnose(Code::SuspectText, source.locate(right.line, source.lines[right.line].area.end),
                       fmt::format("tabs of {} columns push {} past the margin", source.reading.storage.tabWidth,
                                   cited(source, trim(right.text)))));
  }
}

/// A wider margin is a guess, and a literal that is filled with blanks up to it has a value that nobody wrote.
void findUnpaddedLiterals(const Exhibit& exhibit, Diagnostics& flaws) {
  const Source& source = exhibit.source;
  if (exhibit.settings.format.rightMargin || source.reading.rightMargin == kStandardMargin) return;
  for (const Joint& joint : source.joints) {
    const Line* line = paddedLineBefore(source, joint);
    if (line != nullptr && line->format.form == Form::Fixed && line->padding >= kIdentificationWidth) {
      flaws.add(diagnose(Code::MarginCutsText, source.locate(joint.line),
                         "this literal is continued as if the margin were narrower"));
    }
  }
}

}  // namespace cobfree
