#include "format/margins.h"
#include "rewrite/debugging.h"
#include "rewrite/dual_writer.h"
#include "rewrite/target_form.h"
#include "syntax/separators.h"

namespace cobfree {
namespace {

bool isStranded(const Source& source, const Settings& settings, std::size_t index) {
  if (!settings.keepsDebuggingLines()) return source.outline().manipulates(index);
  return !settings.compiler.directivesInCopy && source.outline().manipulationAround(index) != nullptr;
}

/// Whether free form reads the line as fixed form does.
bool isDualLine(const Source& source, const Settings& settings, std::size_t index) {
  const Line& line = source.lines[index];
  if (line.kind == LineKind::LibraryInclude) return true;
  const std::string_view left = trim(line.slice({0, line.area.begin}));
  if (staysOptionCard(line))
    return line.commentKind == CommentKind::Listing && line.code.begin > kSequenceWidth && left.empty() &&
           rightField(line).empty();
  if (line.format.form != Form::Fixed || line.kind == LineKind::SourceDirective || line.joined != 0 ||
      line.size > settings.compiler.byteLimit() || (line.hasComment && !line.floatingComment))
    return false;
  if (!line.debugging && !left.empty() && !(left == "*" && line.floatingComment)) return false;
  if (line.kind != LineKind::Code) return true;
  if (line.debugging &&
      (left != ">>D" || line.indent() == 0 || !settings.keepsDebuggingLines() || isStranded(source, settings, index)))
    return false;
  const bool followed = line.code.end < line.size;
  return (line.debugging || !line.codeText().starts_with('$')) &&
         !(followed &&
           (endsInTellingComma(source, index) || (line.floatingComment && endsInDebugging(line.codeText())))) &&
         (line.code.end < line.area.end || !line.pastMargin().starts_with('*'));
}

/// The build is the old one, so no line that its compiler or precompiler obeys may become a comment:
///       *RETRIEVAL
/// ?SQL
void checkHostLines(const Source& source, Diagnostics& diagnostics) {
  const bool idms = source.outline().precompiled && contains(source.outline().precompiled->words, "IDMS");
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    const Line& line = source.lines[index];
    if (line.kind != LineKind::Comment || line.floatingComment) continue;
    if ((isHostCard(line) && !staysOptionCard(line) && !isHeaderCard(line.commentText())) ||
        (idms && isIdmsOption(line.commentText())))
      diagnostics.add(
          diagnose(Code::CannotExpress, source.locate(index), "this option for the host would become a comment"));
  }
}

}  // namespace

bool isDual(const Source& source, const Settings& settings) {
  if (!isReadAsAnyCompilerWould(source) || !hasFloatingMargins(source)) return false;
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    if (!isDualLine(source, settings, index)) return false;
  }
  return true;
}

std::optional<Rewritten> rewriteToDual(const Source& source, const Settings& settings, Neighbours& neighbours,
                                       Diagnostics& diagnostics, Insistence insistence) {
  if (!insistence.anew && isDual(source, settings)) return std::nullopt;
  checkSilentBooks(source, {Form::Fixed}, neighbours, diagnostics);
  checkHostLines(source, diagnostics);
  if (diagnostics.failed()) return std::nullopt;
  Output output(source, settings);
  DualWriter cards({source, settings, neighbours, output, diagnostics}, Purpose::Member);
  for (std::size_t index = 0; index < source.lines.size(); output.close(index)) {
    const Line& line = source.lines[index];
    if (line.kind != LineKind::Code || !line.debugging) {
      index = cards.addGroup(index);
      continue;
    }
    if (isStranded(source, settings, index))
      diagnostics.add(
          diagnose(Code::CannotExpress, source.locate(index), "a debugging line stands inside COPY or REPLACE"));
    const std::optional<DebuggingStyle> style = debuggingStyleOf(source, index, settings, neighbours, diagnostics);
    output.label(Rule::Debugging);
    if (style == DebuggingStyle::Conditional)
      cards.addDirective(fmt::format(">>IF {} IS DEFINED", settings.debuggingName));
    index = style == DebuggingStyle::Comment ? cards.addAsComment(index)
                                             : cards.addGroup(index, settings.keepsDebuggingLines());
    if (style == DebuggingStyle::Conditional) cards.addDirective(">>END-IF");
  }
  if (diagnostics.failed()) return std::nullopt;
  return std::move(output).finish();
}

}  // namespace cobfree
