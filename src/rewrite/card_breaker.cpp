#include "rewrite/card_breaker.h"

#include "rewrite/chunks.h"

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

}  // namespace

/// Writes a chunk that is longer than a card, starting on the last card.
bool CardBreaker::continueChunk(std::string_view chunk, const Line& line, std::vector<Card>& cards) const {
  // A debugging line has no room for a hyphen, so its literal becomes a concatenation.
  const std::size_t reserved = line.debugging ? 3 : 0;
  char quote = 0;
  bool hexadecimal = false;
  while (fitting(chunk, width_ - columns(cards.back().text)) < chunk.size()) {
    Card& card = cards.back();
    const std::size_t room = width_ - std::min(width_, columns(card.text) + reserved);
    const Cut cut = lastCut(chunk, fitting(chunk, room), quote, hexadecimal, charset_);
    if (cut.at == 0 || (line.debugging && (cut.quote == 0 || hexadecimal)) || (line.embedded && contains(chunk, " --")))
      return false;
    const std::size_t textStart = card.text.size() - (quote != 0 ? 1 : 0);
    card.text.append(chunk.substr(0, cut.at));
    if (line.debugging) {
      card.text.append(1, cut.quote).append(" &");
    } else if (cut.quote != 0) {
      // An open literal runs to the margin, so the text moves right until it ends there.
      card.text.insert(textStart, width_ - columns(card.text), ' ');
      card.openLiteral = true;
    }
    quote = cut.quote;
    chunk.remove_prefix(cut.at);
    cards.push_back({line.debugging ? 'D' : '-', std::string(kAreaAWidth, ' ').append(quote != 0 ? 1 : 0, quote)});
  }
  cards.back().text.append(chunk);
  return true;
}

bool CardBreaker::layOut(std::string_view text, std::size_t indent, const Line& line, std::vector<Card>& cards) const {
  const char indicator = line.debugging ? 'D' : ' ';
  if (indent + columns(text) <= width_) {
    cards.push_back({indicator, std::string(indent, ' ').append(text)});
    return true;
  }
  const std::size_t hanging = std::clamp(indent + kAreaAWidth, kLeastPart, width_ / 2);
  std::size_t previousEnd = kNone;
  for (const Span span : chunksOf(text, line.embedded)) {
    const std::string_view chunk = text.substr(span.begin, span.size());
    const std::size_t needed = columns(chunk);
    const bool continued = needed + kAreaAWidth > width_;
    const std::string_view gap = previousEnd == kNone ? "" : text.substr(previousEnd, span.begin - previousEnd);
    const std::size_t used = previousEnd == kNone ? kNone : columns(cards.back().text) + gap.size();
    if (used != kNone && used + (continued ? kLeastPart : needed) <= width_) {
      cards.back().text.append(gap);
    } else {
      const std::size_t wanted = previousEnd == kNone ? indent : hanging;
      const std::size_t most = continued ? width_ - kLeastPart : width_ - needed;
      cards.push_back({indicator, std::string(std::min(wanted, most), ' ')});
    }
    if (!continueChunk(chunk, line, cards)) return false;
    previousEnd = span.end;
  }
  return true;
}

}  // namespace cobfree
