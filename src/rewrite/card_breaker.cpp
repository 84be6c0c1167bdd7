#include "rewrite/card_breaker.h"

#include "format/separators.h"
#include "rewrite/chunks.h"
#include "text/block.h"

namespace cobfree {
namespace {

/// The least indentation of a broken line, and the least room in which a continued literal starts.
constexpr std::size_t kLeastPart = 8;

struct Cut {
  std::size_t at = 0;
  char quote = 0;  ///< Of the literal that is open there.
};

/// The last place up to `most` where `text` may be continued. `quote` is not 0 if it starts inside a literal.
Cut lastCut(std::string_view text, std::size_t most, char quote, bool& hexadecimal, Charset charset) {
  Cut best;
  std::size_t digits = 0;
  bool bestIsHexadecimal = hexadecimal;
  for (std::size_t at = 0; at < most;) {
    const char c = text[at];
    const bool doubled = quote != 0 && c == quote && text.substr(at + 1, 1) == text.substr(at, 1);
    if (!doubled && isQuote(c) && (quote == 0 || c == quote)) {
      quote = quote == 0 ? c : '\0';
      hexadecimal = quote != 0 && at > 0 && upper(text[at - 1]) == 'X';
      digits = 0;
      ++at;
      continue;
    }
    at += doubled ? 2 : characterSize(text.substr(at), charset);
    ++digits;
    if (at > most || at >= text.size()) break;
    // Neither part of a literal is empty, no card ends in a quote, and a hexadecimal byte stays whole. Outside
    // literals, only a run of letters and digits is cut, so that no separator or indicator is.
    const bool closes = text[at] == quote && text.substr(at + 1, 1) != text.substr(at, 1);
    const bool allowed = quote != 0 ? !closes && !(hexadecimal && digits % 2 == 1) && (!doubled || best.at + 8 < at)
                                    : isWordCharacter(c) && isWordCharacter(text[at]);
    if (allowed) {
      best = {at, quote};
      bestIsHexadecimal = hexadecimal;
    }
  }
  hexadecimal = bestIsHexadecimal;
  return best;
}

std::size_t findEmbeddedComment(std::string_view text) {
  WordReader words(text, true);
  while (const std::optional<TextWord> word = words.next()) {
    if (word->kind == TextWord::Kind::EmbeddedComment) return word->offset;
  }
  return kNone;
}

}  // namespace

CardBreaker::CardBreaker(std::size_t width, const Text& text, const Settings& settings, bool hyphenless)
    : width_(width),
      charset_(text.encoding->charset),
      columns_(storageOfResult(text, settings.resultColumns()).columns),
      shifted_(text.resultEncoding->family == Encoding::Family::Ebcdic &&
                       text.resultEncoding->charset != Charset::SingleByte
                   ? text.resultEncoding
                   : nullptr),
      continuesDoubleByte_(settings.compiler.continuesDoubleByte),
      hyphenless_(hyphenless) {
  // The text is worked on as UTF-8, in which each character stands for one byte of a single-byte page.
  if (columns_ == Columns::Auto || text.resultEncoding->family == Encoding::Family::Ebcdic)
    columns_ = Columns::Characters;
}

std::size_t CardBreaker::columns(std::string_view text) const {
  if (shifted_ == nullptr || !hasHighBytes(text)) return columnsOf(text, charset_, columns_);
  Bytes host;
  Converter(*shifted_).fromUtf8(text, host);
  return host.size();
}

std::size_t CardBreaker::fitting(std::string_view text, std::size_t room) const {
  std::size_t size = fittingSize(text, room, charset_, columns_);
  for (std::size_t count = room; shifted_ != nullptr && columns(text.substr(0, size)) > room;)
    size = fittingSize(text, --count, charset_, columns_);
  return size;
}

/// Writes a chunk that is longer than a card, starting on the last card.
bool CardBreaker::continueChunk(std::string_view chunk, Kind kind, std::vector<Card>& cards) const {
  const bool concatenates = kind.debugging || hyphenless_;
  const std::size_t reserved = concatenates ? 3 : 0;
  const bool doubleByte = !continuesDoubleByte_ && hasDoubleBytes(chunk, charset_);
  char quote = 0;
  bool hexadecimal = false;
  while (fitting(chunk, width_ - columns(cards.back().text)) < chunk.size()) {
    Card& card = cards.back();
    const std::size_t room = width_ - std::min(width_, columns(card.text) + reserved);
    const Cut cut = lastCut(chunk, fitting(chunk, room), quote, hexadecimal, charset_);
    if (cut.at == 0 || (concatenates ? cut.quote == 0 || hexadecimal : doubleByte)) return false;
    const std::size_t textStart = card.text.size() - (quote != 0 ? 1 : 0);
    card.text.append(chunk.substr(0, cut.at));
    if (concatenates) {
      card.text.append(1, cut.quote).append(" &");
      card.suspendsLiteral = true;
    } else if (cut.quote != 0) {
      // An open literal runs to the margin, so the text moves right until it ends there.
      card.text.insert(textStart, width_ - columns(card.text), ' ');
      card.openLiteral = true;
    }
    quote = cut.quote;
    chunk.remove_prefix(cut.at);
    cards.push_back({kind.debugging ? 'D'
                     : concatenates ? ' '
                                    : '-',
                     std::string(kAreaAWidth, ' ').append(quote != 0 ? 1 : 0, quote)});
  }
  cards.back().text.append(chunk);
  return true;
}

/// The chunks of `text`. One that fits no card is parted further at its literals and its period, which needs no space.
std::vector<Span> CardBreaker::partsOf(std::string_view text, Kind kind) const {
  std::vector<Span> parts;
  for (const Span span : chunksOf(text, kind.embedded)) {
    const std::string_view chunk = text.substr(span.begin, span.size());
    std::size_t begin = 0;
    WordReader words(chunk, kind.embedded);
    bool afterLiteral = false;
    for (auto word = words.next(); word && !fitsCard(chunk); word = words.next()) {
      const bool whole = word->isLiteral() && (kind.debugging || hyphenless_ || fitsCard(word->text));
      const bool beside = whole || afterLiteral;
      if (beside && word->offset > begin &&
          !(word->offset > 1 && isToldByComma(word->text) && chunk.substr(0, word->offset).ends_with(", "))) {
        parts.emplace_back(span.begin + begin, span.begin + trimRight(chunk.substr(0, word->offset)).size());
        begin = word->offset;
      }
      afterLiteral = whole;
    }
    parts.emplace_back(span.begin + begin, span.end);
  }
  return parts;
}

/// A comment of SQL ends with its line, so each card of it opens anew.
void CardBreaker::addEmbeddedComment(std::string_view comment, char indicator, std::vector<Card>& cards) const {
  for (std::string lead(kAreaAWidth, ' '); !comment.empty(); lead = std::string(kAreaAWidth, ' ') + "-- ") {
    const std::size_t cut = commentCut(comment, fitting(comment, width_ - lead.size()));
    cards.push_back({indicator, lead + std::string(comment.substr(0, cut))});
    comment = trimLeft(comment.substr(cut));
  }
}

bool CardBreaker::layOut(std::string_view text, std::size_t indent, Kind kind, std::vector<Card>& cards) const {
  const char indicator = kind.debugging ? 'D' : ' ';
  // `>>D` needs a space after it.
  const std::size_t least = kind.debugging && hyphenless_ ? 1 : 0;
  indent = std::max(indent, least);
  if (text.size() <= 4 * width_ && indent + columns(text) <= width_) {
    cards.push_back({indicator, std::string(indent, ' ').append(text)});
    return true;
  }
  if (const std::size_t comment = kind.embedded ? findEmbeddedComment(text) : kNone; comment != kNone) {
    if (comment > 0 && !layOut(trimRight(text.substr(0, comment)), indent, kind, cards)) return false;
    addEmbeddedComment(text.substr(comment), indicator, cards);
    return true;
  }
  const std::size_t hanging = std::clamp(indent + kAreaAWidth, kLeastPart, width_ / 2);
  std::size_t previousEnd = kNone;
  for (const Span span : partsOf(text, kind)) {
    const std::string_view chunk = text.substr(span.begin, span.size());
    const bool continued = !fitsCard(chunk);
    const std::size_t needed = continued ? kLeastPart : columns(chunk);
    const std::string_view gap = previousEnd == kNone ? "" : text.substr(previousEnd, span.begin - previousEnd);
    if (previousEnd != kNone && !(continued && kind.apart) &&
        columns(cards.back().text) + gap.size() + needed <= width_) {
      cards.back().text.append(gap);
    } else {
      cards.push_back(
          {indicator, std::string(std::min(previousEnd == kNone ? indent : hanging, width_ - needed), ' ')});
    }
    if (!continueChunk(chunk, kind, cards)) return false;
    previousEnd = span.end;
  }
  return true;
}

}  // namespace cobfree
