
#include "cobol/lines/directive.h"
#include "member/detect/margins.h"
#include "member/verify/verify.h"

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

bool isForHost(const Line& line) {
  return line.commentKind == CommentKind::Listing || line.commentKind == CommentKind::WasListing;
}

/// The lines for which `test` holds.
template <typename Test>
std::vector<std::size_t> linesWhere(const Source& source, Test test) {
  std::vector<std::size_t> found;
  for (std::size_t index = 0, end = source.lines.size(); index < end; ++index) {
    if (test(source.lines[index])) found.push_back(index);
  }
  return found;
}

/// A long card may have become several comment lines, of which the first has the mark.
bool isSameCard(const Line& original, const Line& converted) {
  const auto squeezed = [](const Line& line) {
    std::string text = upperCase(line.commentText());
    std::erase(text, ' ');
    return text;
  };
  return squeezed(original) == squeezed(converted) ||
         (converted.commentKind == CommentKind::WasListing && converted.comment.size() < original.comment.size() &&
          squeezed(original).starts_with(squeezed(converted)));
}

std::vector<std::size_t> linesWithOddSpaces(const Source& source) {
  std::vector<std::size_t> lines(source.text.formFeeds.begin(), source.text.formFeeds.end());
  const auto isPatched = [](const Line& line) { return line.patched; };
  if (!source.patchedLines.empty()) std::ranges::copy(linesWhere(source, isPatched), std::back_inserter(lines));
  std::erase_if(lines, [&](std::size_t index) { return index >= source.lines.size(); });
  return lines;
}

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
  const std::string_view last = trimRight(text).substr(trimRight(text).rfind(' ') + 1);
  // Within a sentence, a word with a hyphen is more likely the next of a list of names.
  const bool tagAtRight = right.size() <= kIdentificationWidth && hasShapeOfId(right) && text.ends_with("  ") &&
                          trim(left).empty() && (last.ends_with('.') || !contains(right, '-')) &&
                          !source.inLiteral(index, kStandardMargin) && !needsOperand(last);
  return tagAtRight ? std::optional<std::size_t>(kStandardMargin) : std::nullopt;
}

}  // namespace

std::optional<Diagnostic> checkForRawCard(const Source& source, std::size_t index) {
  const std::optional<std::size_t> offset = marginInCode(source, index);
  if (!offset) return std::nullopt;
  return diagnose(Code::UnreadableEdit, source.locate(index, *offset),
                  "it is in fixed form, and the lines around it are in free form");
}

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

std::size_t findMisfitCard(const Source& source, const Settings& settings) {
  const std::size_t limit = settings.compiler.cardLength;
  if (limit == 0) return kNone;
  const Charset charset = source.text.encoding->charset;
  const Columns columns = storageOfResult(source.text, settings.resultColumns()).columns;
  const std::size_t firstTab = source.text.tabs.empty() ? kNone : source.text.tabs[0].line;
  for (std::size_t index = 0; index < std::min(firstTab, source.lines.size()); ++index) {
    if (columnsOf(source.lines[index].raw(), charset, columns == Columns::Auto ? Columns::Characters : columns) > limit)
      return index;
  }
  return firstTab;
}

std::vector<Diagnostic> overlongLiterals(const Terms& terms) {
  const Source& source = terms.source();
  const std::size_t limit = terms.settings().compiler.maxLiteralBytes;
  std::vector<Diagnostic> errors;
  if (limit == 0) return errors;
  for (Terms::Reader reader(terms, {0, source.lines.size()}); const std::optional<Term> term = reader.next();) {
    // The strings of an EXEC block are the precompiler's.
    if (!term->token.is(Symbol::Literal) || term->token.zone() == Zone::Embedded) continue;
    const std::string& value = term->literal.value;
    const std::size_t size = Literal(term->text()).isHexadecimal()
                                 ? value.size() / 2
                                 : columnsOf(value, source.text.encoding->charset, terms.settings().resultColumns());
    if (size > limit)
      errors.push_back(
          diagnose(Code::CannotExpress, source.locate(term->token),
                   fmt::format("this literal has {} bytes, and the compiler takes {}; part it among several items",
                               size, limit)));
  }
  return errors;
}

std::optional<Difference> compareOptionCards(const Source& original, const Source& converted,
                                             const Settings& settings) {
  const std::vector<std::size_t> before = linesWhere(original, isOrWasHostCard);
  const std::vector<std::size_t> after = linesWhere(converted, isOrWasHostCard);
  if (after.empty() && !settings.compiler.optionCards) return std::nullopt;
  const auto [one, other] = std::ranges::mismatch(before, after, [&](std::size_t a, std::size_t b) {
    const Line& card = original.lines[a];
    const Line& result = converted.lines[b];
    // Where the compiler takes cards, one that is switched off no longer counts. Free form is not for that compiler.
    const bool switchedOff = settings.compiler.optionCards && card.commentKind == CommentKind::Listing &&
                             result.commentKind != CommentKind::Listing && !result.format.isFree();
    return isSameCard(card, result) && !switchedOff;
  });
  if (one == before.end() && other == after.end()) return std::nullopt;
  const auto show = [](const Source& source, std::optional<std::size_t> index) {
    return index ? fmt::format("`{}`", printable(trim(source.lines[*index].commentText()).substr(0, 80))) : "none";
  };
  const auto first = one == before.end() ? std::nullopt : std::optional(*one);
  const auto second = other == after.end() ? std::nullopt : std::optional(*other);
  return Difference{Code::ProgramDiffers,
                    fmt::format("the option card was {}, and is {}", show(original, first), show(converted, second)),
                    first ? original.locate(*first) : Location(), second ? converted.locate(*second) : Location()};
}

std::optional<Difference> findAddedHostText(const Source& original, const Source& converted, const Settings& settings) {
  const std::vector<std::size_t> odd = linesWithOddSpaces(converted);
  if (odd.size() > linesWithOddSpaces(original).size())
    return Difference{Code::CompilerTrap,
                      "it does not take a form feed or another odd space for a blank",
                      {},
                      converted.locate(odd[0])};
  if (settings.compiler.listingStatements) return std::nullopt;
  const auto isStatement = [](const Line& line) { return isForHost(line) && !isOrWasHostCard(line); };
  const std::vector<std::size_t> live = linesWhere(
      converted, [&](const Line& line) { return line.commentKind == CommentKind::Listing && isStatement(line); });
  if (live.empty() || linesWhere(converted, isStatement).size() <= linesWhere(original, isStatement).size())
    return std::nullopt;
  return Difference{
      Code::CompilerTrap, "it takes no listing statement, and the original has fewer", {}, converted.locate(live[0])};
}

}  // namespace cobfree
