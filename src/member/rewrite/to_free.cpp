
#include "cobol/lines/directive.h"
#include "member/rewrite/card_writers.h"
#include "member/rewrite/free_writer.h"
#include "member/rewrite/islands.h"

namespace cobfree {
namespace {

/// Walks the source one logical line at a time, with the comment lines among its parts.
class FreeRewriter {
 public:
  FreeRewriter(const Source& source, const Settings& settings, const Neighbours& neighbours, Diagnostics& diagnostics)
      : source_(source),
        settings_(settings),
        neighbours_(neighbours),
        diagnostics_(diagnostics),
        output_(source, settings),
        writer_(source, settings, output_),
        layout_(source, settings, neighbours),
        islands_(findIslands(source, settings, neighbours, layout_)) {}

  std::optional<Rewritten> run(Insistence insistence, Way way) && {
    const bool flagged = settings_.directive == DirectiveStyle::None && !insistence.directive;
    if (!insistence.anew && (isInTargetForm(source_, settings_, islands_) ||
                             (flagged && settings_.indent > kSequenceWidth && islands_.empty() &&
                              readsAlikeInBothForms(source_, settings_)))) {
      return std::nullopt;
    }
    checkSilentBooks(source_, {Form::Free, static_cast<std::uint8_t>(settings_.startingColumn)}, neighbours_,
                     diagnostics_);
    reportLibraries(source_, settings_, neighbours_, diagnostics_);
    if (!flagged) {
      writer_.addFreeDirective();
      output_.label(Rule::Header);
      output_.close(0);
    }
    auto island = islands_.begin();
    for (std::size_t index = 0; index < source_.lines.size();) {
      end_ = island == islands_.end() ? source_.lines.size() : island->first;
      if (way == Way::Shortest && !inConditional_) index = addShiftedLines(index);
      if (index < source_.lines.size()) index = index == end_ ? addIsland(*island++) : addGroup(index);
      if (inConditional_ && !continuesConditional(index)) {
        writer_.addDirective(">>END-IF");
        output_.label(Rule::Debugging);
        inConditional_ = false;
      }
      output_.close(index);
    }
    if (diagnostics_.failed()) return std::nullopt;
    return std::move(output_).finish();
  }

 private:
  /// Each of these returns the first line that it has not written.
  std::size_t addShiftedLines(std::size_t index) {
    // Nearly all lines are program text that only moves left. This is what `addGroup` would do with them, which a
    // seeded test checks.
    const std::size_t end = std::min(end_, output_.nextIdLine(index));
    for (; index + 1 < end; ++index) {
      const Line& line = source_.lines[index];
      const Line& next = source_.lines[index + 1];
      const bool plain = line.kind == LineKind::Code && line.joined == 0 && !line.hasComment && !line.debugging &&
                         line.data[line.code.begin] != '$' && layout_.fitsWhole(line, line.codeText()) &&
                         !(line.data[line.code.end - 1] == ',' && keepsFinalComma(line));
      const bool alone =
          next.kind == LineKind::Code ? next.data[next.code.begin] != '$' : !startsWithDollar(nextCode(index + 1));
      if (!plain || !alone || !writer_.addShifted(line.slice({line.area.begin, line.code.end}))) break;
    }
    output_.close(index);
    return index;
  }

  /// A book that stays behind is read as its caller was. No compiler reads trimmed form, so there it can only be fixed.
  [[nodiscard]] Form formOf(const Island& island) const {
    const Form was = source_.lines[island.first].format.form;
    if (!island.forCopybook || was == Form::Trimmed || was == Form::Free) return Form::Fixed;
    const unsigned margin = source_.reading.rightMargin;
    return was == Form::Fixed && (margin != settings_.islandMargin() || margin == kUsualWideMargin) ? Form::Variable
                                                                                                    : was;
  }

  std::size_t addIsland(const Island& island) {
    const Form form = formOf(island);
    if (settings_.directive == DirectiveStyle::None || !settings_.compiler.formatEndsWithCopybook) checkBooksIn(island);
    const Location place = source_.locate(island.first);
    diagnostics_.add(
        settings_.compiler.islands
            ? diagnose(Code::FixedIsland, place, nameOf(form), island.reason)
            : diagnose(Code::CannotExpress, place,
                       fmt::format("the compiler takes no fixed island, and {}; try --to dual", island.reason)));
    output_.label(Rule::Island);
    const std::string name = upperCase(nameOf(form));
    writer_.addDirective(settings_.directive == DirectiveStyle::Set ? fmt::format("$SET SOURCEFORMAT\"{}\"", name)
                                                                    : fmt::format(">>SOURCE FORMAT IS {}", name));
    const Layout layout = layoutOf(
        {form},
        {.storage = {}, .rightMargin = settings_.islandMargin(), .variableMargin = source_.reading.variableMargin});
    const Rewriting rewriting{source_, settings_, neighbours_, output_, diagnostics_};
    const auto write = [&](auto& writer) {
      for (std::size_t index = island.first; index <= island.last;) index = writer.addGroup(index);
    };
    if (layout.sequenceWidth == 0) {
      write(dualWriter_ ? *dualWriter_ : dualWriter_.emplace(rewriting, Purpose::Island));
    } else {
      write(fixedWriters_
                .try_emplace(form, rewriting, FixedWriter::Options{.purpose = Purpose::Island, .margin = layout.margin})
                .first->second);
    }
    writer_.addFreeDirective();
    return island.last + 1;
  }

  /// A converted book would be read in the form of the island if it has no directive, and might end the island if it
  /// has.
  void checkBooksIn(const Island& island) {
    const auto& statements = source_.outline().statements;
    for (auto at = std::ranges::lower_bound(statements, island.first, {}, &Statement::firstLine);
         at != statements.end() && at->firstLine <= island.last; ++at) {
      if (at->copiesBook() && isBookConverted(*at, neighbours_)) {
        diagnostics_.add(
            diagnose(Code::CannotExpress, source_.locate(at->firstLine),
                     "this COPY must stay fixed, but its copybook is free, which this profile cannot mix"));
      }
    }
  }

  std::size_t addGroup(std::size_t index) {
    const Line& line = source_.lines[index];
    if (line.overflows) output_.label(Rule::PastMargin);
    if (line.kind == LineKind::Code) [[likely]] {
      return addLogicalLine(index);
    }
    const FreeWriter::Ids ids = output_.idsOf(index, index);
    if (line.kind == LineKind::LibraryInclude) {
      output_.label(Rule::LibraryInclude);
      output_.addLine(trimRight(line.raw()));
    } else if (isDirectiveLine(line)) {
      if (line.kind == LineKind::SourceDirective) output_.label(Rule::SourceDirective);
      const std::string_view text = source_.logicalText(line);
      writer_.addCode({.indent = text.starts_with('$') ? 0 : line.indent(), .text = text, .directive = true},
                      commentOf(line), ids);
      if (settings_.compiler.dialectResetsFormat && equalsIgnoringCase(directiveName(text), "SET") &&
          hasWord(text, "DIALECT")) {
        output_.label(Rule::SourceDirective);
        writer_.addFreeDirective();
      }
    } else {
      addNonCode(index);
    }
    return index + 1;
  }

  void addNonCode(std::size_t index) {
    const Line& line = source_.lines[index];
    if (line.kind == LineKind::SourceDirective) output_.label(Rule::SourceDirective);
    if (line.commentKind == CommentKind::Entry) output_.label(Rule::CommentEntry);
    if (line.commentKind == CommentKind::Listing) output_.label(Rule::Listing);
    if (line.isPageEject()) output_.label(Rule::PageEject);
    writer_.addRemark(
        index, line.isPageEject() && !inConditional_ &&
                   (settings_.compiler.directivesInCopy || source_.outline().manipulationAround(index) == nullptr));
  }

  static const Line* commentOf(const Line& line) { return line.hasComment ? &line : nullptr; }

  [[nodiscard]] bool startsWithDollar(std::size_t index) const {
    return index < source_.lines.size() && source_.lines[index].kind == LineKind::Code &&
           settings_.compiler.dropsDollarLines && source_.logicalText(source_.lines[index]).starts_with('$');
  }

  /// It remembers its answer, since it is asked again for each of a run of blank lines.
  [[nodiscard]] std::size_t nextCode(std::size_t index) {
    if (index < passed_.begin || index > passed_.end) passed_ = {index, index};
    while (passed_.end < source_.lines.size() && source_.lines[passed_.end].isRemark()) ++passed_.end;
    return passed_.end < end_ ? passed_.end : kNone;
  }

  [[nodiscard]] bool continuesConditional(std::size_t index) {
    const std::size_t next = nextCode(index);
    return next != kNone && source_.lines[next].kind == LineKind::Code && source_.lines[next].debugging &&
           source_.outline().debuggingModeBefore(next) == kNone;
  }

  std::size_t addLogicalLine(std::size_t index) {
    const Line& line = source_.lines[index];
    FreeWriter::Code code{.indent = line.indent(), .text = source_.logicalText(line)};
    const std::size_t last = source_.lastLineOf(index);
    if (line.debugging && !startDebugging(index, code)) return last + 1;
    if (startsWithDollar(index) && !code.debugging) {
      diagnostics_.add(diagnose(Code::CannotExpress, source_.locate(index),
                                "a line must not start with $, and this one cannot join the line before"));
    }
    if (startsWithDollar(nextCode(last + 1))) [[unlikely]] {
      if (const std::size_t end = addWithDollarLines(index, code); end > index) return end;
    }
    if (last == index && layout_.fitsWhole(line, code.text)) [[likely]] {
      writer_.addCode(ending(code, index), commentOf(line), output_.idsOf(index, index));
    } else {
      addPieces(index, code);
    }
    return last + 1;
  }

  [[nodiscard]] bool partsDebuggingMode(std::string_view text) const {
    return !settings_.compiler.commentInDebuggingMode && endsInDebugging(text);
  }

  /// `code`, which ends the logical line that line `index` starts, with what may follow it on its line.
  [[nodiscard]] FreeWriter::Code ending(FreeWriter::Code code, std::size_t index) const {
    const bool comma =
        code.text.ends_with(',') && settings_.compiler.dropsFinalComma && endsInTellingComma(source_, index);
    code.needsComment = comma && keepsFinalComma(source_.lines[source_.lastLineOf(index)]);
    code.takesComment = code.takesComment && (!comma || code.needsComment) && !partsDebuggingMode(code.text);
    return code;
  }

  /// Writes the line with the following lines that start with `$` joined to it. Returns `index` if none can be.
  std::size_t addWithDollarLines(std::size_t index, FreeWriter::Code code) {
    const Line& line = source_.lines[index];
    std::string text(code.text);
    std::size_t head = index;
    std::size_t last = source_.lastLineOf(index);
    for (std::size_t next = nextCode(last + 1); startsWithDollar(next) && !(line.embedded && contains(text, "--"));
         next = nextCode(last + 1)) {
      std::string longer = fmt::format("{} {}", text, source_.logicalText(source_.lines[next]));
      if (source_.lines[next].debugging != line.debugging || !layout_.fitsWhole(line, longer)) break;
      text = std::move(longer);
      last = source_.lastLineOf(head = next);
    }
    if (text.size() == code.text.size()) return index;
    output_.label(Rule::LineMoved);
    code.text = text;
    writer_.addGroup(ending(code, head), {index, last + 1});
    return last + 1;
  }

  /// False if that has written the line.
  bool startDebugging(std::size_t index, FreeWriter::Code& code) {
    const std::optional<DebuggingStyle> style = debuggingStyleOf(source_, index, settings_, neighbours_, diagnostics_);
    output_.label(Rule::Debugging);
    code.debugging = settings_.keepsDebuggingLines();
    if (style == DebuggingStyle::Conditional && !std::exchange(inConditional_, true)) {
      writer_.addDirective(fmt::format(">>IF {} IS DEFINED", settings_.debuggingName));
    }
    if (style != DebuggingStyle::Comment) return true;
    writer_.addAsComment(index);
    return false;
  }

  void addPieces(std::size_t index, FreeWriter::Code code) {
    // Lines that cannot be broken up are in islands.
    const Pieces layout = layout_.breakUp(index).value();
    for (const Diagnostic& note : layout.notes) diagnostics_.add(note);
    const std::span<const Joint> joints = source_.jointsOf(source_.lines[index]);
    const bool literal = std::ranges::any_of(joints, &Joint::inLiteral);
    const bool inPieces = std::ranges::any_of(layout.pieces, [](const Piece& piece) { return piece.suspends != 0; });
    output_.label(inPieces         ? Rule::LiteralInPieces
                  : literal        ? Rule::LiteralJoined
                  : joints.empty() ? Rule::LineBroken
                                   : Rule::WordJoined);

    const std::string_view text = code.text;
    std::size_t first = index;
    std::string written;
    for (std::size_t i = 0; i < layout.pieces.size(); ++i) {
      const Piece& piece = layout.pieces[i];
      written.assign(piece.resumes != 0 ? 1 : 0, piece.resumes)
          .append(text.substr(piece.text.begin, piece.text.size()));
      if (piece.suspends != 0) written.append(1, piece.suspends).append(layout.floating ? "-" : " &");
      code.text = written;
      code.indent = piece.indent;
      code.takesComment = piece.suspends == 0 || !layout.floating || settings_.compiler.commentAfterContinuation;
      code.takesComment = code.takesComment && !partsDebuggingMode(written);
      if (i + 1 == layout.pieces.size()) code = ending(code, index);
      const std::size_t end = i + 1 < layout.pieces.size() ? layout.lines[i + 1] : source_.lastLineOf(index) + 1;
      if (end > first) {
        writer_.addGroup(code, {first, end});
        first = end;
      } else {
        writer_.addCode(code, nullptr, {});
      }
    }
  }

  const Source& source_;
  const Settings& settings_;
  const Neighbours& neighbours_;
  Diagnostics& diagnostics_;
  Output output_;
  FreeWriter writer_;
  FreeLayout layout_;
  std::vector<Island> islands_;
  std::map<Form, FixedWriter> fixedWriters_;
  std::optional<DualWriter> dualWriter_;
  std::size_t end_ = 0;  ///< Where the next island starts, or the member ends.
  Span passed_;          ///< Lines that are known to have no text.
  bool inConditional_ = false;
};

}  // namespace

std::optional<Rewritten> rewriteToFree(const Source& source, const Settings& settings, const Neighbours& neighbours,
                                       Diagnostics& diagnostics, Insistence insistence, Way way) {
  return FreeRewriter(source, settings, neighbours, diagnostics).run(insistence, way);
}

}  // namespace cobfree
