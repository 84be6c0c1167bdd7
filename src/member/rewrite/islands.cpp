#include "member/rewrite/islands.h"

#include "cobol/lines/directive.h"

namespace cobfree {
namespace {

constexpr std::size_t kSuspension = 3;  // The quote, a space and &.
constexpr std::size_t kDebuggingPrefix = 4;

/// The columns that the writer may have to add to keep a `$` out of column 7, or text out of column 1.
std::size_t shiftFor(std::string_view text) {
  return contains(text.substr(0, kSequenceWidth + 1), '$') ? kSequenceWidth + 1 : 1;
}

bool isVouchedFor(const Settings& settings, const Statement& copy) {
  return settings.freeCopybooks.matches(copy.name) || settings.freeCopybooks.matches(bookKey(copy.name));
}

/// Whether a debugging line stands where the target takes no `>>D`, `>>IF` or comment in its stead.
bool hasStrandedDebugging(const Source& source, const Settings& settings, const Statement& statement) {
  const auto lines = source.linesOf(statement);
  const auto isDebugging = [](const Line& line) { return line.kind == LineKind::Code && line.debugging; };
  if (settings.debugging == DebuggingStyle::Column1) return false;
  if (settings.debugging == DebuggingStyle::Floating) {
    return !settings.compiler.directivesInCopy && std::ranges::any_of(lines.subspan(1), isDebugging);
  }
  return std::ranges::any_of(lines, isDebugging) && source.hasLiveCode(statement);
}

/// Widens `island` over the statements that share a line with it.
void coverStatements(const Outline& outline, Island& island) {
  while (const Statement* statement = outline.manipulationAround(island.first)) island.first = statement->firstLine;
  while (const Statement* statement = outline.manipulationAround(island.last + 1)) island.last = statement->lastLine;
}

/// A few comments and blank lines between two islands are not worth two more directives.
bool touch(const Source& source, const Island& before, const Island& after) {
  constexpr std::size_t kWidestGap = 5;
  if (after.first <= before.last + 1) return true;
  const auto gap = std::span(source.lines).subspan(before.last + 1, after.first - before.last - 1);
  return gap.size() <= kWidestGap && std::ranges::all_of(gap, [&](const Line& line) {
           const bool plain = line.kind == LineKind::Blank ||
                              (line.kind == LineKind::Comment && line.commentKind == CommentKind::Plain);
           return plain && line.format == source.lines[before.last].format && !line.overflows;
         });
}

std::vector<Island> merged(const Source& source, std::vector<Island> islands) {
  for (Island& island : islands) coverStatements(source.outline(), island);
  std::ranges::stable_sort(islands, {}, &Island::first);
  std::vector<Island> result;
  for (Island& island : islands) {
    if (result.empty() || !touch(source, result.back(), island)) {
      result.push_back(std::move(island));
      continue;
    }
    Island& before = result.back();
    before.last = std::max(before.last, island.last);
    before.forCopybook = before.forCopybook || island.forCopybook;
    if (before.reason.size() < 200 && !contains(before.reason, island.reason)) before.reason += "; " + island.reason;
  }
  return result;
}

bool isNumbered(const Source& source, std::size_t first, std::size_t end) {
  for (std::size_t index = first; index < end; ++index) {
    if (allDigits(source.lines[index].sequenceArea()) && source.idsOf(index, index).empty()) return true;
  }
  return false;
}

}  // namespace

FreeLayout::FreeLayout(const Source& source, const Settings& settings, const Neighbours& neighbours)
    : source_(source),
      settings_(settings),
      concatenation_(source, settings, neighbours),
      floating_(settings.continuation != ContinuationStyle::Concatenate && settings.compiler.floatingContinuation),
      surelyFits_(std::min<std::size_t>(settings.maxLine, settings.compiler.byteLimit()) - settings.startingColumn -
                  settings.indent - kDebuggingPrefix - kSequenceWidth) {}

/// The bytes of `text` that fit on a line.
std::size_t FreeLayout::fitting(std::string_view text, std::size_t indent, bool debugging, std::size_t reserved) const {
  indent = std::max(indent, debugging ? kDebuggingPrefix : 0);
  const bool mayShift =
      indent + settings_.indent <= kSequenceWidth && (contains(text.substr(0, kSequenceWidth + 1), '$') || indent == 0);
  const std::size_t used =
      settings_.startingColumn - 1 + settings_.indent + indent + reserved + (mayShift ? shiftFor(text) : 0);
  if (used >= std::min<std::size_t>(settings_.maxLine, settings_.compiler.byteLimit())) return 0;
  const Charset charset = source_.text.encoding->charset;
  text = text.substr(0, fittingSize(text, settings_.maxLine - used, charset, Columns::Characters));
  return text.substr(0, fittingSize(text, settings_.compiler.byteLimit() - used, charset, Columns::Bytes)).size();
}

std::string FreeLayout::whyWhole(const Token& literal) {
  if (source_.lines[literal.line()].embedded) return "the precompiler would not take it";
  if (!floating_ && !settings_.compiler.concatenation) return "the compiler would not take it";
  if (floating_ && !settings_.compiler.floatingIsConcatenation) {
    return contains(upperCase(Literal(source_.textOf(literal)).prefix), 'X') ? "a piece might not hold whole bytes"
                                                                             : "";
  }
  return concatenation_.whyNot(literal);
}

std::vector<Token> FreeLayout::cuttableLiterals(std::size_t index, bool continuedOnly, Diagnostics& notes) {
  std::vector<Token> cuttable;
  for (const Token& literal : source_.tokensOfLine(index)) {
    const bool continued = !source_.jointsIn(literal).empty();
    if (!literal.isLiteral() || (!continued && continuedOnly)) continue;
    if (const std::string why = whyWhole(literal); why.empty()) {
      cuttable.push_back(literal);
    } else if (continued && settings_.continuation != ContinuationStyle::Join) {
      notes.add(diagnose(Code::LiteralJoined, source_.locate(literal), why));
    }
  }
  return cuttable;
}

/// The literals keep the breaks that they had, but no piece is empty or ends in half a doubled quote.
bool FreeLayout::breakAtJoints(std::size_t index, const LineBreaker& breaker, Pieces& result) const {
  const std::string_view text = breaker.text;
  Piece piece{{0, text.size()}, source_.lines[index].indent()};
  std::size_t line = index;
  const auto add = [&](const Piece& one) {
    const bool wrapped = breaker.wrap(one, result.pieces);
    result.lines.resize(result.pieces.size(), line);
    return wrapped;
  };
  for (const Token& token : breaker.cuttable) {
    const Literal literal(token.textIn(text));
    const std::size_t inside = token.offset() + literal.prefix.size() + 1;
    std::size_t checked = inside;  // Up to here, the literal has whole doubled quotes only.
    for (const Joint& joint : source_.jointsIn(token)) {
      if (!joint.inLiteral || joint.offset <= inside || joint.offset < checked) continue;
      const std::size_t cut =
          joint.offset +
          static_cast<std::size_t>(std::ranges::count(text.substr(checked, joint.offset - checked), literal.quote)) % 2;
      if (cut <= piece.text.begin || cut + 1 >= token.end().offset) continue;
      checked = cut;
      if (!add({{piece.text.begin, cut}, piece.indent, piece.resumes, literal.quote})) return false;
      line = source_.lines[index].debugging ? index : joint.line;
      piece = {{cut, text.size()}, source_.lines[line].indent(), literal.quote};
    }
  }
  return add(piece);
}

std::optional<Pieces> FreeLayout::breakUp(std::size_t index) {
  const Line& head = source_.lines[index];
  const std::string_view text = source_.logicalText(head);
  const bool whole = fitsWhole(head, text);
  Pieces result{.pieces = {}, .floating = floating_, .notes = {}};
  if (whole) result.pieces.push_back({{0, text.size()}, head.indent()});
  if (!whole || settings_.continuation != ContinuationStyle::Join) {
    const LineBreaker breaker{
        .text = text,
        .charset = source_.text.encoding->charset,
        .chunks = chunksOf(text, source_.tokensOfLine(index)),
        .cuttable = cuttableLiterals(index, whole, result.notes),
        .fitting = [&](std::string_view rest, std::size_t indent,
                       std::size_t reserved) { return fitting(rest, indent, head.debugging, reserved); },
        .suspension = kSuspension};
    // Whether there is any way must follow from the text alone, not from its layout, or an island would not be stable.
    if (!whole && !breaker.wrap({{0, text.size()}}, result.pieces)) return std::nullopt;
    if (Pieces asBefore; breakAtJoints(index, breaker, asBefore))
      std::tie(result.pieces, result.lines) = std::tie(asBefore.pieces, asBefore.lines);
  }
  result.lines.resize(result.pieces.size(), index);
  return result;
}

bool isBookConverted(const Statement& copy, const Neighbours& neighbours) {
  return (copy.library.empty() || neighbours.ask(Neighbours::Question::HasLibrary, copy.library)) &&
         neighbours.ask(Neighbours::Question::BookIsConverted, copy.name);
}

bool suitsFreeForm(const Statement& copy, const Settings& settings, const Neighbours& neighbours) {
  return isVouchedFor(settings, copy) || isBookConverted(copy, neighbours);
}

void reportLibraries(const Source& source, const Settings& settings, const Neighbours& neighbours,
                     Diagnostics& diagnostics) {
  for (const Statement& copy : source.outline().statements) {
    if (copy.library.empty() || isVouchedFor(settings, copy) ||
        neighbours.ask(Neighbours::Question::HasLibrary, copy.library))
      continue;
    diagnostics.add(diagnose(Code::UnknownLibrary, source.locateLogical(copy.firstLine, copy.offset),
                             printable(copy.library), printable(copy.name)));
  }
}

std::vector<Island> findIslands(const Source& source, const Settings& settings, const Neighbours& neighbours,
                                FreeLayout& layout) {
  std::vector<Island> islands;
  for (const Statement& statement : source.outline().statements) {
    const bool wasFree = source.lines[statement.firstLine].format.isFree();
    if (statement.kind == Statement::Kind::Exec) {
      if (!statement.include.empty() && !wasFree &&
          neighbours.ask(Neighbours::Question::BookStaysFixed, statement.include)) {
        islands.push_back({statement.firstLine, statement.lastLine,
                           fmt::format("the included {} stays in fixed form", printable(statement.include)), true});
      }
    } else if (statement.copiesBook() &&
               (wasFree ? neighbours.ask(Neighbours::Question::BookNeedsFixedCaller, statement.name)
                        : !suitsFreeForm(statement, settings, neighbours))) {
      islands.push_back({statement.firstLine, statement.lastLine,
                         fmt::format("the copybook {} is not known to be converted", printable(statement.name)), true});
    } else if (hasStrandedDebugging(source, settings, statement)) {
      islands.push_back({statement.firstLine, statement.lastLine, "a debugging line stands inside COPY or REPLACE"});
    }
  }
  for (std::size_t index = 0, end = source.lines.size(); index < end; ++index) {
    const Line& line = source.lines[index];
    if (layout.surelyFits(line) || line.kind != LineKind::Code) continue;
    if (!layout.fitsWhole(line, source.logicalText(line)) && !layout.breakUp(index)) {
      islands.push_back({index, source.lastLineOf(index),
                         "a word or literal is too long for a line, and cannot be written in pieces"});
    }
  }
  return merged(source, std::move(islands));
}

bool isInTargetForm(const Source& source, const Settings& settings, const std::vector<Island>& islands) {
  const bool declared = source.declaresFormat();
  if (!declared && source.reading.form != Form::Free) return false;
  // These two keys end a migration, so they reach what is in free form already.
  if ((declared && settings.directive == DirectiveStyle::None && islands.empty()) ||
      (settings.idStyle == IdStyle::Drop && !source.ids.empty()))
    return false;
  const auto isLacking = [&](const Island& one) { return one.forCopybook && source.lines[one.first].format.isFree(); };
  if (std::ranges::any_of(islands, isLacking)) return false;
  bool started = !declared;
  auto island = islands.begin();
  std::size_t islandUpTo = 0;
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    const Line& line = source.lines[index];
    started = started || line.kind == LineKind::SourceDirective;
    if (!started || line.kind == LineKind::Blank || line.kind == LineKind::SourceDirective || index < islandUpTo)
      continue;
    if (!line.format.isFree()) {
      // Laying a long line out as cards makes several logical lines of it, of which one alone needs the island. So a
      // stretch of fixed form counts as a whole, unless its numbering shows that no conversion wrote it.
      islandUpTo = index;
      while (islandUpTo < source.lines.size() && !source.lines[islandUpTo].format.isFree()) ++islandUpTo;
      while (island != islands.end() && island->last < index) ++island;
      if (island == islands.end() || island->first >= islandUpTo || isNumbered(source, index, islandUpTo)) return false;
    } else if (line.format.startingColumn != settings.startingColumn &&
               !(declared && line.format.startingColumn == 1)) {
      return false;
    }
  }
  // A member that starts in an island still needs the directive that tells its callers' compiler the form.
  const auto first = std::ranges::find(source.lines, LineKind::SourceDirective, &Line::kind);
  return !declared || settings.directive == DirectiveStyle::None ||
         parseSourceDirective(first->codeText()).value_or(SourceDirective{}).format.isFree();
}

bool readsAlikeInBothForms(const Source& source, const Settings& settings) {
  return std::ranges::all_of(
             source.lines,
             [&](const Line& line) {
               return line.format.form == Form::Fixed && line.kind != LineKind::SourceDirective &&
                      line.size <= settings.maxLine && trim(line.raw().substr(0, kSequenceWidth + 1)).empty() &&
                      trim(line.pastMargin()).empty() && !line.debugging && line.commentKind == CommentKind::Plain &&
                      line.joined == 0 && !(line.codeText().ends_with(',') && line.code.end < line.size) &&
                      !(line.hasComment && endsInDebugging(line.codeText())) && !trimLeft(line.raw()).starts_with('$');
             }) &&
         isReadAsAnyCompilerWould(source) && source.text.plain && !source.text.transcoded() &&
         source.text.storage.framing.records == Records::Lines;
}

bool isReadAsAnyCompilerWould(const Source& source) {
  const Reading& reading = source.reading;
  const auto isVendors = [](const Line& line) {
    return line.hasComment && line.comment.begin > 0 &&
           (line.data[line.comment.begin - 1] == '|' || line.area.begin == 1);
  };
  return reading.rightMargin == kStandardMargin && reading.prefix == Prefix::None &&
         (source.text.tabs.empty() || reading.storage.tabWidth == kUsualTabWidth) &&
         (reading.vendorComments == VendorComments() || std::ranges::none_of(source.lines, isVendors));
}

void checkSilentBooks(const Source& source, ReferenceFormat target, const Neighbours& neighbours,
                      Diagnostics& diagnostics) {
  for (const Statement& statement : source.outline().statements) {
    const ReferenceFormat format = source.lines[statement.firstLine].format;
    const bool changes =
        format != target && (format.isFree() || target.form == Form::Fixed) && format.form != Form::Trimmed;
    if (statement.copiesBook() &&
        (changes || (target.form == Form::Fixed && source.reading.rightMargin != kStandardMargin)) &&
        neighbours.ask(Neighbours::Question::BookNeedsFreeCaller, statement.name)) {
      diagnostics.add(diagnose(Code::CopybookStaysFree, source.locateLogical(statement.firstLine, statement.offset),
                               printable(statement.name)));
    }
  }
}

}  // namespace cobfree
