#include "versions/side.h"

#include "format/directive.h"
#include "grammar/vocabulary.h"
#include "reading/names.h"

namespace cobfree {
namespace {

/// Whether `text` may follow the asterisk of a multiplication, and not only that of a comment.
bool mayBeFactor(std::string_view text) {
  if (text.starts_with('*')) text.remove_prefix(1);
  if (!text.starts_with(' ')) return false;
  const bool isFunction = equalsIgnoringCase(takeField(text), "FUNCTION");
  const std::string_view second = leadingWord(takeField(text));
  return isFunction || second.empty() || second == "-" || isKeyword(second);
}

/// Whether `text`, from column 7 on, is a comment, a debugging line or the continuation of a literal.
bool opensWithCardIndicator(std::string_view text) {
  const std::string_view rest = from(text, 1);
  if (text.starts_with('*') || text.starts_with('/')) return !mayBeFactor(rest);
  if (startsIgnoringCase(text, "D    ")) return isVerb(leadingWord(trimLeft(rest)));
  return text.starts_with("- ") && (trimLeft(rest).starts_with('"') || trimLeft(rest).starts_with('\''));
}

/// Its sequence number or tag would be an operand, which the grammar cannot see:
/// 000100     MOVE A TO B.
///            MOVE A TO B                                                  AM041200
std::optional<std::size_t> marginInCode(const Source& source, std::size_t index) {
  const Line& line = source.lines[index];
  if (!line.format.isFree() || line.format.startingColumn != 1 || line.kind != LineKind::Code) return std::nullopt;
  const std::string_view code = line.slice({0, line.code.end});
  const std::string_view left = code.substr(0, kSequenceWidth);
  const std::string_view rest = from(code, kSequenceWidth);
  const bool numbered =
      left.size() == kSequenceWidth && allDigits(left) &&
      (rest.empty() || contains(" */", rest[0]) || isOneOf(trimRight(rest.substr(0, 2)), {"-", "D"})) &&
      !startsIgnoringCase(trimLeft(rest), "SECTION") && !trimLeft(rest).starts_with('.');
  const bool tagged = hasShapeOfId(trimRight(left)) && !isLevelNumber(leadingWord(left)) &&
                      (rest.starts_with('*') || (rest.starts_with("     ") && isVerb(leadingWord(trimLeft(rest)))));
  if (numbered || tagged) return 0;
  if (trim(left).empty() && opensWithCardIndicator(rest)) return kSequenceWidth;
  const std::string_view right = from(code, kStandardMargin);
  const std::string_view text = code.substr(0, kStandardMargin);
  // Within a sentence, a word with a hyphen is more likely the next of a list of names.
  const bool tagAtRight = right.size() <= kIdentificationWidth && hasShapeOfId(right) && text.ends_with("  ") &&
                          trim(left).empty() && (trimRight(text).ends_with('.') || !contains(right, '-')) &&
                          !source.inLiteral(index, kStandardMargin) && !needsOperand(trailingWord(trimRight(text)));
  return tagAtRight ? std::optional<std::size_t>(kStandardMargin) : std::nullopt;
}

}  // namespace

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

std::optional<Diagnostic> checkForRawCard(const Source& source, std::size_t index) {
  const std::optional<std::size_t> offset = marginInCode(source, index);
  if (!offset) return std::nullopt;
  return diagnose(Code::UnreadableEdit, source.locate(index, *offset),
                  "it is in fixed form, and the lines around it are in free form");
}

std::optional<Diagnostic> findRawCard(const Side& side, Span rows) {
  for (std::size_t index = side.lineOf(rows.begin); index < side.gapBefore(rows.end); ++index) {
    if (std::optional<Diagnostic> error = checkForRawCard(side.source(), index)) return error;
  }
  return std::nullopt;
}

}  // namespace cobfree
