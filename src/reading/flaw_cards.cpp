#include "reading/flaws.h"

namespace cobfree {
namespace {

bool opensLikeCard(const Line& line, Names& names) {
  const std::string_view raw = line.slice({0, line.code.end});
  const std::string_view first = leadingWord(line.codeText());
  const std::string_view rest = line.codeText().substr(first.size());
  const bool beforeStatement = isVerb(leadingWord(trimLeft(rest)));
  if (first.size() == 1 && isLetter(first[0]) && (line.code.begin == 0 || line.code.begin == kSequenceWidth))
    return (beforeStatement || rest.starts_with("  ") || isLevelNumber(leadingWord(trimLeft(rest)))) &&
           !names.isReservedOrDeclared(first);
  if (line.code.begin != 0 || first.size() < 3 || first.size() > kSequenceWidth) return false;
  const bool beforeAreaB = raw.size() > kSequenceWidth &&
                           trim(raw.substr(first.size(), kSequenceWidth + 1 + kAreaAWidth - first.size())).empty();
  return allDigits(first) ? first.size() == kSequenceWidth && !rest.starts_with('.') &&
                                !startsIgnoringCase(trimLeft(rest), "SECTION")
                          : hasShapeOfId(first) && beforeAreaB && names.uses(first) <= 1 &&
                                !startsIgnoringCase(trimLeft(rest), "SECTION");
}

/// A word that starts right after `margin`, stands apart and ends the line, and that the program has no use for.
bool endsInTag(const Source& source, std::size_t index, std::size_t margin, Names& names) {
  const Line& line = source.lines[index];
  if (line.code.end <= margin || line.code.end > margin + kIdentificationWidth || line.code.begin >= margin)
    return false;
  const std::string_view tag = line.slice({margin, line.code.end});
  const std::string_view before = line.slice({line.code.begin, margin});
  const std::string_view last = trimRight(before).substr(trimRight(before).rfind(' ') + 1);
  return before.ends_with("  ") && hasShapeOfId(tag) && !needsOperand(last) && !names.isReservedOrDeclared(tag) &&
         !source.inLiteral(index, margin) &&
         (last.ends_with('.') || !allDigits(tag) || tag.size() == kIdentificationWidth);
}

}  // namespace

/// Only a guess is tested so. What the profile or a directive says is read as it says.
void findCardsReadAsCode(const Exhibit& exhibit, Diagnostics& flaws) {
  const Source& source = exhibit.source;
  const Reading& reading = source.reading;
  const bool formIsGuessed =
      !exhibit.settings.format.form && reading.form != Form::Fixed && reading.form != Form::Trimmed;
  const bool marginIsGuessed = !exhibit.settings.format.rightMargin && reading.rightMargin != kStandardMargin;
  if (exhibit.isUsual || (!formIsGuessed && !marginIsGuessed)) return;
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    const Line& line = source.lines[index];
    if (line.kind == LineKind::SourceDirective && formIsGuessed) return;
    if (!line.hasProgramText()) continue;
    if (formIsGuessed && opensLikeCard(line, exhibit.names)) {
      flaws.add(diagnose(Code::AmbiguousFormat, source.locate(index),
                         "a sequence number, tag or indicator would be program text"));
    }
    for (const std::size_t margin : {kStandardMargin, kStandardMargin - kSequenceWidth}) {
      if ((formIsGuessed || margin == kStandardMargin) && endsInTag(source, index, margin, exhibit.names)) {
        flaws.add(diagnose(Code::AmbiguousFormat, source.locate(index, margin), "this tag would be program text"));
      }
    }
  }
}

}  // namespace cobfree
