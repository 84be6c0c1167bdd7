#include "member/rewrite/free_layout.h"

namespace cobfree {
namespace {

constexpr std::size_t kSuspension = 3;  // The quote, a space and &.
constexpr std::size_t kDebuggingPrefix = 4;

/// The columns that the writer may have to add to keep a `$` out of column 7, or text out of column 1.
std::size_t shiftFor(std::string_view text) {
  return contains(text.substr(0, kSequenceWidth + 1), '$') ? kSequenceWidth + 1 : 1;
}

}  // namespace

FreeLayout::FreeLayout(const Source& source, const Settings& settings, Neighbours& neighbours)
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

}  // namespace cobfree
