#include "cobol/lines/directive.h"
#include "member/rewrite/card_writers.h"

namespace cobfree {
namespace {

bool isInsideStatement(const Source& source, std::size_t index) {
  return continuesNode(source, index) &&
         !source.tokens()[source.tokenRangeOf({index, index + 1}).end].is(Symbol::Period);
}

/// The bytes of UTF-16 are no measure of a literal, on either side.
bool lengthsMayChange(const Text& text) {
  const Encoding& stored = *text.storage.encoding;
  return !text.plain && !stored.is(*text.resultEncoding) && text.encoding == text.resultEncoding &&
         stored.family != Encoding::Family::Other;
}

/// `42` and `TO` on a hyphen line: both halves are words, and the whole is none.
void adviseOnJoints(const Source& source, Diagnostics& diagnostics) {
  for (const Joint& joint : source.joints) {
    const Line& line = source.lines[joint.line];
    const std::string_view second = leadingWord(line.codeText());
    if (joint.inLiteral || second.size() < 2 || !isKeyword(second)) continue;
    const Line& before = source.lineBefore(joint);
    const std::string_view first = trailingWord(before.codeText());
    const std::string whole = std::string(first).append(second);
    const bool cutAtMargin = before.code.end == before.area.end && before.padding == 0;
    if (!first.empty() && !first.ends_with('-') && !isKeyword(whole) &&
        (allDigits(first) || isKeyword(first) || !cutAtMargin)) {
      diagnostics.add(
          diagnose(Code::FusedWords, source.locate(joint.line), printable(forDisplay(whole, *source.text.encoding))));
    }
  }
}

void adviseOnLengths(const Source& source, Diagnostics& diagnostics) {
  Converter converter(*source.text.storage.encoding);
  for (std::size_t index = 0, end = source.lines.size(); index < end; ++index) {
    if (source.lines[index].kind != LineKind::Code || !hasHighBytes(source.logicalText(source.lines[index]))) continue;
    for (const Token& token : source.tokensOfLine(index)) {
      if (!token.isLiteral()) continue;
      const Literal literal(source.textOf(token));
      const std::string value = literal.value();
      Bytes stored;
      if (!converter.fromUtf8(forDisplay(value, *source.text.encoding), stored)) continue;
      // The shift codes around a national or graphic literal are not a part of its value.
      const bool shifted = !literal.prefix.empty() && stored.view().starts_with('\x0E');
      const std::size_t before = stored.size() - (shifted ? 2 : 0);
      if (before == value.size()) continue;
      diagnostics.add(
          diagnose(Code::LiteralLength, source.locate(token), before, value.size(), source.text.encoding->name));
    }
  }
}

bool mayNameDebugLine(std::string_view text) {
  return std::ranges::any_of(std::array{"G-L", "g-l", "g-L", "G-l"},
                             [&](const char* part) { return contains(text, part); });
}

void adviseOnDebugLine(const Source& source, Diagnostics& diagnostics) {
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    if (source.lines[index].kind == LineKind::Code && hasWord(source.logicalText(source.lines[index]), "DEBUG-LINE"))
      return diagnostics.add(diagnose(Code::DebugLine, source.locate(index)));
  }
}

std::string whyMayBeLive(const Source& source, std::size_t index, std::size_t modeLine, const Neighbours& neighbours) {
  const Outline& outline = source.outline();
  if (modeLine != kNone) {
    const bool laterUnit = std::ranges::any_of(
        outline.units, [&](const Unit& unit) { return unit.line > modeLine && unit.line <= index; });
    return laterUnit ? "compilers differ on whether an earlier program's WITH DEBUGGING MODE reaches it" : "";
  }
  for (const Statement& statement : outline.statements) {
    if (statement.copiesBook() && statement.firstLine < index &&
        neighbours.ask(Neighbours::Question::BookSetsDebugging, statement.name)) {
      return fmt::format("the copybook {} says WITH DEBUGGING MODE", printable(statement.name));
    }
  }
  if (outline.units.empty() && neighbours.ask(Neighbours::Question::CopiedWhileDebugging)) {
    return "a program WITH DEBUGGING MODE copies this member";
  }
  return {};
}

}  // namespace

void adviseOnPeriodsAtBooks(const Source& source, const Neighbours& neighbours, Diagnostics& diagnostics) {
  for (const Statement& copy : source.outline().statements) {
    if ((followsOpenSentence(source, copy) || precedesHeader(source, copy)) &&
        neighbours.ask(Neighbours::Question::BookLacksPeriod, copy.name))
      diagnostics.add(diagnose(Code::MissingPeriod, source.locate(copy.firstLine),
                               "the header at the edge of " + printable(copy.name)));
  }
}

void advise(const Source& source, Direction direction, Diagnostics& diagnostics) {
  if (lengthsMayChange(source.text)) adviseOnLengths(source, diagnostics);
  adviseOnJoints(source, diagnostics);
  if (direction == Direction::ToFixed) return;
  if (mayNameDebugLine(source.text.chars)) adviseOnDebugLine(source, diagnostics);
  if (const std::optional<PrecompiledText>& text = source.outline().precompiled;
      text && !text->words.empty() && direction == Direction::ToFree)
    diagnostics.add(diagnose(Code::Precompiler, source.locateLogical(text->line, text->offset), text->words));
  for (std::size_t index = 0, end = source.lines.size(); index < end; ++index) {
    const Line& line = source.lines[index];
    if (line.kind == LineKind::LibraryInclude && direction == Direction::ToFree) {
      diagnostics.add(diagnose(Code::LibraryInclude, source.locate(index)));
    } else if (line.commentKind == CommentKind::Listing && !(direction == Direction::ToDual && staysOptionCard(line))) {
      const bool card = isHostCard(line);
      diagnostics.add(diagnose(card ? Code::OptionCard : Code::ListingStatement, source.locate(index)));
    } else if (line.kind == LineKind::Directive && equalsIgnoringCase(directiveName(line.codeText()), "TURN") &&
               isInsideStatement(source, index)) {
      diagnostics.add(diagnose(Code::TurnInsideStatement, source.locate(index)));
    }
  }
}

std::optional<DebuggingStyle> debuggingStyleOf(const Source& source, std::size_t index, const Settings& settings,
                                               const Neighbours& neighbours, Diagnostics& diagnostics) {
  if (settings.keepsDebuggingLines() || diagnostics.has(Code::DebuggingNeeded)) return settings.debugging;
  const std::size_t modeLine = source.outline().debuggingModeBefore(index);
  if (const std::string why = whyMayBeLive(source, index, modeLine, neighbours); !why.empty()) {
    diagnostics.add(diagnose(Code::DebuggingNeeded, source.locate(index), why));
  }
  if (modeLine == kNone) return settings.debugging;
  if (!diagnostics.has(Code::DebuggingLive)) diagnostics.add(diagnose(Code::DebuggingLive, source.locate(index)));
  return std::nullopt;
}

}  // namespace cobfree
