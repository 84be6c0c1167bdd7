#include "rewrite/pieces.h"

#include "rewrite/chunks.h"

namespace cobfree {
namespace {

constexpr std::size_t kSuspension = 3;  // The quote, a space and &.
constexpr std::size_t kDebuggingPrefix = 4;

/// The columns that the writer may have to add to keep a `$` out of column 7, or text out of column 1.
std::size_t shiftFor(std::string_view text) {
  return contains(text.substr(0, kSequenceWidth + 1), '$') ? kSequenceWidth + 1 : 1;
}

}  // namespace

LineBreaker::LineBreaker(const Source& source, const Settings& settings, Neighbours& neighbours)
    : source_(source),
      settings_(settings),
      concatenation_(source, settings, neighbours),
      floating_(settings.continuation != ContinuationStyle::Concatenate && settings.compiler.floatingContinuation),
      surelyFits_(std::min<std::size_t>(settings.maxLine, settings.compiler.byteLimit()) - settings.startingColumn -
                  settings.indent - kDebuggingPrefix - kSequenceWidth) {}

/// The bytes of `text` that fit on a line.
std::size_t LineBreaker::fitting(std::string_view text, std::size_t indent, bool debugging,
                                 std::size_t reserved) const {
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

std::string LineBreaker::whyWhole(const TextWord& literal) {
  if (source_.lines[literal.line].embedded) return "the precompiler would not take it";
  if (!floating_ && !settings_.compiler.concatenation) return "the compiler would not take it";
  if (floating_ && !settings_.compiler.floatingIsConcatenation) {
    return contains(upperCase(literal.prefix()), 'X') ? "a piece might not hold whole bytes" : "";
  }
  return concatenation_.whyNot(literal);
}

std::vector<LineBreaker::Cuttable> LineBreaker::cuttableLiterals(std::size_t index, bool continuedOnly,
                                                                 Diagnostics& notes) {
  const std::span<const Joint> joints = source_.jointsOf(source_.lines[index]);
  std::vector<Cuttable> cuttable;
  for (const TextWord& literal : literalsOf(source_, index)) {
    const Cuttable extent{literal.offset + literal.prefix().size(), literal.offset + literal.text.size()};
    const auto joint = std::ranges::upper_bound(joints, extent.quoteAt, {}, &Joint::offset);
    const bool continued = joint != joints.end() && joint->offset < extent.end;
    if (!continued && continuedOnly) continue;
    if (const std::string why = whyWhole(literal); why.empty()) {
      cuttable.push_back(extent);
    } else if (continued && settings_.continuation != ContinuationStyle::Join) {
      notes.add(diagnose(Code::LiteralJoined, source_.locateLogical(index, literal.offset), why));
    }
  }
  return cuttable;
}

/// Appends `piece`, cut further where it is too long: between words if possible, else inside a literal.
bool LineBreaker::wrap(const Candidates& candidates, Piece piece, std::vector<Piece>& pieces) const {
  const std::string_view text = candidates.text;
  const std::vector<Span>& chunks = candidates.chunks;
  const std::size_t indent = piece.indent;
  const Line& line = source_.lines[piece.line];
  const auto endOfRoom = [&](std::size_t reserved) {
    reserved += piece.resumes != 0 ? 1 : 0;
    return piece.text.begin +
           fitting(text.substr(piece.text.begin, piece.text.size()), piece.indent, line.debugging, reserved);
  };
  for (;;) {
    const std::size_t limit = endOfRoom(piece.suspends != 0 ? kSuspension : 0);
    if (limit == piece.text.end) break;
    const auto next = std::ranges::upper_bound(chunks, limit, {}, &Span::end);
    if (next != chunks.begin() && next != chunks.end() && std::prev(next)->end > piece.text.begin) {
      pieces.push_back({{piece.text.begin, std::prev(next)->end}, piece.line, piece.resumes, 0, piece.indent});
      piece = {{next->begin, piece.text.end}, piece.line, 0, piece.suspends, indent};
    } else if (const auto [cut, quote] =
                   cutInLiteral(text, {piece.text.begin, endOfRoom(kSuspension)}, candidates.literals);
               quote != 0) {
      pieces.push_back({{piece.text.begin, cut}, piece.line, piece.resumes, quote, piece.indent});
      piece = {{cut, piece.text.end}, piece.line, quote, piece.suspends, piece.indent};
    } else if (std::exchange(piece.indent, 0) == 0) {
      return false;  // Not even without its indentation, which is a smaller loss than an island.
    }
  }
  pieces.push_back(piece);
  return true;
}

/// The last place in `room` where a literal may be cut, and its quote; 0 for the quote if there is none.
std::pair<std::size_t, char> LineBreaker::cutInLiteral(std::string_view text, Span room,
                                                       const std::vector<Cuttable>& literals) const {
  const auto after = std::ranges::lower_bound(literals, room.end, {}, &Cuttable::quoteAt);
  if (after == literals.begin() || std::prev(after)->end < room.begin + 2) return {};
  const Cuttable& literal = *std::prev(after);
  const std::size_t most = std::min<std::size_t>(room.end, literal.end - 2) - room.begin;
  std::size_t cut =
      room.begin + fittingSize(text.substr(room.begin), most, source_.text.encoding->charset, Columns::Bytes);
  const std::size_t first = std::max<std::size_t>(room.begin, literal.quoteAt + 1);
  if (cut > first && std::count(&text[first], text.data() + cut, text[literal.quoteAt]) % 2 == 1) --cut;
  if (cut <= first) return {};
  return {cut, text[literal.quoteAt]};
}

/// The literals keep the breaks that they had, but no piece is empty or ends in half a doubled quote.
bool LineBreaker::breakAtJoints(std::size_t index, const Candidates& candidates, std::vector<Piece>& pieces) const {
  const Line& head = source_.lines[index];
  const std::string_view text = candidates.text;
  Piece piece{.text = {0, text.size()}, .line = index, .indent = head.indent()};
  auto literal = candidates.literals.begin();
  std::size_t checked = 0;  // Up to here, the current literal has whole doubled quotes only.
  for (const Joint& joint : source_.jointsOf(head)) {
    while (literal != candidates.literals.end() && literal->end <= joint.offset) ++literal;
    if (!joint.inLiteral || literal == candidates.literals.end() || joint.offset <= literal->quoteAt + 1) continue;
    const char quote = text[literal->quoteAt];
    checked = std::max(checked, literal->quoteAt + 1);
    if (checked > joint.offset) continue;
    const std::size_t cut =
        joint.offset + static_cast<std::size_t>(std::count(&text[checked], text.data() + joint.offset, quote)) % 2;
    if (cut <= piece.text.begin || cut + 1 >= literal->end) continue;
    checked = cut;
    if (!wrap(candidates, {{piece.text.begin, cut}, piece.line, piece.resumes, quote, piece.indent}, pieces))
      return false;
    const std::size_t line = head.debugging ? index : joint.line;
    piece = {{cut, text.size()}, line, quote, 0, source_.lines[line].indent()};
  }
  return wrap(candidates, piece, pieces);
}

std::optional<Pieces> LineBreaker::breakUp(std::size_t index) {
  const Line& head = source_.lines[index];
  const std::string_view text = source_.logicalText(head);
  const bool whole = fitsWhole(head, text);
  Pieces result{.pieces = {}, .floating = floating_, .notes = {}};
  if (whole) result.pieces.push_back({.text = {0, text.size()}, .line = index, .indent = head.indent()});
  if (whole && settings_.continuation == ContinuationStyle::Join) return result;

  const Candidates candidates{text, chunksOf(text, head.embedded), cuttableLiterals(index, whole, result.notes)};
  // Whether there is any way must follow from the text alone, not from its layout, or an island would not be stable.
  if (!whole && !wrap(candidates, {{0, text.size()}, index}, result.pieces)) return std::nullopt;
  if (std::vector<Piece> asBefore; breakAtJoints(index, candidates, asBefore)) result.pieces = std::move(asBefore);
  return result;
}

}  // namespace cobfree
