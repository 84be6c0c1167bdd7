#include "format/margins.h"
#include "rewrite/fixed_writer.h"
#include "rewrite/rewrite.h"
#include "rewrite/target_form.h"
#include "syntax/concatenations.h"

namespace cobfree {
namespace {

/// Dual form is fixed form too, but its marks and its `>>D` have better places on a card.
bool isLeftByDualForm(const Line& line) {
  return (line.debugging && line.sequenceSize == 0) || trimLeft(line.pastMargin()).starts_with("*>");
}

bool hasMark(const Line& line) {
  return line.floatingComment && line.comment.end < trimRight(line.raw()).size() && line.raw().ends_with(']');
}

bool isOnCards(const Source& source) {
  const bool cards =
      isReadAsAnyCompilerWould(source) && std::ranges::all_of(source.lines, [](const Line& line) {
        return line.format.form == Form::Fixed && line.kind != LineKind::SourceDirective && !isLeftByDualForm(line);
      });
  // Where the margins are in use, a mark holds an ID that found no room in them.
  return cards && !(std::ranges::any_of(source.lines, hasMark) && hasFloatingMargins(source));
}

/// Whether the profile names an encoding or records that the member does not have.
bool needsOtherStorage(const Text& text, const TextOptions& options) {
  const Storage& storage = text.storage;
  const bool sameBytes = storage.encoding->is(*text.resultEncoding) ||
                         (text.ascii && text.resultEncoding->family == Encoding::Family::Ascii);
  return (options.targetEncoding != nullptr && !sameBytes) ||
         (text.resultRecordLength != 0 &&
          (storage.framing.records != Records::Fixed || storage.framing.length != text.resultRecordLength));
}

/// Whether cards have something that the compiler of the profile does not take.
bool offendsCompiler(const Source& source, const CompilerTraits& compiler) {
  if (compiler.concatenation && !compiler.checksAreas) return false;
  const Indents indents = Indents::byAreas(source);
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    if ((compiler.checksAreas && indents.hasStatementInAreaA(index)) ||
        (!compiler.concatenation && concatenates(source, index)))
      return true;
  }
  return false;
}

bool hasSameLines(std::string_view one, std::string_view other) {
  while (!one.empty() && !other.empty()) {
    if (trimRight(takeLine(one)) != trimRight(takeLine(other))) return false;
  }
  return one.empty() && other.empty();
}

}  // namespace

std::optional<Rewritten> rewriteToFixed(const Source& source, const Settings& settings, Neighbours& neighbours,
                                        Diagnostics& diagnostics, Insistence insistence) {
  using enum FixedWriter::Numbers;
  const bool onCards = isOnCards(source);
  const bool needed = insistence.anew || !onCards || needsOtherStorage(source.text, settings.text) ||
                      offendsCompiler(source, settings.compiler);
  if (!needed && settings.numbering == NumberingStyle::Keep) return std::nullopt;
  checkSilentBooks(source, {Form::Fixed}, neighbours, diagnostics);
  Output output(source, settings);
  const FixedWriter::Numbers numbers = settings.numbersCards()                                 ? New
                                       : onCards && settings.numbering == NumberingStyle::Keep ? Kept
                                                                                               : None;
  FixedWriter cards({source, settings, neighbours, output, diagnostics}, {.numbers = numbers});
  for (std::size_t index = 0; index < source.lines.size(); output.close(index)) index = cards.addGroup(index);
  cards.finish();
  if (diagnostics.failed() || (!needed && hasSameLines(source.text.chars, output.text().view()))) return std::nullopt;
  return std::move(output).finish();
}

}  // namespace cobfree
