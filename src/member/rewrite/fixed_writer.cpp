

#include "cobol/lines/margins.h"
#include "member/rewrite/card_writers.h"
#include "member/rewrite/islands.h"

namespace cobfree {
namespace {

/// A mark stands for something that a card has a better place for:
///     *> why [page] [id1:AM0412]
bool hasMarks(const Line& line, std::string_view card) {
  return contains(card, " [id") || (line.floatingComment && line.commentKind != CommentKind::Plain) ||
         line.commentKind == CommentKind::WasDebugging;
}

/// A comment that only the member's own compiler knows:
///           X    MOVE A TO B.
///                MOVE A TO B. | why
bool hasVendorComment(const Line& line, std::string_view card) {
  if (!line.hasComment) return false;
  return line.kind == LineKind::Comment ? !contains(" */", card.empty() ? ' ' : card[0])
                                        : line.data[line.comment.begin - 1] != '>';
}

/// An option card or a comment may take the sequence area too:
///     CBL APOST
bool startsInSequenceArea(const Line& line) { return line.sequenceSize < std::min(line.size, kSequenceWidth); }

/// A hyphen with no text after it continues nothing.
bool isLoneHyphen(const Line& line, std::string_view card) {
  return card.starts_with('-') && !line.hasProgramText() && line.kind != LineKind::Comment;
}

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

FixedWriter::FixedWriter(const Rewriting& rewriting, Options options)
    : Rewriting(rewriting), options_(options), layout_(rewriting, options.purpose, options.margin, false) {}

/// Whether line `index` can be copied as it is.
bool FixedWriter::isCardAlready(std::size_t index) const {
  const Line& line = source.lines[index];
  if (line.format.form != Form::Fixed || source.reading.rightMargin != options_.margin ||
      line.kind == LineKind::SourceDirective ||
      (options_.purpose == Purpose::Edits && line.kind == LineKind::Comment && line.floatingComment))
    return false;
  const std::string_view card = line.slice({line.sequenceSize, line.area.end});
  const bool keepsItsWidth = card.empty() || ruler_.columns(card) + line.padding + kSequenceWidth == options_.margin;
  const bool movesForHost = line.kind == LineKind::Code && !givenIndents.empty() && givenIndents[index] != kNone &&
                            givenIndents[index] != line.indent();
  return keepsItsWidth && !line.overflows && !hasMarks(line, card) && !hasVendorComment(line, card) &&
         !startsInSequenceArea(line) && !isLoneHyphen(line, card) && !mustMoveToAreaB(index) && !movesForHost;
}

bool FixedWriter::mustMoveToAreaB(std::size_t index) const {
  return settings.compiler.checksAreas && layout_.indents().hasStatementInAreaA(index);
}

/// Whether the compiler could not continue a literal that opens on the logical line `index`.
bool FixedWriter::isBesideCopy(std::size_t index) const {
  return !settings.compiler.continuesAfterCopy && (endsCopy(source, index) || followsCopy(source, index));
}

std::size_t FixedWriter::addGroup(std::size_t index) {
  const Line& line = source.lines[index];
  if (line.kind == LineKind::LibraryInclude) {
    output.addLine(trimRight(line.raw()));
    return index + 1;
  }
  if (mustMoveToAreaB(index)) {
    diagnostics.add(diagnose(Code::StatementInAreaA, source.locate(index)));
    output.label(Rule::LineMoved);
  }
  const bool code = line.kind == LineKind::Code;
  std::size_t end = (code ? source.lastLineOf(index) : index) + 1;
  const std::size_t tied = code && options_.purpose != Purpose::Island && !settings.compiler.concatenation
                               ? endOfConcatenation(source, index)
                               : 0;
  const bool joins = tied > end || (tied == end && concatenates(source, index));
  bool copied = !joins && !(end > index + 1 && (isBesideCopy(index) || !settings.compiler.continuesDoubleByte));
  for (std::size_t part = index; copied && part < end; ++part) copied = isCardAlready(part);
  for (std::size_t part = index; copied && part < end; ++part) {
    const Line& original = source.lines[part];
    const std::string_view card = original.slice({original.sequenceSize, original.area.end});
    cards_.push_back({card.empty() ? ' ' : card[0], std::string(from(card, 1))});
    flush(output.idsOf(part, part), &original);
  }
  if (copied) return end;
  if (joins) {
    output.label(Rule::LiteralJoined);
    end = tied;
  }
  if (code) addCode({index, end}, joins);
  if (isDirectiveLine(line)) cards_.push_back(layout_.cardOfDirective(index));
  if (!code && line.hasComment) addComment(line);
  if (cards_.empty() && !code && line.kind != LineKind::SourceDirective) cards_.emplace_back();
  if (line.kind == LineKind::SourceDirective) output.label(Rule::SourceDirective);
  flush(output.idsOf(index, end - 1));
  return end;
}

void FixedWriter::addCode(Span lines, bool joinsLiterals) {
  const std::size_t index = lines.begin;
  const bool besideCopy = isBesideCopy(index);
  layout_.layOut({lines, layout_.indents().ofCode(index), source.lines[index].debugging, joinsLiterals,
                  options_.purpose != Purpose::Island && settings.compiler.checksAreas, besideCopy},
                 cards_);
  if (cards_.empty()) return;
  // A card with words must stand between a COPY and a literal that is continued. Where there is none, a comma will do.
  for (std::size_t at = besideCopy ? cards_.size() - 1 : 0; at-- > 0;) {
    if (!cards_[at].openLiteral || cards_[at].indicator == '-' || (at > 0 && !source.outline().manipulates(index)))
      continue;
    cards_.insert(cards_.begin() + static_cast<std::ptrdiff_t>(at), Card{' ', std::string(kAreaAWidth, ' ') + ','});
  }
  bool first = true;
  for (const Line& part : std::span(source.lines).subspan(index, lines.size())) {
    if (!part.hasComment ||
        (std::exchange(first, false) && part.kind != LineKind::Comment && layout_.appendComment(cards_.back(), part)))
      continue;
    output.label(Rule::CommentMoved);
    addComment(part);
  }
}

void FixedWriter::addComment(const Line& line) {
  layout_.labelComment(line);
  if (options_.purpose != Purpose::Island &&
      (line.commentKind == CommentKind::WasListing || line.commentKind == CommentKind::Listing))
    return cards_.push_back(hostCardOf(line, ruler_));
  const std::size_t indent = layout_.indents().ofComment(line);
  const bool fits = indent + ruler_.columns(line.commentText()) <= ruler_.width();
  const std::string whole =
      std::string(fits ? std::min(indent, ruler_.width() / 2) : 0, ' ').append(line.commentText());
  bool first = true;
  for (std::string_view text = whole; first || !text.empty(); first = false) {
    // After the asterisk, a `>` would be read as a part of the indicator.
    const std::string_view lead = !first || text.starts_with('>') ? " " : "";
    const std::size_t cut = commentCut(text, ruler_.fitting(text, ruler_.width() - lead.size()));
    cards_.push_back(
        {first && line.isPageEject() ? '/' : '*', std::string(lead).append(trimRight(text.substr(0, cut)))});
    text = trimLeft(text.substr(cut));
    if (!first) output.label(Rule::LineBroken);
  }
}

bool FixedWriter::addEntry(std::size_t index) {
  const std::string_view text = trim(source.lines[index].commentText());
  const std::size_t indent = isEntryHeader(leadingWord(text)) ? 0 : kAreaAWidth;
  if (indent + ruler_.columns(text) > ruler_.width()) return false;
  cards_.push_back({' ', std::string(indent, ' ').append(text)});
  flush(output.idsOf(index, index));
  return true;
}

bool FixedWriter::fitsMargin(const AmendmentId& id) const {
  if (!options_.holdsIds) return false;
  const bool right = id.field == AmendmentId::Field::Right;
  if (options_.numbers == Numbers::New && right == numbersRight() && allDigits(id.text)) return false;
  if (right) return ruler_.columns(id.text) <= kIdentificationWidth;
  return ruler_.columns(id.text) <= kSequenceWidth && (cards_.empty() || !cards_[0].fromColumn1);
}

/// Writes `cards_`, which stand for lines with `ids`, or are a copy of `original`. The n-th ID of a side goes on the
/// n-th card; IDs that fit no margin stay marks.
void FixedWriter::flush(std::span<const AmendmentId> ids, const Line* original) {
  if (!ids.empty()) output.label(Rule::AmendmentId);
  std::vector<std::string_view> left;
  std::vector<std::string_view> right;
  for (const AmendmentId& id : ids) {
    if (fitsMargin(id)) {
      (id.field == AmendmentId::Field::Left ? left : right).push_back(id.text);
    } else {
      Bytes mark(">");
      appendMark(mark, id);
      cards_.push_back({'*', std::string(mark.view())});
    }
  }
  cards_.resize(std::max({cards_.size(), left.size(), right.size()}));
  left.resize(cards_.size());
  right.resize(cards_.size());
  // What else than a number stands in a margin is an ID that the profile drops.
  const bool dropsIds = source.idsDropped > 0 || settings.idStyle == IdStyle::Drop;
  const auto keep = [&](std::string_view& margin, std::string_view field) {
    if (margin.empty() && (!dropsIds || allDigits(field))) margin = field;
  };
  if (options_.numbers == Numbers::Kept && original != nullptr) {
    keep(left[0], leftField(*original));
    keep(right[0], rightField(*original));
  }
  for (std::size_t at = 0; at < cards_.size(); ++at) write(cards_[at], left[at], right[at]);
  cards_.clear();
}

void FixedWriter::write(const Card& card, std::string_view left, std::string_view right) {
  std::string_view& field = numbersRight() ? right : left;
  const bool numbered = options_.numbers == Numbers::New && field.empty() && (numbersRight() || !card.fromColumn1);
  if (numbered) field = numbersRight() ? "00000000" : "000000";
  std::string line;
  if (!card.fromColumn1) line.append(left).append(kSequenceWidth - ruler_.columns(left), ' ').append(1, card.indicator);
  line += card.text;
  if (!right.empty())
    line.append(options_.margin - std::min<std::size_t>(ruler_.columns(line), options_.margin), ' ').append(right);
  if (options_.numbers == Numbers::New)
    numberFields_.push_back(numbered ? output.text().size() + (numbersRight() ? line.size() - field.size() : 0)
                                     : kNone);
  // Blanks at the margin may belong to a literal, and keeping them shows what a column counts.
  output.addLine(card.openLiteral ? std::string_view(line) : trimRight(line));
}

void FixedWriter::finish() {
  const std::size_t digits = numbersRight() ? kIdentificationWidth : kSequenceWidth;
  const std::size_t numbers = numbersRight() ? 100'000'000 : 1'000'000;
  // The member's lines leave room for as many again, and all its cards get a number of their own if there are enough.
  const std::size_t needed = std::max(2 * source.lines.size(), numberFields_.size());
  const std::size_t step = 100 * needed < numbers ? 100 : 10 * needed < numbers ? 10 : 1;
  for (std::size_t card = 0; card < numberFields_.size(); ++card) {
    if (numberFields_[card] != kNone)
      fmt::format_to(output.text().data() + numberFields_[card], "{:0{}}", (card + 1) * step % numbers, digits);
  }
}

std::optional<Rewritten> rewriteToFixed(const Source& source, const Settings& settings, const Neighbours& neighbours,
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
