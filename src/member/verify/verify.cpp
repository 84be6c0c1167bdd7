#include "member/verify/verify.h"

#include "cobol/lines/margins.h"

namespace cobfree {
namespace {

/// What the result of each direction must be, beyond saying the same.
std::optional<Difference> checkForm(const Source& result, const Settings& settings, Direction direction) {
  const std::size_t longest =
      direction == Direction::ToDual ? std::max(settings.maxLine, kStandardMargin) : settings.maxLine;
  for (std::size_t index = 0; index < result.lines.size(); ++index) {
    const Line& line = result.lines[index];
    const bool tooLong = line.size > longest && line.format.isFree() &&
                         columnsOf(line.raw(), result.text.encoding->charset, Columns::Characters) > longest;
    const bool notAllowed = direction != Direction::ToFree &&
                            (line.kind == LineKind::SourceDirective ||
                             (direction == Direction::ToFixed ? line.overflows : line.kind == LineKind::Continuation));
    if (direction == Direction::ToFixed && !settings.compiler.concatenation && concatenates(result, index))
      return Difference{Code::CompilerTrap, "it takes no &", {}, result.locate(index)};
    if (tooLong || notAllowed)
      return Difference{Code::CompilerTrap, "a line does not fit the target form", {}, result.locate(index)};
  }
  return std::nullopt;
}

/// What merely numbered the cards of `original` is no ID in its result either.
void dropKeptNumbering(const Source& original, Source& result) {
  if (original.numbersDropped == 0 || result.ids.size() <= original.ids.size()) return;
  std::map<std::pair<AmendmentId::Field, std::string_view>, std::ptrdiff_t> spare;
  for (const Line& line : original.lines) {
    ++spare[{AmendmentId::Field::Left, leftField(line)}];
    ++spare[{AmendmentId::Field::Right, rightField(line)}];
  }
  std::map<std::pair<AmendmentId::Field, std::string_view>, std::ptrdiff_t> wanted;
  for (const AmendmentId& id : original.ids) {
    --spare[{id.field, id.text}];
    ++wanted[{id.field, id.text}];
  }
  result.numbersKept = std::erase_if(result.ids, [&](const AmendmentId& id) {
    return wanted[{id.field, id.text}]-- <= 0 && spare[{id.field, id.text}]-- > 0;
  });
}

/// Reads `bytes`, which were rewritten from `original`, as a compiler would that starts in `form`. None of the source's
/// formats carry over.
std::optional<Source> readResult(std::string_view bytes, const Source& original, const Settings& settings,
                                 Direction direction, Form form, Diagnostics& diagnostics) {
  std::optional<Text> text = decode(bytes, storageOfResult(original.text, settings.resultColumns()),
                                    {.targetEncoding = original.text.encoding}, diagnostics);
  if (!text) return std::nullopt;
  const Reading reading{.storage = text->storage,
                        .form = form,
                        .rightMargin = direction == Direction::ToFree ? settings.islandMargin() : kStandardMargin,
                        .variableMargin = original.reading.variableMargin,
                        .column1Debugging = settings.debugging == DebuggingStyle::Column1};
  Source result = read(std::move(*text), reading, diagnostics);
  if (diagnostics.failed()) return std::nullopt;
  const bool numbered = direction == Direction::ToFixed && settings.numbersCards();
  takeMargins(result, numbered ? std::optional(settings.numberingField) : std::nullopt, direction == Direction::ToDual);
  if (direction == Direction::ToFixed && settings.numbering == NumberingStyle::Keep)
    dropKeptNumbering(original, result);
  return result;
}

std::optional<Source> verifyAs(Form form, const Source& original, std::string_view bytes, const Settings& settings,
                               Direction direction, Diagnostics& diagnostics) {
  Diagnostics reading;
  std::optional<Source> result = readResult(bytes, original, settings, direction, form, reading);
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

/// Takes the characters of `part` off `text`, blanks aside. False if it does not start with them.
bool takeIgnoringBlanks(std::string_view& text, std::string_view part, bool anyCase) {
  const auto isSame = [anyCase](char a, char b) { return a == b || (anyCase && upper(a) == upper(b)); };
  for (;;) {
    part.remove_prefix(skipSpaces(part, 0));
    text.remove_prefix(skipSpaces(text, 0));
    const auto same = static_cast<std::size_t>(std::ranges::mismatch(part, text, isSame).in1 - part.begin());
    if (same == 0) return part.empty();
    part.remove_prefix(same);
    text.remove_prefix(same);
  }
}

/// Where the letter case counts, and the comments and IDs of lines that were joined, are for `compare` to see.
std::optional<Difference> compareLines(const Source& original, const Source& result, const LayoutOptions& options) {
  const bool mayJoin = options.width != 0;
  const Difference otherLines{Code::ProgramDiffers, "the result has other lines", {}, {}};
  if (!mayJoin && original.lines.size() != result.lines.size()) return otherLines;
  const std::vector<Area> areas = areasOf(result);
  std::size_t next = 0;
  for (std::size_t index = 0; index < result.lines.size(); ++index) {
    if (next == original.lines.size()) return otherLines;
    const std::size_t first = next++;
    const Line& before = original.lines[first];
    const Line& after = result.lines[index];
    const auto fault = [&](const char* what) {
      return Difference{Code::ProgramDiffers, what, original.locate(first), result.locate(index)};
    };
    const bool anyCase = options.keywords != KeywordCase::Keep && before.kind == LineKind::Code;
    std::string_view rest = after.raw();
    bool isSame = takeIgnoringBlanks(rest, before.raw(), anyCase) && rest.empty();
    if (!isSame && mayJoin && before.kind == LineKind::Code && before.format.isFree()) {
      rest = after.codeText();
      isSame = takeIgnoringBlanks(rest, before.codeText(), anyCase) && !rest.empty();
      for (; isSame && !rest.empty(); ++next) {
        isSame = next < original.lines.size() && original.lines[next].kind == LineKind::Code &&
                 takeIgnoringBlanks(rest, original.lines[next].codeText(), anyCase);
      }
    }
    if (before.kind != after.kind || !isSame) return fault("more than blanks would change in this line");
    if (checkForRawCard(result, index) && !checkForRawCard(original, first))
      return fault("this line would look like a card with a tag");
    const bool inAreaA = after.indent() < kAreaAWidth;
    if (after.kind == LineKind::Code && !before.format.isFree() && !after.format.isFree() &&
        inAreaA != (before.indent() < kAreaAWidth) && areas[index] == (inAreaA ? Area::B : Area::A))
      return fault("this line would leave its area");
  }
  return next == original.lines.size() ? std::nullopt : std::optional(otherLines);
}

/// Indentation decides where the grammar cannot, as between a paragraph's name and a statement of one word.
std::optional<Difference> compareStructures(const Source& original, const Source& result) {
  const std::vector<Node>& before = original.structure().nodes;
  const std::vector<Node>& after = result.structure().nodes;
  const auto [one, other] = std::ranges::mismatch(before, after, [](const Node& a, const Node& b) {
    return a.kind == b.kind && a.tokens.begin == b.tokens.begin && a.parent == b.parent;
  });
  if (one == before.end() && other == after.end()) return std::nullopt;
  return Difference{Code::ProgramDiffers,
                    "with other indentation, these words would have another structure",
                    one != before.end() ? original.locate(original.tokens()[one->tokens.begin]) : Location(),
                    {}};
}

}  // namespace

std::optional<Difference> findOtherProgram(const Terms& original, const Terms& converted,
                                           const AskSurroundings& foreign) {
  const std::optional<Difference> words = comparePrograms(original, converted, foreign);
  return words ? words : compareOptionCards(original.source(), converted.source(), converted.settings());
}

std::vector<Difference> compare(const Source& original, const Source& converted, const Settings& settings,
                                Standard standard, const AskSurroundings& foreign) {
  std::vector<Difference> differences;
  const auto add = [&](std::optional<Difference> difference) {
    if (difference) differences.push_back(std::move(*difference));
  };
  const Terms before(original, settings);
  const Terms after(converted, settings);
  add(findOtherProgram(before, after, foreign));
  const std::optional<Difference> trap = findTrap(converted, settings);
  add(trap ? trap : findAddedHostText(original, converted, settings));
  add(compareComments(before, after, standard));
  if (settings.idStyle != IdStyle::Drop) add(compareIds(original, converted, standard));
  return differences;
}

std::optional<Source> verifyResult(const Source& original, std::string_view bytes, const Settings& settings,
                                   Direction direction, Diagnostics& diagnostics) {
  const bool flagged = direction == Direction::ToFree && settings.directive == DirectiveStyle::None;
  std::optional<Source> result =
      verifyAs(flagged ? Form::Free : Form::Fixed, original, bytes, settings, direction, diagnostics);
  if (result && direction == Direction::ToDual &&
      !verifyAs(Form::Free, original, bytes, settings, direction, diagnostics))
    return std::nullopt;
  return result;
}

std::optional<Difference> compareRespaced(const Source& original, const Source& result, const Settings& settings) {
  for (Difference& difference : compare(original, result, settings, Standard::Exact)) {
    const std::optional<Difference> old =
        difference.code == Code::CompilerTrap ? findTrap(original, settings) : std::nullopt;
    if (!old || old->converted.line != difference.converted.line) return std::move(difference);
  }
  const std::optional<Difference> line = compareLines(original, result, settings.layout);
  return line ? line : compareStructures(original, result);
}

}  // namespace cobfree
