#include "verify/verify.h"

#include "format/margins.h"
#include "format/reader.h"
#include "text/ascii.h"
#include "verify/comments.h"
#include "verify/program.h"
#include "verify/traps.h"

namespace cobfree {
namespace {

/// What the result of each direction must be, beyond saying the same.
std::optional<Difference> checkForm(const Source& result, const Settings& settings, Direction direction) {
  for (std::size_t index = 0; index < result.lines.size(); ++index) {
    const Line& line = result.lines[index];
    const bool wrong = direction == Direction::ToFixed ? line.kind == LineKind::SourceDirective || line.overflows
                                                       : line.format.isFree() && line.size > settings.maxLine &&
                                                             columnsOf(line.raw(), result.text.encoding->charset,
                                                                       Columns::Characters) > settings.maxLine;
    if (wrong) return Difference{Code::CompilerTrap, "a line does not fit the target form", {}, result.locate(index)};
  }
  return std::nullopt;
}

/// Reads `bytes`, which were rewritten from `original`, as the target's compiler would.
std::optional<Source> readResult(std::string_view bytes, const Source& original, const Settings& settings,
                                 Direction direction, Diagnostics& diagnostics) {
  std::optional<Text> text = decode(bytes, storageOfResult(original.text, settings.text.columns),
                                    {.targetEncoding = original.text.encoding}, diagnostics);
  if (!text) return std::nullopt;
  // None of the source's habits carry over: the result must be plain to any compiler.
  FormatOptions options;
  options.variableMargin = settings.format.variableMargin;
  options.form = Form::Fixed;
  if (direction == Direction::ToFree) {
    options.rightMargin = settings.format.rightMargin;
    if (settings.directive == DirectiveStyle::None) options.form = Form::Free;
  }
  Source result = read(std::move(*text), options, diagnostics);
  if (diagnostics.failed()) return std::nullopt;
  takeMargins(result, direction == Direction::ToFixed && settings.sequenceNumbers);
  return result;
}

}  // namespace

std::vector<Difference> compare(const Source& original, const Source& converted, const Settings& settings,
                                Standard standard) {
  std::vector<Difference> differences;
  const auto add = [&](std::optional<Difference> difference) {
    if (difference) differences.push_back(std::move(*difference));
  };
  add(comparePrograms(original, converted, settings));
  add(findTrap(converted, settings));
  add(compareComments(original, converted, settings, standard));
  if (settings.idStyle != IdStyle::Drop) add(compareIds(original, converted, standard));
  return differences;
}

std::optional<Source> verifyResult(const Source& original, std::string_view bytes, const Settings& settings,
                                   Direction direction, Diagnostics& diagnostics) {
  Diagnostics reading;
  std::optional<Source> result = readResult(bytes, original, settings, direction, reading);
  if (!result) {
    const Diagnostic& error = *reading.first(Severity::Error);
    diagnostics.add(
        diagnose(Code::ProgramDiffers, {},
                 fmt::format("line {} of the result cannot be read: {}", error.location.line, error.message)));
    return std::nullopt;
  }
  std::vector<Difference> differences = compare(original, *result, settings, Standard::Exact);
  if (std::optional<Difference> wrong = checkForm(*result, settings, direction))
    differences.push_back(std::move(*wrong));
  if (differences.empty()) return result;
  const Difference& first = differences.front();
  const std::string where =
      first.original.line != 0 || first.converted.line == 0
          ? ""
          : fmt::format(" (line {} of the result: {})", first.converted.line, trim(first.converted.excerpt));
  diagnostics.add(diagnose(first.code, first.original, first.detail + where));
  return std::nullopt;
}

}  // namespace cobfree
