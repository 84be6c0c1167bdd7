#include "verify/traps.h"

#include "syntax/literal_context.h"
#include "syntax/separators.h"

namespace cobfree {
namespace {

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
      source.outline().manipulationAround(index) != nullptr) {
    return "it takes no >>D or >>PAGE inside COPY or REPLACE";
  }
  return {};
}

/// A literal that is continued in the floating way, where the compiler would make a concatenation of it.
std::string floatingTrap(const Source& source, std::size_t index, LiteralContext& context) {
  for (const Token& token : source.tokensOfLine(index)) {
    if (!token.isLiteral() || source.jointsIn(token).empty()) continue;
    std::size_t begin = token.offset() + Literal(source.textOf(token)).prefix.size() + 1;
    for (const Joint& joint : source.jointsIn(token)) {
      if (std::exchange(begin, joint.offset) == joint.offset || joint.offset + 1 == token.end().offset)
        return "a piece of a literal is empty, and it makes a space of that";
    }
    if (std::string why = context.whyNotConcatenated(token); !why.empty()) return "a literal is in pieces, and " + why;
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
  const auto partsDoubleBytes = [&](const Token& token) {
    return !source.jointsIn(token).empty() && hasDoubleBytes(source.textOf(token), source.text.encoding->charset);
  };
  return !compiler.continuesDoubleByte && std::ranges::any_of(source.tokensOfLine(index), partsDoubleBytes)
             ? "it does not continue double-byte text"
             : "";
}

}  // namespace

std::optional<Difference> findTrap(const Source& converted, const Settings& settings) {
  LiteralContext context(converted, settings.compiler.wholeLiteralAfter);
  for (std::size_t index = 0, end = converted.lines.size(); index < end; ++index) {
    const Line& line = converted.lines[index];
    const bool continued = line.joined != 0 && line.kind == LineKind::Code;
    if (!line.format.isFree() && !continued) continue;
    std::string trap = line.format.isFree() ? lineTrap(converted, index, settings.compiler)
                                            : cardTrap(converted, index, settings.compiler);
    if (trap.empty() && continued && line.format.isFree() && settings.compiler.floatingIsConcatenation)
      trap = floatingTrap(converted, index, context);
    if (!trap.empty()) return Difference{Code::CompilerTrap, std::move(trap), {}, converted.locate(index)};
  }
  return std::nullopt;
}

std::string_view whyUnannounced(const Source& source, const Settings& settings) {
  if (settings.directive == DirectiveStyle::None || source.reading.form != Form::Free) return {};
  const auto directive = std::ranges::find(source.lines, LineKind::SourceDirective, &Line::kind);
  const bool opensIsland =
      directive == source.lines.end() || (directive + 1 != source.lines.end() && !directive[1].format.isFree());
  return opensIsland ? "the SOURCE directive is missing"
                     : "the SOURCE directive is misplaced: it must come first, in column 8";
}

}  // namespace cobfree
