#include "verify/traps.h"

#include "format/literal_context.h"
#include "format/separators.h"

namespace cobfree {
namespace {

/// Whether the line has none of the features that the checks below look at.
bool isOrdinary(const Line& line, const CompilerTraits& compiler) {
  if ((compiler.maxLineBytes != 0 && line.size > compiler.maxLineBytes) || line.floatingContinuation ||
      line.floatingDebugging || line.joined != 0 || line.commentKind == CommentKind::PageDirective)
    return false;
  if (!line.hasProgramText()) return true;
  const bool dollar = (line.size > kSequenceWidth && line.data[kSequenceWidth] == '$') ||
                      (!line.code.empty() && line.data[line.code.begin] == '$');
  return !dollar && line.code.end == line.size && (line.code.begin > 0 || !isIndicatorInColumn1(line.raw(), compiler));
}

std::string lineTrap(const Source& source, std::size_t index, const CompilerTraits& compiler) {
  const Line& line = source.lines[index];
  const std::string_view raw = line.raw();
  const bool text = line.kind == LineKind::Code || line.kind == LineKind::Continuation;
  if (compiler.maxLineBytes != 0 && line.size > compiler.maxLineBytes &&
      trimRight(raw).size() > compiler.maxLineBytes) {
    return fmt::format("it cuts a line after {} bytes", compiler.maxLineBytes);
  }
  if (compiler.dropsDollarLines && text && !line.code.empty()) {
    const bool inColumn7 = line.size > kSequenceWidth && raw[kSequenceWidth] == '$';
    if (inColumn7 || (raw[line.code.begin] == '$' && !line.debugging))
      return "it drops a line with $ in column 7 or as its first character";
  }
  if (text && line.code.begin == 0 && isIndicatorInColumn1(raw, compiler))
    return fmt::format("'{}' is an indicator in column 1", raw.substr(0, 1));
  if (!compiler.commentInDebuggingMode && partsDebuggingModeByComment(source, index)) {
    return "it misses DEBUGGING MODE if a comment parts the words";
  }
  if (line.floatingContinuation && !compiler.floatingContinuation) return "it takes no floating continuation";
  if (line.floatingContinuation && !compiler.commentAfterContinuation &&
      contains(line.slice({line.code.end, line.size}), "*>")) {
    return "it takes no comment after a floating continuation";
  }
  if (line.floatingDebugging && !compiler.floatingDebugging) return "it takes no >>D";
  if ((line.floatingDebugging || line.commentKind == CommentKind::PageDirective) && !compiler.directivesInCopy &&
      source.outline.manipulationAround(index) != nullptr) {
    return "it takes no >>D or >>PAGE inside COPY or REPLACE";
  }
  return {};
}

/// A literal that is continued in the floating way, where the compiler would make a concatenation of it.
std::string floatingTrap(const Source& source, std::size_t index, LiteralContext& context) {
  const Line& line = source.lines[index];
  const std::span<const Joint> joints = source.jointsOf(line);
  WordReader words(source.logicalText(line), line.embedded);
  while (std::optional<TextWord> word = words.next()) {
    word->line = index;
    const auto joint = std::ranges::upper_bound(joints, word->offset, {}, &Joint::offset);
    if (!word->isLiteral() || joint == joints.end() || joint->offset >= word->offset + word->text.size()) continue;
    const std::size_t end = word->offset + word->text.size();
    for (auto at = joint; at != joints.end() && at->offset < end; ++at) {
      const std::size_t begin = at == joint ? word->offset + word->prefix().size() + 1 : std::prev(at)->offset;
      if (at->offset == begin || at->offset + 1 == end)
        return "a piece of a literal is empty, and it makes a space of that";
    }
    if (std::string why = context.whyNotConcatenated(*word); !why.empty()) return "a literal is in pieces, and " + why;
  }
  return {};
}

/// What the compiler cannot do with a literal that is continued on cards.
std::string cardTrap(const Source& source, std::size_t index, const CompilerTraits& compiler) {
  const Line& line = source.lines[index];
  const std::span<const Joint> joints = source.jointsOf(line);
  if (!compiler.continuesAfterCopy && joints.front().inLiteral && !line.floatingContinuation &&
      followsCopy(source, index)) {
    return "it cannot continue a literal that opens on the line after a COPY";
  }
  WordReader words(compiler.continuesDoubleByte ? "" : source.logicalText(line), line.embedded);
  while (const std::optional<TextWord> word = words.next()) {
    const auto joint = std::ranges::upper_bound(joints, word->offset, {}, &Joint::offset);
    if (joint != joints.end() && joint->offset < word->offset + word->text.size() &&
        hasDoubleBytes(word->text, source.text.encoding->charset))
      return "it does not continue double-byte text";
  }
  return {};
}

}  // namespace

std::optional<Difference> findTrap(const Source& converted, const Settings& settings) {
  LiteralContext context(converted, settings.compiler.wholeLiteralAfter);
  for (std::size_t index = 0, end = converted.lines.size(); index < end; ++index) {
    const Line& line = converted.lines[index];
    const bool continued = line.joined != 0 && line.kind == LineKind::Code;
    if (line.format.isFree() ? isOrdinary(line, settings.compiler) : !continued) continue;
    std::string trap = line.format.isFree() ? lineTrap(converted, index, settings.compiler)
                                            : cardTrap(converted, index, settings.compiler);
    if (trap.empty() && continued && line.format.isFree() && settings.compiler.floatingIsConcatenation)
      trap = floatingTrap(converted, index, context);
    if (!trap.empty()) return Difference{Code::CompilerTrap, std::move(trap), {}, converted.locate(index)};
  }
  return std::nullopt;
}

}  // namespace cobfree
