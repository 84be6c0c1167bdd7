#include "member/rewrite/card_layout.h"

namespace cobfree {
namespace {

Rule ruleOf(std::span<const Joint> joints, const std::vector<Card>& cards) {
  if (std::ranges::any_of(cards, &Card::suspendsLiteral)) return Rule::LiteralInPieces;
  if (joints.empty() || std::ranges::any_of(cards, [](const Card& card) { return card.indicator == '-'; }))
    return Rule::LineBroken;
  return std::ranges::any_of(joints, &Joint::inLiteral) ? Rule::LiteralJoined : Rule::WordJoined;
}

}  // namespace

Indents Indents::byAreas(const Source& source, std::span<const std::size_t> given) {
  Indents indents(source);
  indents.given_ = given;
  indents.byAreas_ = true;
  // `target.indent` may have moved area A.
  std::size_t least = kNone;
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    const Line& line = source.lines[index];
    if (line.kind == LineKind::Code && line.format.isFree() && indents.areaAt(index) == Area::A)
      least = std::min(least, line.indent());
  }
  indents.common_ = least == kNone ? 0 : least;
  return indents;
}

Area Indents::areaAt(std::size_t index) const {
  if (areas_.empty()) areas_ = areasOf(*source_);
  return areas_[index];
}

void Indents::keepSteps() {
  const std::vector<Line>& lines = source_->lines;
  if (std::ranges::none_of(lines, [](const Line& line) { return line.format.isFree(); })) return;
  const auto isMovable = [&](std::size_t index) {
    return lines[index].kind == LineKind::Code && lines[index].format.isFree() && areaAt(index) == Area::B;
  };
  shifts_.assign(lines.size(), 0);
  for (std::size_t first = 0, end = 0; first < lines.size(); first = end + 1) {
    std::size_t least = kAreaAWidth;
    for (end = first; end < lines.size() && areaAt(end) != Area::A; ++end) {
      const std::size_t indent = lines[end].indent() - std::min(lines[end].indent(), common_);
      if (isMovable(end) && indent < least && !lines[end].debugging && opensWithStatement(*source_, end))
        least = indent;
    }
    for (std::size_t index = first; index < end; ++index)
      shifts_[index] = static_cast<std::uint8_t>(isMovable(index) ? kAreaAWidth - least : 0);
  }
}

std::size_t Indents::ofCode(std::size_t index) const {
  const Line& line = source_->lines[index];
  std::size_t indent = line.indent() - (line.format.isFree() ? std::min(line.indent(), common_) : 0) +
                       (shifts_.empty() ? 0 : shifts_[index]);
  if (!given_.empty() && given_[index] != kNone) indent = given_[index];
  if (!byAreas_) return indent;
  if (areaAt(index) == Area::A) return indent < kAreaAWidth ? indent : 0;
  return indent >= kAreaAWidth || areaAt(index) == Area::Either ? indent : kAreaAWidth;
}

std::size_t Indents::ofComment(const Line& line) const {
  const std::size_t flush = line.area.begin + 2 + common_;
  const auto index = static_cast<std::size_t>(&line - source_->lines.data());
  if (!given_.empty() && given_[index] != kNone && line.kind == LineKind::Comment) return given_[index];
  return line.floatingComment && line.kind == LineKind::Comment && line.comment.begin > flush
             ? line.comment.begin - flush
             : 0;
}

bool Indents::hasStatementInAreaA(std::size_t index) const {
  const Line& line = source_->lines[index];
  if (!byAreas_ || line.kind != LineKind::Code || line.format.isFree() || line.indent() >= kAreaAWidth) return false;
  return areaAt(index) == Area::B && opensWithStatement(*source_, index);
}

CardRuler::CardRuler(unsigned margin, const Text& text, const Settings& settings)
    : width_(margin - kSequenceWidth - 1),
      charset_(text.encoding->charset),
      columns_(storageOfResult(text, settings.resultColumns()).columns),
      shifted_(text.resultEncoding->family == Encoding::Family::Ebcdic &&
                       text.resultEncoding->charset != Charset::SingleByte
                   ? text.resultEncoding
                   : nullptr) {
  // The text is worked on as UTF-8, in which each character stands for one byte of a single-byte page.
  if (columns_ == Columns::Auto || text.resultEncoding->family == Encoding::Family::Ebcdic)
    columns_ = Columns::Characters;
  ownColumns_ = columns_;
}

std::size_t CardRuler::columns(std::string_view text) const {
  if (shifted_ == nullptr || !hasHighBytes(text)) return columnsOf(text, charset_, columns_);
  Bytes host;
  Converter(*shifted_).fromUtf8(text, host);
  return host.size();
}

std::size_t CardRuler::fitting(std::string_view text, std::size_t room) const {
  std::size_t size = fittingSize(text, room, charset_, columns_);
  for (std::size_t count = room; shifted_ != nullptr && columns(text.substr(0, size)) > room;)
    size = fittingSize(text, --count, charset_, columns_);
  return size;
}

Card hostCardOf(const Line& line, const CardRuler& ruler) {
  std::string_view text = line.commentText();
  if (line.commentKind == CommentKind::WasListing && text.starts_with(' ')) text.remove_prefix(1);
  if (ruler.columns(text) > ruler.width()) text = trimLeft(text);
  // An option card may start in column 1, and so be longer than area A and B.
  return text.starts_with('?') ? Card{'?', std::string(text.substr(1))}
                               : Card{' ', std::string(text), ruler.columns(text) > ruler.width()};
}

CardLayout::CardLayout(const Rewriting& rewriting, Purpose purpose, unsigned margin, bool hyphenless)
    : Rewriting(rewriting),
      purpose_(purpose),
      hyphenless_(hyphenless),
      ruler_(margin, source.text, settings),
      indents_(purpose != Purpose::Island ? Indents::byAreas(source, givenIndents) : Indents(source)),
      concatenation_(source, settings, neighbours) {
  if (purpose == Purpose::Member) indents_.keepSteps();
}

void CardLayout::refuse(std::size_t index, std::string_view why) {
  diagnostics.add(diagnose(Code::CannotExpress, source.locate(index), why));
}

bool CardLayout::isPrecompiled() const {
  return purpose_ != Purpose::Island &&
         (source.outline().embeds() || neighbours.ask(Neighbours::Question::CopiedWithExec));
}

Card CardLayout::cardOfDirective(std::size_t index) {
  const Line& line = source.lines[index];
  const std::string_view text = source.logicalText(line);
  if (ruler_.columns(text) > ruler_.width()) refuse(index, "the directive does not fit columns 8-72");
  const std::size_t indent = ruler_.columns(text) + line.indent() <= ruler_.width() ? line.indent() : 0;
  Card card =
      text.starts_with('$') ? Card{'$', std::string(text.substr(1))} : Card{' ', std::string(indent, ' ').append(text)};
  card.takesComment = false;
  return card;
}

/// Without a hyphen line, a literal that is longer than a card must bear being a concatenation.
std::string CardLayout::whyNotInPieces(const JoinedText& code) {
  for (std::size_t at = 0; at < code.tokens.size(); ++at) {
    if (!code.tokens[at].isLiteral() || ruler_.fitsCard(code.tokens[at].textIn(code.text))) continue;
    if (!settings.compiler.concatenation) return "the compiler does not take that";
    if (isPrecompiled()) return "precompilers do not take that";
    if (std::string why = concatenation_.whyNot(source.tokens()[code.origins[at]]); !why.empty())
      return "in pieces " + why;
  }
  return {};
}

std::string CardLayout::whyNotJoined(const JoinedText& code) {
  if (std::ranges::count(code.tokens, Symbol::Ampersand, &Token::symbol) > 0)
    return "these operands cannot be joined into one literal";
  for (const JoinedLiteral& literal : code.literals) {
    if (const std::string why = concatenation_.whyNotJoined(literal); !why.empty())
      return "one literal may mean something else here, since in pieces " + why;
  }
  return {};
}

/// The offsets at which a card must start, each with its indentation.
std::vector<std::pair<std::size_t, std::size_t>> CardLayout::startsOfCards(const JoinedText& code,
                                                                           const Request& request) const {
  // `>>D` needs a space after it.
  const std::size_t least = request.debugging && hyphenless_ ? 1 : 0;
  std::vector starts{std::pair<std::size_t, std::size_t>(0, std::max(request.indent, least))};
  for (const Node& node : request.partsAtHeaders ? nodesOfLines(source, request.lines) : std::span<const Node>()) {
    const auto token =
        static_cast<std::size_t>(std::ranges::lower_bound(code.origins, node.tokens.begin) - code.origins.begin());
    const std::size_t offset = code.tokens[token].offset();
    const Area area = areaOf(source, node);
    const bool inAreaA = starts.back().second + offset - starts.back().first < kAreaAWidth;
    if (offset > starts.back().first && area == (inAreaA ? Area::B : Area::A))
      starts.emplace_back(offset, inAreaA ? kAreaAWidth : least);
  }
  return starts;
}

/// A chunk that fits no card is parted further beside its literals, which need no blank there.
std::vector<Span> CardLayout::chunksFor(const JoinedText& code, bool concatenating) const {
  const std::string_view text = code.text;
  std::vector<Span> parts;
  auto token = code.tokens.begin();
  for (const Span chunk : chunksOf(text, code.tokens)) {
    parts.push_back(chunk);
    const bool fits = ruler_.fitsCard(text.substr(chunk.begin, chunk.size()));
    for (bool afterLiteral = false; token != code.tokens.end() && token->offset() < chunk.end; ++token) {
      const bool endsWord = token->end().offset == text.size() || text[token->end().offset] == ' ';
      if (fits || (token->isSeparator() && endsWord)) continue;
      const std::string_view before = trimRight(text.substr(0, token->offset()));
      const bool whole = token->isLiteral() && (concatenating || ruler_.fitsCard(token->textIn(text)));
      const bool bound = (before.ends_with(',') && isToldByComma(token->textIn(text))) || before.ends_with('-');
      if ((whole || afterLiteral) && before.size() > parts.back().begin && !bound) {
        parts.back().end = static_cast<std::uint32_t>(before.size());
        parts.emplace_back(token->offset(), chunk.end);
      }
      afterLiteral = whole;
    }
  }
  return parts;
}

/// A comment of SQL ends with its line, so each card of it opens anew.
void CardLayout::addSqlComment(std::string_view comment, char indicator, std::vector<Card>& cards) const {
  for (std::string lead(kAreaAWidth, ' '); !comment.empty(); lead = std::string(kAreaAWidth, ' ') + "-- ") {
    const std::size_t cut = commentCut(comment, ruler_.fitting(comment, ruler_.width() - lead.size()));
    cards.push_back({indicator, lead + std::string(comment.substr(0, cut))});
    comment = trimLeft(comment.substr(cut));
  }
}

Card CardLayout::cardOf(std::string_view text, const Piece& piece, bool concatenating, char indicator) const {
  Card card{piece.continues && !concatenating ? '-' : indicator, std::string(piece.indent, ' ')};
  card.text.append(piece.resumes != 0 ? 1 : 0, piece.resumes).append(text.substr(piece.text.begin, piece.text.size()));
  card.suspendsLiteral = piece.suspends != 0 && concatenating;
  card.openLiteral = piece.suspends != 0 && !concatenating;
  if (card.suspendsLiteral) card.text.append(1, piece.suspends).append(" &");
  // An open literal runs to the margin, so its chunk moves right until it ends there.
  const std::size_t chunk =
      piece.lastChunk == piece.text.begin ? piece.indent : card.text.size() - (piece.text.end - piece.lastChunk);
  if (card.openLiteral) card.text.insert(chunk, ruler_.width() - ruler_.columns(card.text), ' ');
  return card;
}

bool CardLayout::addCards(const JoinedText& code, const Request& request, std::vector<Card>& cards) const {
  const std::string_view text = code.text;
  const std::size_t width = ruler_.width();
  const bool concatenating = request.debugging || hyphenless_;
  const char indicator = request.debugging ? 'D' : ' ';
  LineBreaker breaker{
      .text = text,
      .charset = source.text.encoding->charset,
      .chunks = chunksFor(code, concatenating),
      .fitting = [&](std::string_view rest, std::size_t indent,
                     std::size_t reserved) { return ruler_.fitting(rest, width - std::min(width, indent + reserved)); },
      .indentFor =
          [&](std::string_view chunk, std::size_t wanted) {
            if (ruler_.fitsCard(chunk)) return std::min(wanted, width - ruler_.columns(chunk));
            return std::min(wanted, width - LineBreaker::kLeastPart);
          },
      .beginsEarly = [&](std::string_view chunk) { return !request.startsLiteralApart && !ruler_.fitsCard(chunk); },
      .suspension = concatenating ? 3U : 0U,
      .afterCut = kAreaAWidth,
      .avoidsFinalQuote = true};
  std::ranges::copy_if(code.tokens, std::back_inserter(breaker.cuttable), [&](const Token& token) {
    const std::string_view word = token.textIn(text);
    if (concatenating) return settings.compiler.concatenation && token.isLiteral() && !Literal(word).isHexadecimal();
    return (token.isLiteral() || std::ranges::none_of(word, isQuote)) &&
           (settings.compiler.continuesDoubleByte || !hasDoubleBytes(word, breaker.charset));
  });
  const auto starts = startsOfCards(code, request);
  const Token& last = code.tokens.back();
  const bool commentApart =
      last.is(Symbol::SqlComment) && (starts.size() > 1 || breaker.fitting(text, starts[0].second, 0) < text.size());
  const std::size_t end = commentApart ? last.offset() : text.size();
  std::vector<Piece> pieces;
  for (std::size_t at = 0; at < starts.size() && end > 0; ++at) {
    const auto [begin, indent] = starts[at];
    breaker.chunks.back().end = static_cast<std::uint32_t>(trimRight(text.substr(0, end)).size());
    breaker.hanging = std::clamp(indent + kAreaAWidth, LineBreaker::kLeastPart, width / 2);
    if (!breaker.wrap(
            {{begin, trimRight(text.substr(0, at + 1 < starts.size() ? starts[at + 1].first : end)).size()}, indent},
            pieces))
      return false;
  }
  for (const Piece& piece : pieces) cards.push_back(cardOf(text, piece, concatenating, indicator));
  if (commentApart) addSqlComment(last.textIn(text), indicator, cards);
  return true;
}

void CardLayout::layOut(const Request& request, std::vector<Card>& cards) {
  if (settings.fitsBytesToo && hasHighBytes(source.logicalText(source.lines[request.lines.begin]))) {
    ruler_.countBytes(true);
    layOutByRuler(request, cards);
    ruler_.countBytes(false);
    // An open literal must end right at the margin, which it can do in one count only.
    if (std::ranges::none_of(cards, &Card::openLiteral)) return;
  }
  layOutByRuler(request, cards);
}

void CardLayout::layOutByRuler(const Request& request, std::vector<Card>& cards) {
  const std::size_t index = request.lines.begin;
  const Line& line = source.lines[index];
  const auto fail = [&](const std::string& why) {
    refuse(index, why);
    cards.clear();
  };
  cards.clear();
  if (line.debugging) output.label(Rule::Debugging);
  const std::string_view text = source.logicalText(line);
  const bool fitsAsItIs = request.lines.size() == 1 && !request.joinsLiterals && !request.debugging && !line.inBranch &&
                          !text.ends_with(',') && ruler_.fitsCard(text) &&
                          request.indent + ruler_.columns(text) <= ruler_.width() &&
                          !(request.partsAtHeaders && contains(text.substr(0, text.size() - 1), '.'));
  if (fitsAsItIs) [[likely]] {
    Card& card = cards.emplace_back();
    card.text.reserve(request.indent + text.size());
    card.text.append(request.indent, ' ').append(text);
    card.takesComment = !endsInDebugging(text);
    return;
  }

  JoinedText code = joinLines(source, request.lines, request.joinsLiterals);
  if (const std::string why = request.joinsLiterals ? whyNotJoined(code) : ""; !why.empty())
    return fail("the compiler has no &, and " + why);
  const bool concatenating = request.debugging || hyphenless_;
  const char* place = request.debugging ? "a debugging line" : "this form";
  if (const std::string why = concatenating ? whyNotInPieces(code) : ""; !why.empty())
    return fail(
        fmt::format("this literal is too long for one line. In {} it could only be split with &, and {}", place, why));
  if (line.inBranch && code.tokens.back().is(Symbol::OpenLiteral))
    return fail("fixed form takes no open literal, even in a branch that is off");
  // The compiler drops the last comma of a card. A second one is dropped in its stead.
  const std::size_t lastLine = source.tokens()[code.origins.back()].line();
  const bool commaMatters = settings.compiler.dropsFinalComma && endsInTellingComma(source, lastLine);
  if (commaMatters && keepsFinalComma(source.lines[request.lines.end - 1])) code.text += " ,";
  if (!addCards(code, request, cards)) {
    return fail(concatenating ? fmt::format("a word is too long for one line, and {} cannot be continued", place)
                              : "this text is too long for one line, and the compiler cannot continue it");
  }
  if (cards.size() > 1 || request.lines.size() > 1) output.label(ruleOf(source.jointsOf(line), cards));
  for (Card& card : cards)
    card.takesComment =
        !(card.text.ends_with(',') && (commaMatters || &card != &cards.back())) && !endsInDebugging(card.text);
}

bool CardLayout::appendComment(Card& card, const Line& part) {
  const std::size_t needed = ruler_.columns(card.text) + 2 + ruler_.columns(part.commentText());
  // Precompilers do not take the floating comment indicator.
  if (needed >= ruler_.width() || (source.outline().embeds() && isPrecompiled())) return false;
  const std::size_t gap =
      std::max<std::size_t>(part.comment.begin - std::min(part.code.end, part.comment.begin), 3) - 2;
  card.text.append(std::min(gap, ruler_.width() - needed), ' ').append("*>").append(part.commentText());
  return true;
}

void CardLayout::labelComment(const Line& line) {
  if (line.commentKind == CommentKind::WasListing || line.commentKind == CommentKind::Listing)
    output.label(Rule::Listing);
  if (line.commentKind == CommentKind::Entry) output.label(Rule::CommentEntry);
  if (line.isPageEject()) output.label(Rule::PageEject);
  if (line.overflows && !line.floatingComment) output.label(Rule::PastMargin);
}

}  // namespace cobfree
